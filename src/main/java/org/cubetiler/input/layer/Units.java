package org.cubetiler.input.layer;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.file.SourceFile;
import org.jspecify.annotations.Nullable;

/**
 * Makes files' values heights in metres, where their units or directions differ or metres are
 * needed.
 */
final class Units {
  private Units() {}

  private static Set<LengthUnit> lengthsOf(List<SourceFile> files) {
    return files.stream()
        .map(SourceFile::vertical)
        .distinct()
        .flatMap(vertical -> vertical.length().stream())
        .collect(Collectors.toSet());
  }

  /**
   * The files of one mosaic, in metres if that is {@code needed}, asked for, or the only way to
   * join them. One without a unit has that of the others if they agree, and otherwise metres.
   */
  static List<SourceFile> agreed(List<SourceFile> files, boolean needed) {
    Set<LengthUnit> lengths = lengthsOf(files);
    long depths = files.stream().filter(file -> file.vertical().depths()).count();
    boolean convert =
        needed
            || lengths.size() > 1
            || (depths > 0 && depths < files.size())
            || files.stream().anyMatch(file -> file.vertical().inMetres());
    if (!convert || (depths == 0 && lengths.stream().allMatch(unit -> unit == LengthUnit.M))) {
      return files;
    }
    LengthUnit usual = lengths.size() == 1 ? lengths.iterator().next() : LengthUnit.M;
    return files.stream()
        .map(
            file ->
                file.vertical().unit() != null && file.vertical().length().isEmpty()
                    ? file
                    : file.inMetres(file.vertical().length().orElse(usual)))
        .toList();
  }

  /**
   * The layers of one planet, in metres if that is needed or their units differ. No unit means
   * metres.
   */
  static List<Layer> agreedLayers(List<Layer> layers, boolean needed) {
    boolean differ =
        layers.stream().map(layer -> layer.source().vertical().heightPerUnit()).distinct().count()
            > 1;
    return layers.stream()
        .map(
            layer ->
                (needed || differ) && layer.source().vertical().heightPerUnit() != 1
                    ? layer.with(layer.source().inMetres())
                    : layer)
        .toList();
  }

  /** The unit, the kind of heights and the geoid, each if the files that declare it agree. */
  static Vertical common(List<SourceFile> files) {
    return new Vertical(
        only(files, Vertical::unit),
        false,
        only(files, Vertical::heights),
        only(files, Vertical::geoid),
        false,
        files.stream().allMatch(file -> file.vertical().depths()));
  }

  private static <T> @Nullable T only(
      List<SourceFile> files, Function<Vertical, @Nullable T> fact) {
    Set<T> declared = new HashSet<>();
    files.forEach(
        file -> Optional.ofNullable(fact.apply(file.vertical())).ifPresent(declared::add));
    return declared.size() == 1 ? declared.iterator().next() : null;
  }
}

package org.cubetiler.input.layer;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.input.file.SourceFile;
import org.jspecify.annotations.Nullable;

/** Finds the bands in which files of different kinds are joined. */
final class CommonBands {
  private CommonBands() {}

  /**
   * Refuses files that cannot share bands.
   *
   * @param asColours whether classes are to be read as the colours of their palette
   * @param nameOf how a message calls a file
   */
  static Bands of(List<SourceFile> files, boolean asColours, Function<SourceFile, String> nameOf) {
    Map<Bands, SourceFile> kinds = new LinkedHashMap<>();
    files.forEach(file -> kinds.putIfAbsent(file.bands().withNodata(null), file));
    for (SourceFile a : kinds.values()) {
      for (SourceFile b : kinds.values()) {
        if (!canMix(a.bands(), b.bands())) {
          throw new BadInputException(
              "the inputs cannot share their bands: "
                  + nameOf.apply(a)
                  + " has "
                  + a.bands().describe()
                  + ", but "
                  + nameOf.apply(b)
                  + " has "
                  + b.bands().describe());
        }
      }
    }
    Bands first = files.get(0).bands().withNodata(null);
    if (kinds.size() == 1 && (!asColours || first.palette().isEmpty())) {
      return first;
    }
    return joined(
        kinds.keySet().stream()
            .map(bands -> bands.palette().isEmpty() ? bands : coloursOf(bands))
            .toList());
  }

  /**
   * The codes of 8-bit colour mean nothing beside other numbers, and classes only beside colours.
   */
  private static boolean canMix(Bands a, Bands b) {
    if (!a.palette().isEmpty() || !b.palette().isEmpty()) {
      return Stream.of(a, b)
          .allMatch(bands -> !bands.palette().isEmpty() || (bands.rgb() && bands.isBytePicture()));
    }
    if (!a.rgb() && !b.rgb()) {
      return a.colours() == b.colours();
    }
    boolean greyAndColour =
        Math.min(a.colours(), b.colours()) == 1 && Math.max(a.colours(), b.colours()) == 3;
    return (!a.rgb() || !b.rgb() || a.deepSrgb() == b.deepSrgb())
        && (a.type() == b.type() || (a.type().isFloat() && b.type().isFloat()))
        && (a.colours() == b.colours() || (greyAndColour && !a.isScaled() && !b.isScaled()));
  }

  static Bands coloursOf(Bands classes) {
    boolean alpha = classes.palette().stream().anyMatch(argb -> argb >>> 24 != 255);
    return Bands.of(DataType.UINT8, alpha ? 4 : 3).withColour(true, alpha);
  }

  private static Bands joined(List<Bands> kinds) {
    Bands widest = kinds.stream().max(Comparator.comparingInt(Bands::colours)).orElseThrow();
    boolean alpha = kinds.stream().anyMatch(Bands::alpha);
    int count = widest.colours() + (alpha ? 1 : 0);
    boolean agree =
        kinds.stream()
            .allMatch(
                bands ->
                    bands.type() == widest.type()
                        && IntStream.range(0, bands.colours())
                            .allMatch(band -> bands.isScaledLike(widest, band)));
    Bands plain =
        Bands.of(agree ? widest.type() : DataType.FLOAT32, count)
            .withColour(kinds.stream().anyMatch(Bands::rgb), alpha)
            .withDeepSrgb(kinds.stream().anyMatch(Bands::deepSrgb));
    return agree
        ? plain.withScale(
            continued(widest.scale(), widest.colours(), count, 1),
            continued(widest.offset(), widest.colours(), count, 0))
        : plain;
  }

  /** Bands for classes, of a type that holds the codes of 32 bits, which float32 does not. */
  static Bands holdingEveryCode(List<SourceFile> files, Bands common) {
    List<DataType> types = files.stream().map(file -> file.bands().type()).distinct().toList();
    if (types.size() == 1 || types.stream().allMatch(type -> type.isFloat() || type.bytes() < 4)) {
      return common;
    }
    boolean scaled = files.stream().anyMatch(file -> file.bands().isScaled());
    return common.withType(
        Stream.of(DataType.INT32, DataType.UINT32)
            .filter(
                wide ->
                    !scaled
                        && types.stream()
                            .allMatch(type -> wide.holds(type.min()) && wide.holds(type.max())))
            .findFirst()
            .orElse(DataType.FLOAT64));
  }

  private static List<Double> continued(List<Double> values, int kept, int count, double other) {
    return IntStream.range(0, count)
        .mapToObj(band -> band < kept ? values.get(band) : Double.valueOf(other))
        .toList();
  }

  /**
   * The files' no-data value, if it keeps its meaning in the common bands and no file may hold it
   * as data.
   */
  static @Nullable Double nodataOf(List<SourceFile> files, Bands common) {
    Double nodata = files.get(0).bands().nodata();
    boolean shared =
        files.stream()
            .map(SourceFile::bands)
            .allMatch(
                bands ->
                    Objects.equals(bands.nodata(), nodata)
                        && bands.type() == common.type()
                        && bands.isScaledLike(common, 0)
                        && bands.palette().equals(common.palette()));
    return shared ? nodata : null;
  }
}

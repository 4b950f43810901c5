package org.cubetiler.regrid;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.netcdf.NetCdfReader;
import org.cubetiler.input.format.netcdf.VariableFacts;
import org.cubetiler.input.format.netcdf.VariableFacts.Dimension;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.reader.Opening;
import org.jspecify.annotations.Nullable;

/**
 * One variable of the inputs, or all bands of a raster, at each of its steps. A step is one choice
 * along every further dimension, such as a month on one level; the last dimension runs fastest.
 *
 * @param first the layers at the first step
 * @param facts null if no file is netCDF
 * @param further the dimensions beside the raster's own, with time first
 * @param stepping the ids of the files that have those dimensions; the others serve every step
 */
record SourceVariable(
    LayerStack first, @Nullable VariableFacts facts, List<Dimension> further, Set<UUID> stepping) {

  private record Stepping(SourceFile file, List<Dimension> further) {}

  /** Reads what the netCDF files say of their dimensions, and refuses those that disagree. */
  static SourceVariable of(LayerStack stack, Storage storage, Workers workers) throws IOException {
    List<SourceFile> files =
        stack.files().stream().filter(file -> file.header().format().startsWith("netCDF")).toList();
    List<List<VariableFacts>> described =
        workers
            .silent()
            .onThreadsIfEmbedded()
            .map(files, Load.REQUEST, file -> describe(file, storage));
    List<VariableFacts> all = described.stream().flatMap(List::stream).toList();
    boolean hasSteps = all.stream().anyMatch(facts -> stepsOf(facts.further()) > 1);
    List<Stepping> stepping = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      for (VariableFacts facts : described.get(i)) {
        if (hasSteps ? stepsOf(facts.further()) > 1 : !facts.further().isEmpty()) {
          stepping.add(new Stepping(files.get(i), facts.further()));
        }
      }
    }
    stepping.forEach(each -> requireAlike(stepping.get(0), each));
    return new SourceVariable(
        stack,
        all.isEmpty() ? null : all.get(0),
        stepping.stream()
            .limit(1)
            .flatMap(each -> each.further.stream())
            .sorted(Comparator.comparing(each -> !each.isTime()))
            .toList(),
        stepping.stream().map(each -> each.file.id()).collect(Collectors.toSet()));
  }

  /** Returns nothing for a file that is netCDF no longer, such as an ingested copy. */
  private static List<VariableFacts> describe(SourceFile file, Storage storage) throws IOException {
    try (Opening opening =
        new Opening(storage, file.files().get(0), file.options(), location -> Optional.empty())) {
      return Stream.ofNullable(NetCdfReader.describe(opening)).toList();
    } catch (BadInputException e) {
      throw e.in(file.location());
    }
  }

  /** Files of other times would lie on top of each other, and all but the last would be lost. */
  private static void requireAlike(Stepping one, Stepping other) {
    for (Dimension dimension :
        Stream.concat(one.further.stream(), other.further.stream()).toList()) {
      if (!Stream.of(one, other)
          .allMatch(file -> file.further.stream().anyMatch(dimension::isAlike))) {
        throw new BadInputException(
            one.file.location()
                + " and "
                + other.file.location()
                + " differ in their "
                + dimension.name()
                + ", but later files lie on top of earlier ones; join them along it first, as with"
                + " ncrcat, or choose one step of each with --select "
                + dimension.name()
                + "=0");
      }
    }
  }

  static int stepsOf(List<Dimension> dimensions) {
    return dimensions.stream().mapToInt(Dimension::length).reduce(1, Math::multiplyExact);
  }

  int steps() {
    return stepsOf(further);
  }

  int bands() {
    return first.bands().colours();
  }

  boolean hasClasses() {
    return first.layers().get(0).resampling() == Resampling.MODE;
  }

  /** Returns a variable whose lengths are converted to heights in metres. */
  SourceVariable inMetres() {
    return new SourceVariable(
        LayerStack.of(first.layers(), first.plain(), true, true, first.datum()),
        facts,
        further,
        stepping);
  }

  /** The layers at a step. */
  LayerStack at(int step) {
    Map<String, Integer> indices = new HashMap<>();
    int rest = step;
    for (int i = further.size() - 1; i >= 0; i--) {
      indices.put(further.get(i).name(), rest % further.get(i).length());
      rest /= further.get(i).length();
    }
    return first.withCopies(
        first.files().stream()
            .filter(file -> step > 0 && stepping.contains(file.id()))
            .collect(Collectors.toMap(SourceFile::id, file -> file.at(indices))));
  }

  /**
   * Whether another variable's pixels lie where this one's do, so that both can be measured at
   * once.
   */
  boolean liesLike(SourceVariable other) {
    return hasClasses() == other.hasClasses() && shape().equals(other.shape());
  }

  private List<List<?>> shape() {
    return first.files().stream()
        .<List<?>>map(
            file ->
                Arrays.asList(
                    file.location(),
                    file.placement(),
                    file.data(),
                    file.header().needsPartition(),
                    file.isEllipsoidal()))
        .toList();
  }

  /** The CF attributes of the values, as they are after any conversion. */
  Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>(facts == null ? Map.of() : facts.attributes());
    if (first.converts()) {
      // The file's own words may say depth, or name another datum.
      attributes.clear();
    }
    Optional.ofNullable(first.vertical().unit()).ifPresent(unit -> attributes.put("units", unit));
    if (first.vertical().depths()) {
      attributes.put("positive", "down");
    }
    return attributes;
  }
}

package org.cubetiler.regrid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.NetCdfHeader;
import org.cubetiler.base.files.Concatenation;
import org.cubetiler.input.format.netcdf.VariableFacts;
import org.cubetiler.tiling.texel.Summary;

/** Knows where the arrays of all strips lie, and in which order they make the output's bytes. */
final class WaitingArrays {
  private final List<OutputVariable> outputs;
  private final List<Map<StripArrays.Key, Concatenation.Range>> byStrip = new ArrayList<>();

  WaitingArrays(List<OutputVariable> outputs, List<Strip> strips) {
    this.outputs = outputs;
    strips.forEach(strip -> byStrip.add(new HashMap<>()));
  }

  /** Takes note of one scratch file for each strip. */
  void add(List<StripArrays> written) {
    for (int strip = 0; strip < written.size(); strip++) {
      byStrip.get(strip).putAll(written.get(strip).ranges());
    }
  }

  /** The codes of the classes that any strip has, in rising order. */
  double[] classes() {
    double[] classes =
        byStrip.stream()
            .flatMap(strip -> strip.keySet().stream())
            .mapToDouble(StripArrays.Key::code)
            .filter(Double::isFinite)
            .distinct()
            .sorted()
            .toArray();
    Summary.requireFewClasses(classes.length);
    // netCDF has no empty dimension, so a variable of classes without any data gets one of 0.
    return classes.length == 0 ? new double[1] : classes;
  }

  /**
   * The bytes that follow the header in one of several files, which share the strips evenly.
   *
   * @param constants the variables that do not depend on the strip
   */
  List<Concatenation.Range> bodyOf(
      NetCdfHeader header, StripArrays constants, int file, int files) {
    int strips = byStrip.size() / files;
    double[] classes = classes();
    Map<StripArrays.Key, Concatenation.Range> shared = constants.ranges();
    List<Concatenation.Range> ranges = new ArrayList<>();
    for (NetCdfHeader.Slab slab : header.slabs()) {
      Concatenation.Range constant = shared.get(new StripArrays.Key(slab.variable().name(), 0));
      if (constant != null) {
        long bytes = slab.variable().bytes();
        ranges.add(
            new Concatenation.Range(
                constant.file(), constant.start() + slab.record() * bytes, bytes));
        continue;
      }
      for (StripArrays.Key key : keysOf(slab, classes)) {
        StripArrays.Key ofLackingClass = new StripArrays.Key(key.variable(), key.step());
        for (Map<StripArrays.Key, Concatenation.Range> strip :
            byStrip.subList(file * strips, (file + 1) * strips)) {
          ranges.add(Objects.requireNonNull(strip.getOrDefault(key, strip.get(ofLackingClass))));
        }
      }
    }
    return ranges;
  }

  /** The arrays of all cells that make a slab, in order. */
  private List<StripArrays.Key> keysOf(NetCdfHeader.Slab slab, double[] classes) {
    String name = slab.variable().name();
    Optional<OutputVariable> output =
        outputs.stream().filter(each -> each.name().equals(name)).findFirst();
    if (output.isEmpty()) {
      return List.of(new StripArrays.Key(name, 0));
    }
    List<VariableFacts.Dimension> further = output.get().further();
    int steps =
        SourceVariable.stepsOf(
            further.subList(slab.variable().hasRecords() ? 1 : 0, further.size()));
    double[] codes =
        output.get().statistic() == Statistic.FRACTION ? classes : new double[] {Double.NaN};
    return IntStream.range(slab.record() * steps, (slab.record() + 1) * steps)
        .boxed()
        .flatMap(
            step -> Arrays.stream(codes).mapToObj(code -> new StripArrays.Key(name, step, code)))
        .toList();
  }
}

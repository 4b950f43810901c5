package org.cubetiler.regrid;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.tiling.composite.Summariser;
import org.cubetiler.tiling.texel.Summary;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The work of a task: measures the cells of a strip in some stacks, and leaves their statistics in
 * a scratch file.
 */
record StripMeasurer(
    ModelGrid grid,
    Summariser.Settings settings,
    List<Column> columns,
    double missing,
    Storage storage,
    String folder)
    implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger("org.cubetiler");

  /** One step of a variable of the output, and the plane of the stacks that it is made of. */
  record Column(String variable, int step, int plane, Statistic statistic)
      implements Serializable {}

  /** A strip, and the stacks with only the files near it. */
  record Piece(Strip strip, List<LayerStack> stacks) implements Serializable {}

  /** What was written, and for each plane how many cells have no data. */
  record Result(StripArrays arrays, List<Integer> gaps) implements Serializable {}

  Result measure(Piece piece) throws IOException {
    long start = System.nanoTime();
    TexelBox whole = grid.boxOf(piece.strip);
    Map<StripArrays.Key, double[]> arrays = new LinkedHashMap<>();
    int[] gaps = new int[piece.stacks.stream().mapToInt(stack -> stack.bands().colours()).sum()];
    try (Summariser summariser = new Summariser(settings, piece.stacks, storage)) {
      for (TexelBox box : whole.squares(Summariser.BOX_SIDE)) {
        Summary[] summaries = summariser.of(box);
        int[] places = grid.placesIn(piece.strip, box);
        for (Column column : columns) {
          store(
              column,
              summaries[column.plane],
              places,
              key -> arrays.computeIfAbsent(key, absent -> new double[whole.area()]));
        }
        Summary.requireFewClasses(
            (int)
                arrays.keySet().stream()
                    .mapToDouble(StripArrays.Key::code)
                    .filter(Double::isFinite)
                    .distinct()
                    .count());
        for (int plane = 0; plane < gaps.length; plane++) {
          for (int texel = 0; texel < places.length; texel++) {
            gaps[plane] += Statistic.hasData(summaries[plane], texel) ? 0 : 1;
          }
        }
      }
    }
    // A class's fraction is missing wherever that of an absent class is.
    arrays.forEach(
        (key, values) -> {
          if (!Double.isNaN(key.code())) {
            double[] absent =
                Objects.requireNonNull(arrays.get(new StripArrays.Key(key.variable(), key.step())));
            Arrays.setAll(values, cell -> values[cell] + absent[cell]);
          }
        });
    LOG.info(
        "{} took {} ms for {} planes",
        piece.strip,
        TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start),
        gaps.length);
    return new Result(
        StripArrays.write(storage, folder, arrays, Set.of(), missing),
        Arrays.stream(gaps).boxed().toList());
  }

  private static void store(
      Column column, Summary summary, int[] places, Function<StripArrays.Key, double[]> arrays) {
    double[] values = arrays.apply(new StripArrays.Key(column.variable, column.step));
    for (int texel = 0; texel < places.length; texel++) {
      values[places[texel]] = column.statistic.of(summary, texel);
    }
    if (column.statistic == Statistic.FRACTION) {
      summary.classes.forEach(
          (code, shares) -> {
            double[] fractions =
                arrays.apply(new StripArrays.Key(column.variable, column.step, code));
            for (int texel = 0; texel < places.length; texel++) {
              fractions[places[texel]] = Statistic.share(shares[texel], summary.cover[texel]);
            }
          });
    }
  }
}

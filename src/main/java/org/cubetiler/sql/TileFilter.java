package org.cubetiler.sql;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.jspecify.annotations.Nullable;

/** Decides from a query's filters whether a node of the quadtree may have a wanted texel. */
record TileFilter(CubeGrid grid, List<Filter> filters) implements Serializable {
  /** A tile's bounds are loose where it lies aslant, so those of its parts are asked too. */
  private static final int FINER_LEVELS = 3;

  /** What an outline does between the points that its bounds come from. */
  private static final double BOUNDS_MARGIN = 0.002;

  static boolean canUse(Filter filter) {
    return !(filter instanceof IsNotNull)
        && Arrays.stream(filter.references()).allMatch(name -> TexelColumn.named(name).isPresent());
  }

  /** Whether a tile that is a leaf, or is none, may have a wanted texel. */
  boolean accepts(boolean leaf) {
    return !filters.contains(new EqualTo("leaf", !leaf))
        && !filters.contains(new Not(new EqualTo("leaf", leaf)));
  }

  /** Whether a texel of {@code level} under the node may pass every filter. */
  boolean accepts(TileAddress node, int level) {
    boolean byPlace =
        filters.stream()
            .flatMap(filter -> Arrays.stream(filter.references()))
            .anyMatch(name -> name.matches("lon|lat"));
    return accepts(node, level, byPlace && node.level() == level ? FINER_LEVELS : 0);
  }

  private boolean accepts(TileAddress node, int level, int finer) {
    if (filters.isEmpty()) {
      return true;
    }
    LonLatBox bounds = grid.bounds(node).grown(BOUNDS_MARGIN);
    double texels = Math.scalb((double) grid.tileSize(), level - node.level());
    // Each side of the antimeridian is asked apart, or the two would pass for all that lies
    // between.
    return Stream.of(-360, 0, 360)
            .map(
                turn ->
                    new LonLatBox(
                        Math.max(-180, bounds.west() + turn),
                        bounds.south(),
                        Math.min(180, bounds.east() + turn),
                        bounds.north()))
            .filter(side -> side.west() <= side.east())
            .anyMatch(
                side -> filters.stream().allMatch(new Ranges(node, level, side, texels)::mayPass))
        && (finer == 0
            || IntStream.range(0, 4)
                .anyMatch(quadrant -> accepts(node.child(quadrant), level, finer - 1)));
  }

  private record Ranges(TileAddress node, int level, LonLatBox bounds, double texels) {
    boolean mayPass(Filter filter) {
      if (filter instanceof And and) {
        return mayPass(and.left()) && mayPass(and.right());
      }
      if (filter instanceof Or or) {
        return mayPass(or.left()) || mayPass(or.right());
      }
      if (filter instanceof In in) {
        return Arrays.stream(in.values())
            .anyMatch(value -> mayPass(new EqualTo(in.attribute(), value)));
      }
      if (filter instanceof EqualTo equal) {
        return equal.attribute().equals("face")
            ? node.face().label().equals(String.valueOf(equal.value()))
            : reaches(
                equal.attribute(),
                equal.value(),
                (range, value) -> range[0] <= value && value <= range[1]);
      }
      if (filter instanceof GreaterThan above) {
        return reaches(above.attribute(), above.value(), (range, value) -> range[1] > value);
      }
      if (filter instanceof GreaterThanOrEqual from) {
        return reaches(from.attribute(), from.value(), (range, value) -> range[1] >= value);
      }
      if (filter instanceof LessThan below) {
        return reaches(below.attribute(), below.value(), (range, value) -> range[0] < value);
      }
      if (filter instanceof LessThanOrEqual upTo) {
        return reaches(upTo.attribute(), upTo.value(), (range, value) -> range[0] <= value);
      }
      return true;
    }

    /** Spark orders NaN above every number, so a comparison with it is left to Spark. */
    private boolean reaches(
        String column, @Nullable Object operand, BiPredicate<double[], Double> test) {
      return !(operand instanceof Number number)
          || Double.isNaN(number.doubleValue())
          || test.test(rangeOf(column), number.doubleValue());
    }

    private double[] rangeOf(String column) {
      return switch (TexelColumn.named(column).orElseThrow()) {
        case LEVEL -> range(level, level);
        case COLUMN -> range(Math.floor(node.x() * texels), Math.ceil((node.x() + 1) * texels) - 1);
        case ROW -> range(Math.floor(node.y() * texels), Math.ceil((node.y() + 1) * texels) - 1);
        case LAT -> range(bounds.south(), bounds.north());
        case LON -> range(bounds.west(), bounds.east());
        case FACE, SOLID_ANGLE, LEAF, S2_CELL ->
            range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      };
    }

    private static double[] range(double first, double last) {
      return new double[] {first, last};
    }
  }
}

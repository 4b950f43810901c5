package org.cubetiler.pyramid.check;

import java.util.Arrays;
import java.util.Optional;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.jspecify.annotations.Nullable;

/**
 * Compares a tile with a child of it. Parents are made from unrounded values, so the two agree only
 * to the rounding of both. Where the child is partly covered its weights are not stored, and each
 * parent texel need only lie between its four children.
 */
final class ParentCheck {
  private final PyramidSettings settings;
  private final Bands bands;
  private final SolidAngles solidAngles;
  private final double[] steradians;
  private final double[] upper;
  private final double[] lower;

  ParentCheck(PyramidSettings settings) {
    this.settings = settings;
    this.bands = settings.encoding().bands();
    this.solidAngles = new SolidAngles(settings.grid());
    int size = settings.grid().tileSize();
    this.steradians = new double[size * size];
    this.upper = new double[size];
    this.lower = new double[size];
  }

  /** The first texel of the parent that disagrees. A child that was not written has no row. */
  Optional<Cell> disagreement(
      double[][] parent, TileAddress tile, @Nullable IndexRow row, double[][] child) {
    TexelBox box = settings.grid().box(tile);
    TexelBox childFrame = settings.frame(tile);
    TexelBox parentFrame = settings.frame(tile.ancestor(tile.level() - 1));
    solidAngles.fill(box, steradians);
    double[] values = new double[4];
    double[] weights = new double[4];
    boolean whole = row != null && isPlainMean(row);
    for (long y = box.row(); y < box.endRow(); y += 2) {
      if (whole
          && rowAgrees(
              parent,
              parentFrame.indexOf(box.column() / 2, y / 2),
              child,
              childFrame.indexOf(box.column(), y),
              box.indexOf(box.column(), y),
              tile.level())) {
        continue;
      }
      for (long x = box.column(); x < box.endColumn(); x += 2) {
        int above = parentFrame.indexOf(x / 2, y / 2);
        boolean opaque = true;
        // Alpha comes first, as it decides whether the colours can be compared.
        for (int band = bands.count() - 1; band >= 0 && opaque; band--) {
          for (int i = 0; i < 4; i++) {
            values[i] =
                row == null ? Double.NaN : child[band][childFrame.indexOf(x + i % 2, y + i / 2)];
            weights[i] = steradians[box.indexOf(x + i % 2, y + i / 2)];
          }
          if (!agrees(band, parent[band][above], values, weights, row)) {
            return Optional.of(new Cell(tile.face(), x / 2, y / 2));
          }
          opaque =
              !isAlpha(band) || Arrays.stream(values).allMatch(alpha -> alpha == bands.opaque());
        }
      }
    }
    return Optional.empty();
  }

  /** Whether each texel of the parent should be the weighted mean of its four in this child. */
  private boolean isPlainMean(IndexRow row) {
    Statistics statistics = row.statistics();
    return settings.resampling() != Resampling.MODE
        && !bands.alpha()
        && !(bands.isSrgb() && bands.isScaled())
        && statistics.bands().stream().allMatch(band -> band.covered() >= statistics.solidAngle());
  }

  /**
   * A quick test of a row, from an index in each array. It passes no texel that {@link #agrees}
   * would not.
   */
  private boolean rowAgrees(
      double[][] parent, int above, double[][] child, int first, int weight, int level) {
    int size = upper.length;
    double rounding = roundingOf(level, 0);
    for (int band = 0; band < parent.length; band++) {
      System.arraycopy(child[band], first, upper, 0, size);
      System.arraycopy(child[band], first + size + 2 * settings.border(), lower, 0, size);
      boolean srgb = bands.isSrgb() && band < 3;
      if (srgb) {
        bands.toLight(upper, size);
        bands.toLight(lower, size);
      }
      for (int i = 0; i < size / 2; i++) {
        double a = steradians[weight + 2 * i];
        double b = steradians[weight + 2 * i + 1];
        double c = steradians[weight + size + 2 * i];
        double d = steradians[weight + size + 2 * i + 1];
        upper[i] =
            (a * upper[2 * i] + b * upper[2 * i + 1] + c * lower[2 * i] + d * lower[2 * i + 1])
                / (a + b + c + d);
      }
      if (srgb) {
        bands.toCodes(upper, upper, size / 2);
      }
      // A float's step is at least 2^-24 of it.
      boolean floats = settings.encoding().channelType().isFloat();
      double slack = rounding + (floats ? 0 : 1.1 * settings.encoding().step(band, 0));
      double relative =
          floats && !bands.isScaled() ? 1.1 * settings.encoding().step(band, 1) / 2 : 0;
      double[] values = parent[band];
      for (int i = 0; i < size / 2; i++) {
        if (!(Math.abs(values[above + i] - upper[i]) <= slack + relative * Math.abs(upper[i]))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isAlpha(int band) {
    return bands.alpha() && band == bands.count() - 1;
  }

  private boolean agrees(
      int band, double parent, double[] values, double[] weights, @Nullable IndexRow row) {
    boolean srgb = bands.isSrgb() && band < 3;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    double sum = 0;
    double total = 0;
    for (int i = 0; i < 4; i++) {
      if (!Double.isNaN(values[i])) {
        min = Math.min(min, values[i]);
        max = Math.max(max, values[i]);
        sum += weights[i] * (srgb ? bands.toLight(bands.stored(band, values[i])) : values[i]);
        total += weights[i];
      }
    }
    if (row == null || total == 0 || Double.isNaN(parent)) {
      // Under alpha or a mask, a missing sample is stored as 0.
      return total == 0 && (Double.isNaN(parent) || parent == bands.physical(band, 0));
    }
    if (settings.resampling() == Resampling.MODE) {
      // The largest class under a parent need not be the largest under any of its children.
      return true;
    }
    double largest = Math.max(-min, max);
    // Half a step each; more where a value is moved off the no-data value, or alpha is rounded.
    double slack =
        settings.encoding().step(band, largest)
                * (bands.nodata() != null || bands.alpha() ? 3 : 1.1)
            + 1e-9 * largest
            + roundingOf(row.tile().level(), min);
    Statistics statistics = row.statistics();
    if (statistics.bands().get(band).covered() < statistics.solidAngle()) {
      return parent >= min - slack && parent <= max + slack;
    }
    return Math.abs(parent - (srgb ? bands.physical(band, bands.toCode(sum / total)) : sum / total))
        <= slack;
  }

  /** Half of each level's precision, or all of it where a value may have been kept below zero. */
  private double roundingOf(int childLevel, double lowest) {
    double steps = settings.step(childLevel) + settings.step(childLevel - 1);
    return lowest < 0 ? steps : steps / 2;
  }
}

package org.cubetiler.tiling.reduce;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.tiling.texel.Texels;

/**
 * Makes a tile's {@link Statistics}. It adds up each column apart, in loops over arrays of the same
 * index, which are the only ones that Java 17 vectorises.
 */
final class ColumnSums {
  private final int size;
  private final double[] values;
  private final double[] weights;
  private final double[] min;
  private final double[] max;
  private final double[] integral;
  private final double[] covered;

  ColumnSums(int size) {
    this.size = size;
    values = new double[size];
    weights = new double[size];
    min = new double[size];
    max = new double[size];
    integral = new double[size];
    covered = new double[size];
  }

  /** Sums a tile's stored {@code planes}, leaving out their border. */
  Statistics of(Texels tile, TexelWeights steradians, double[][] planes, int border) {
    List<Statistics.Band> bands = new ArrayList<>();
    double solidAngle = 0;
    for (int band = 0; band < planes.length; band++) {
      // Packed colours share the first plane.
      int plane = Math.max(0, band - (planes.length - tile.values.length));
      Statistics.Band sums = sum(tile, plane, steradians, planes[band], border, true);
      solidAngle = sums.covered();
      boolean whole = !tile.hasPartialTexels(plane) && !Double.isNaN(sums.min());
      bands.add(whole ? sums : sum(tile, plane, steradians, planes[band], border, false));
    }
    return new Statistics(solidAngle, List.copyOf(bands));
  }

  /** Taken as {@code whole}, a plane with a missing texel gives NaN for all but the coverage. */
  private Statistics.Band sum(
      Texels tile, int plane, TexelWeights steradians, double[] stored, int border, boolean whole) {
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
    Arrays.fill(integral, 0);
    Arrays.fill(covered, 0);
    for (int row = 0; row < size; row++) {
      System.arraycopy(stored, (row + border) * (size + 2 * border) + border, values, 0, size);
      if (row == 0 || steradians.rowStep > 0) {
        System.arraycopy(steradians.values, row * steradians.rowStep, weights, 0, size);
      }
      if (whole) {
        addWholeRow();
      } else {
        addValid(tile, plane, row * size);
      }
    }
    return new Statistics.Band(
        Arrays.stream(min).min().orElseThrow(),
        Arrays.stream(max).max().orElseThrow(),
        Arrays.stream(integral).sum(),
        Arrays.stream(covered).sum());
  }

  private void addWholeRow() {
    for (int i = 0; i < size; i++) {
      min[i] = Math.min(min[i], values[i]);
      max[i] = Math.max(max[i], values[i]);
    }
    for (int i = 0; i < size; i++) {
      integral[i] += values[i] * weights[i];
      covered[i] += weights[i];
    }
  }

  private void addValid(Texels tile, int plane, int first) {
    for (int i = 0; i < size; i++) {
      double weight = weights[i] * tile.coverage(plane, first + i);
      if (weight > 0) {
        min[i] = values[i] < min[i] ? values[i] : min[i];
        max[i] = values[i] > max[i] ? values[i] : max[i];
        integral[i] += values[i] * weight;
        covered[i] += weight;
      }
    }
  }
}

package org.cubetiler.pyramid.query;

import java.util.Arrays;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.geometry.cube.TexelBox;

/**
 * The Catmull-Rom interpolation of {@link Sampler}, for many places in one window of a band. All
 * loops but the one that gathers run over arrays of the same index, which Java vectorises.
 */
final class CubicRows {
  /** The most texels along a window. As a constant it spares the checks of most indices. */
  static final int SIDE = 200;

  /** The window's texels, in rows of {@link #SIDE}. */
  final double[] texels = new double[SIDE * SIDE];

  private final Overshoot overshoot;

  CubicRows(Overshoot overshoot) {
    this.overshoot = overshoot;
  }

  /** The places of a row of pixels, as indices and weights, which all bands share. */
  static final class Row {
    final double[] xs = new double[SIDE];
    final double[] ys = new double[SIDE];
    private final double[] indices = new double[SIDE];
    private final double[][] across = new double[4][SIDE];
    private final double[][] down = new double[4][SIDE];

    /**
     * Weighs the places in {@link #xs} and {@link #ys}, which count from the face's first texel.
     */
    void weigh(TexelBox window, int count) {
      Arrays.fill(
          indices,
          0,
          count,
          Samples.INTEGER_SHIFT - ((window.row() + 1.0) * SIDE + window.column() + 1));
      weigh(xs, 1, across, count);
      weigh(ys, SIDE, down, count);
    }

    private void weigh(double[] positions, double step, double[][] weights, int count) {
      double[] first = weights[0];
      double[] second = weights[1];
      double[] third = weights[2];
      double[] fourth = weights[3];
      for (int i = 0; i < count; i++) {
        double whole = Math.floor(positions[i]);
        indices[i] += whole * step;
        third[i] = positions[i] - whole;
      }
      for (int i = 0; i < count; i++) {
        double both = 0.5 * third[i] * (third[i] - 1);
        fourth[i] = both * third[i];
        first[i] = both - both * third[i];
      }
      for (int i = 0; i < count; i++) {
        double weight = third[i] + first[i] - 2 * fourth[i];
        third[i] = weight;
        second[i] = 1 - weight - first[i] - fourth[i];
      }
    }
  }

  /** Leaves NaN, and returns false, where one of the sixteen texels is missing. */
  boolean interpolate(Row places, int count, double[] values, int start) {
    double[][] across = places.across;
    double[][] down = places.down;
    boolean whole = true;
    for (int i = 0; i < count; i++) {
      int at = (int) Double.doubleToRawLongBits(places.indices[i]);
      double a = across[0][i];
      double b = across[1][i];
      double c = across[2][i];
      double d = across[3][i];
      double value =
          (down[0][i] * row(at, a, b, c, d) + down[1][i] * row(at + SIDE, a, b, c, d))
              + (down[2][i] * row(at + 2 * SIDE, a, b, c, d)
                  + down[3][i] * row(at + 3 * SIDE, a, b, c, d));
      // A value between the inner texels of either diagonal is no overshoot.
      double falling = (value - texels[at + SIDE + 1]) * (value - texels[at + 2 * SIDE + 2]);
      double rising = (value - texels[at + SIDE + 2]) * (value - texels[at + 2 * SIDE + 1]);
      // One test of both signs is mispredicted less often than two.
      if ((Double.doubleToRawLongBits(falling) | Double.doubleToRawLongBits(rising)) >= 0
          || Double.isNaN(value)) {
        whole &= !Double.isNaN(value);
        value = overshoot.limit(value, texels, at, SIDE);
      }
      values[start + i] = value;
    }
    return whole;
  }

  private double row(int at, double a, double b, double c, double d) {
    return (a * texels[at] + b * texels[at + 1]) + (c * texels[at + 2] + d * texels[at + 3]);
  }
}

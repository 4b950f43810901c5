package org.cubetiler.tiling.texel;

import java.util.Arrays;

/**
 * How much of each texel's kernel fell on valid pixels, from 0 to 1, so that other files can make
 * up the rest. A share is negative where the texel's centre lies on no valid pixel.
 */
public final class Shares {
  private final double[][] planes;

  /** Every share starts as 1, which the kernels' quick loops then need not write. */
  public Shares(int planes, int texels) {
    this.planes = new double[planes][texels];
    Arrays.stream(this.planes).forEach(plane -> Arrays.fill(plane, 1));
  }

  public void set(int plane, int index, double share, boolean centreValid) {
    planes[plane][index] = centreValid ? share : -share;
  }

  public double get(int plane, int index) {
    return planes[plane][index];
  }
}

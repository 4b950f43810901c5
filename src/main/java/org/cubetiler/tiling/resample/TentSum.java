package org.cubetiler.tiling.resample;

import org.cubetiler.tiling.texel.Shares;
import org.cubetiler.tiling.texel.Texels;

/**
 * One texel's sum under a tent of any size, over the valid pixels.
 *
 * <p>A tent of radius k + a, with k whole, is the blend of the tents of radius k and k + 1. Sampled
 * at the pixels, those have their centroid exactly at the centre; a tent that is simply stretched
 * is off by up to 0.09 pixel. Radius 1 is bilinear interpolation.
 */
final class TentSum {
  private final Weights across = new Weights();
  private final Weights down = new Weights();
  private double centreX;
  private double centreY;
  private double sum;
  private double weight;
  private boolean centreValid;

  /**
   * The tent along one axis. It may be billions of pixels wide, so only a window's weights are
   * held.
   */
  private static final class Weights {
    /** The weights of {@link #count} pixels, from pixel {@link #first} on. */
    double[] values = new double[16];

    long first;
    int count;

    /** The last pixel whose centre is not beyond the tent's, and the whole part of the radius. */
    private long middle;

    private long whole;

    private double fraction;
    private double inner;
    private double outer;

    void set(double position, double size) {
      double radius = size < 1 ? 1 : size;
      whole = (long) radius;
      double blend = radius - whole;
      inner = (1 - blend) / ((double) whole * whole);
      outer = blend / ((whole + 1.0) * (whole + 1.0));
      double floor = Math.floor(position - 0.5);
      fraction = position - 0.5 - floor;
      middle = (long) floor;
    }

    /**
     * Computes the weights of those pixels from {@code start} up to {@code end} that the tent
     * covers.
     */
    void cutTo(long start, long end) {
      first = Math.max(start, middle - whole);
      count = (int) Math.max(0, Math.min(end, middle + whole + 2) - first);
      if (values.length < count) {
        values = new double[2 * count];
      }
      double peak = inner * whole + outer * (whole + 1);
      for (int i = 0; i < count; i++) {
        long after = first + i - middle;
        values[i] =
            after == -whole
                ? outer * (1 - fraction)
                : after == whole + 1
                    ? outer * fraction
                    : peak - (inner + outer) * (after <= 0 ? -after + fraction : after - fraction);
      }
    }
  }

  /** Sets a texel to the whole sum, from a window that holds the tent. */
  void evaluate(
      Window window,
      int plane,
      double x,
      double y,
      double kernelY,
      double sizeX,
      double sizeY,
      Texels texels,
      int index) {
    if (texels.shares == null && Double.isNaN(window.under(plane, x, y))) {
      texels.values[plane][index] = Double.NaN;
      return;
    }
    begin(x, y, kernelY, sizeX, sizeY);
    add(window, plane);
    finish(texels, plane, index);
  }

  void begin(double x, double y, double kernelY, double sizeX, double sizeY) {
    centreX = x;
    centreY = y;
    across.set(x, sizeX);
    down.set(kernelY, sizeY);
    sum = 0;
    weight = 0;
    centreValid = false;
  }

  /** Adds the part of the tent that lies in a window. */
  void add(Window window, int plane) {
    if (window.contains(centreX, centreY)) {
      centreValid = !Double.isNaN(window.under(plane, centreX, centreY));
    }
    double[] pixels = window.planes[plane];
    across.cutTo(window.box.x(), window.box.endX());
    down.cutTo(window.box.y(), window.box.endY());
    double[] weights = across.values;
    for (int j = 0; j < down.count; j++) {
      int start = window.indexOf((double) across.first, (double) (down.first + j));
      double rowSum = 0;
      double rowWeight = 0;
      for (int i = 0; i < across.count; i++) {
        double pixel = pixels[start + i];
        if (!Double.isNaN(pixel)) {
          rowSum += weights[i] * pixel;
          rowWeight += weights[i];
        }
      }
      sum += down.values[j] * rowSum;
      weight += down.values[j] * rowWeight;
    }
  }

  void finish(Texels texels, int plane, int index) {
    Shares shares = texels.shares;
    texels.values[plane][index] = centreValid || shares != null ? sum / weight : Double.NaN;
    if (shares != null) {
      shares.set(plane, index, weight, centreValid);
    }
  }
}

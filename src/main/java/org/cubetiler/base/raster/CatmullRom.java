package org.cubetiler.base.raster;

/** The weights of Catmull-Rom interpolation. */
public final class CatmullRom {
  /** Heights that are magnified so many times, or more, get a continuous slope. */
  public static final int SMOOTH_FROM = 4;

  private CatmullRom() {}

  /** Writes the four weights, and returns the pixel that the first belongs to. */
  public static double weigh(double position, double[] weights) {
    double floor = Math.floor(position - 0.5);
    double f = position - 0.5 - floor;
    weights[0] = f * (-0.5 + f * (1 - 0.5 * f));
    weights[1] = 1 + f * f * (-2.5 + 1.5 * f);
    weights[2] = f * (0.5 + f * (2 - 1.5 * f));
    weights[3] = f * f * (-0.5 + 0.5 * f);
    return floor - 1;
  }
}

package org.cubetiler.base.raster;

import java.util.Arrays;

/**
 * The sRGB transfer function as a table with a knot at every half code. It is exact at each code
 * and at each rounding threshold, and within 0.003 of a code between them.
 */
public final class Srgb {
  /** The knot of code 255. One more follows it. */
  private static final int WHITE = 510;

  private static final int KNOT_MASK = 511;

  /** Finer than the smallest step between knots. It is all ones, so it also masks an index. */
  private static final int CELLS = 8191;

  private static final double[] LINEAR = new double[KNOT_MASK + 1];
  private static final double[] CODE = new double[KNOT_MASK + 1];

  /** Half the sum, and half the difference, of the slopes after and before each knot. */
  private static final double[] SLOPE = new double[KNOT_MASK + 1];

  private static final double[] BEND = new double[KNOT_MASK + 1];

  /** The knot that is nearest to each multiple of 1/CELLS. */
  private static final short[] NEAREST = new short[CELLS + 1];

  static {
    for (int knot = 0; knot <= KNOT_MASK; knot++) {
      double coded = (double) knot / WHITE;
      LINEAR[knot] =
          coded <= 0.04045 ? coded / 12.92 : StrictMath.pow((coded + 0.055) / 1.055, 2.4);
      CODE[knot] = 0.5 * knot;
    }
    LINEAR[WHITE] = 1;
    for (int knot = 0; knot <= WHITE; knot++) {
      double before = knot == 0 ? 0 : 0.5 / (LINEAR[knot] - LINEAR[knot - 1]);
      double after = knot == WHITE ? 0 : 0.5 / (LINEAR[knot + 1] - LINEAR[knot]);
      SLOPE[knot] = (after + before) / 2;
      BEND[knot] = (after - before) / 2;
      Arrays.fill(
          NEAREST,
          knot == 0 ? 0 : (int) Math.ceil((LINEAR[knot - 1] + LINEAR[knot]) / 2 * CELLS),
          CELLS + 1,
          (short) knot);
    }
  }

  private Srgb() {}

  /** Takes a code from 0 to 255 to linear light from 0 to 1. NaN stays NaN. */
  public static double toLinear(double code) {
    int knot = (int) (2 * code);
    return LINEAR[knot] + (2 * code - knot) * (LINEAR[knot + 1] - LINEAR[knot]);
  }

  /** Takes a run of codes to linear light, in place. It is quickest for whole codes. */
  public static void toLinear(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      int knot = 2 * (Samples.lowBits(values[i]) & 255);
      values[i] = values[i] == CODE[knot] ? LINEAR[knot] : toLinear(values[i]);
    }
  }

  /** Takes RGB pixels, from byte {@code at} on and {@code step} apart, to three planes of light. */
  public static void toLinear(
      byte[] pixels, int at, int step, double[][] lights, int to, int count) {
    double[] red = lights[0];
    double[] green = lights[1];
    double[] blue = lights[2];
    for (int i = to, from = at; i < to + count; i++, from += step) {
      int first = Samples.getShort(pixels, from);
      red[i] = LINEAR[2 * (first & 255)];
      green[i] = LINEAR[2 * (first >> 8 & 255)];
      blue[i] = LINEAR[2 * (pixels[from + 2] & 255)];
    }
  }

  /** Takes linear light to an unrounded code, saturating at 0 and 255. NaN stays NaN. */
  public static double toCode(double linear) {
    double light = linear < 0 ? 0 : linear > 1 ? 1 : linear;
    return near(Samples.lowBits(light * CELLS), light);
  }

  /** Takes a run of linear light to unrounded codes. The two arrays may be one. */
  public static void toCodes(double[] lights, double[] codes, int count) {
    long zero = Double.doubleToRawLongBits(Samples.INTEGER_SHIFT);
    for (int i = 0; i < count; i++) {
      double light = lights[i];
      long cell = Double.doubleToRawLongBits(light * CELLS + Samples.INTEGER_SHIFT) - zero;
      codes[i] =
          (cell & ~CELLS) == 0
              ? near((int) cell, light)
              : light < 0 ? 0 : light > 1 ? 255 : Double.NaN;
    }
  }

  /** The two lines that meet at a knot, as one sum: a branch here would be taken at random. */
  private static double near(int cell, double light) {
    int knot = NEAREST[cell & CELLS] & KNOT_MASK;
    double beyond = light - LINEAR[knot];
    return CODE[knot] + (SLOPE[knot] * beyond + BEND[knot] * Math.abs(beyond));
  }
}

package org.cubetiler.geometry.cube;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The bicubic polynomial through 16 values over the square from -1 to 1. */
public final class Bicubic {
  /** The most values that {@link #row} gives. */
  public static final int MAX_ROW = 513;

  /** Chebyshev-Lobatto nodes: they include the ends, so that neighbouring squares meet. */
  private static final double[] NODE = {-1, -0.5, 0.5, 1};

  /** The error of a smooth function goes as (x² - 1)(x² - 1/4), which peaks at 0 and ±0.79. */
  private static final double[][] CHECKS = {
    {0, 0},
    {0, -1},
    {0, 1},
    {-1, 0},
    {1, 0},
    {-0.79, -0.79},
    {0.79, -0.79},
    {-0.79, 0.79},
    {0.79, 0.79}
  };

  private static final double[] COUNTING = IntStream.range(0, MAX_ROW).asDoubleStream().toArray();

  /** Writes the values of several functions at (a, b). */
  public interface Functions {
    void at(double a, double b, double[] values);
  }

  /** Says whether a fit is good at (a, b). */
  public interface Check {
    boolean passes(double a, double b);
  }

  /** The coefficient of a^i·b^j is at 4j + i. */
  private final double[] terms = new double[16];

  private Bicubic() {}

  /** One for each of the first {@code count} functions, which write to {@code values}. */
  public static Bicubic[] fit(Functions functions, int count, double[] values) {
    Bicubic[] fits = new Bicubic[count];
    Arrays.setAll(fits, function -> new Bicubic());
    for (int node = 0; node < 16; node++) {
      functions.at(NODE[node % 4], NODE[node / 4], values);
      for (int function = 0; function < count; function++) {
        fits[function].terms[node] = values[function];
      }
    }
    for (Bicubic fit : fits) {
      for (int line = 0; line < 4; line++) {
        interpolate(fit.terms, 4 * line, 1);
      }
      for (int line = 0; line < 4; line++) {
        interpolate(fit.terms, line, 4);
      }
    }
    return fits;
  }

  /** Whether a check passes at the nine places where such a fit errs most. */
  public static boolean passesEverywhere(Check check) {
    for (double[] place : CHECKS) {
      if (!check.passes(place[0], place[1])) {
        return false;
      }
    }
    return true;
  }

  /** Replaces the values at the four nodes by the coefficients of the cubic through them. */
  private static void interpolate(double[] line, int first, int step) {
    double outerEven = (line[first + 3 * step] + line[first]) / 2;
    double outerOdd = (line[first + 3 * step] - line[first]) / 2;
    double innerEven = (line[first + 2 * step] + line[first + step]) / 2;
    double innerOdd = line[first + 2 * step] - line[first + step];
    line[first + 2 * step] = (outerEven - innerEven) * 4 / 3;
    line[first + 3 * step] = (outerOdd - innerOdd) * 4 / 3;
    line[first] = outerEven - line[first + 2 * step];
    line[first + step] = outerOdd - line[first + 3 * step];
  }

  /** The coefficient of a^power along the row at b. */
  private double along(int power, double b) {
    return terms[power] + b * (terms[4 + power] + b * (terms[8 + power] + b * terms[12 + power]));
  }

  public double at(double a, double b) {
    return along(0, b) + a * (along(1, b) + a * (along(2, b) + a * along(3, b)));
  }

  /** Writes the values at a = (first + i) · scale. */
  public void row(double first, double scale, double b, int count, double[] values) {
    double c0 = along(0, b);
    double c1 = along(1, b) * scale;
    double c2 = along(2, b) * scale * scale;
    double c3 = along(3, b) * scale * scale * scale;
    for (int i = 0; i < count; i++) {
      double steps = first + COUNTING[i];
      values[i] = c0 + steps * (c1 + steps * (c2 + steps * c3));
    }
  }

  /**
   * The lowest and the highest that it may be around (a, b), within a radius along each axis.
   * Written over that part alone, it stays within the sum of its other coefficients.
   */
  public double[] range(double a, double radiusA, double b, double radiusB) {
    double[] c = terms.clone();
    for (int line = 0; line < 4; line++) {
      restrict(c, 4 * line, 1, a, radiusA);
    }
    for (int line = 0; line < 4; line++) {
      restrict(c, line, 4, b, radiusB);
    }
    double spread = 0;
    for (int term = 1; term < 16; term++) {
      spread += Math.abs(c[term]);
    }
    return new double[] {c[0] - spread, c[0] + spread};
  }

  /** Replaces the cubic p(x) by p(centre + radius·x). */
  private static void restrict(double[] c, int first, int step, double centre, double radius) {
    double c1 = c[first + step];
    double c2 = c[first + 2 * step];
    double c3 = c[first + 3 * step];
    c[first] += centre * (c1 + centre * (c2 + centre * c3));
    c[first + step] = radius * (c1 + centre * (2 * c2 + centre * 3 * c3));
    c[first + 2 * step] = radius * radius * (c2 + 3 * centre * c3);
    c[first + 3 * step] = radius * radius * radius * c3;
  }
}

package org.cubetiler.geometry.cube;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Fits a polynomial of few terms to the N × N positive values of a tile. With n terms along each
 * axis, the value of column i and row j is the sum of c[q·n + p] · T_p((2i + 1)/N - 1) · T_q((2j +
 * 1)/N - 1).
 *
 * <p>It is a fit by least squares under Chebyshev's weight, whose greatest error is near the least
 * possible. An instance serves one thread.
 */
public final class ChebyshevFit {
  public static final int MAX_TERMS = 16;

  private final int side;

  /** T_p at each column. */
  private final double[][] chebyshev;

  /** The polynomials that are orthonormal over the columns, at each column, times its weight. */
  private final double[][] weighted;

  /** The same polynomials, each as a sum of T_p. */
  private final double[][] inChebyshev = new double[MAX_TERMS][MAX_TERMS];

  /** {@code side} must be at least {@link #MAX_TERMS}. */
  public ChebyshevFit(int side) {
    this.side = side;
    chebyshev = new double[MAX_TERMS][side];
    double[] weights = new double[side];
    for (int i = 0; i < side; i++) {
      double x = (2.0 * i + 1) / side - 1;
      weights[i] = 1 / Math.sqrt(1 - x * x);
      for (int p = 0; p < MAX_TERMS; p++) {
        chebyshev[p][i] =
            p == 0 ? 1 : p == 1 ? x : 2 * x * chebyshev[p - 1][i] - chebyshev[p - 2][i];
      }
    }
    weighted = new double[MAX_TERMS][side];
    orthonormalise(weights);
  }

  /** Gram and Schmidt's method. */
  private void orthonormalise(double[] weights) {
    double[][] basis = new double[MAX_TERMS][];
    for (int k = 0; k < MAX_TERMS; k++) {
      double[] values = chebyshev[k].clone();
      double[] terms = inChebyshev[k];
      terms[k] = 1;
      for (int earlier = 0; earlier < k; earlier++) {
        double share = dot(weighted[earlier], values);
        addTimes(-share, basis[earlier], 0, values);
        addTimes(-share, inChebyshev[earlier], 0, terms);
      }
      double[] timesWeight = weighted[k];
      Arrays.setAll(timesWeight, i -> values[i] * weights[i]);
      double length = Math.sqrt(dot(timesWeight, values));
      for (double[] each : List.of(values, terms, timesWeight)) {
        Arrays.setAll(each, i -> each[i] / length);
      }
      basis[k] = values;
    }
  }

  /**
   * The n² coefficients with the least n that keeps each value within a share of itself, if any.
   */
  public Optional<double[]> of(double[] values, double tolerance) {
    double[][] byColumn = new double[MAX_TERMS][side];
    for (int n = 1; n <= MAX_TERMS; n++) {
      for (int row = 0; row < side; row++) {
        addTimes(weighted[n - 1][row], values, row * side, byColumn[n - 1]);
      }
      double[] coefficients = coefficients(byColumn, n);
      if (holds(coefficients, n, values, tolerance)) {
        return Optional.of(coefficients);
      }
    }
    return Optional.empty();
  }

  /** {@code byColumn} has each column's share of the first n orthonormal polynomials. */
  private double[] coefficients(double[][] byColumn, int n) {
    double[] coefficients = new double[n * n];
    for (int down = 0; down < n; down++) {
      for (int across = 0; across < n; across++) {
        double share = dot(weighted[across], byColumn[down]);
        for (int q = 0; q <= down; q++) {
          for (int p = 0; p <= across; p++) {
            coefficients[q * n + p] += share * inChebyshev[down][q] * inChebyshev[across][p];
          }
        }
      }
    }
    return coefficients;
  }

  private boolean holds(double[] coefficients, int n, double[] values, double tolerance) {
    double[][] byRow = new double[n][side];
    for (int term = 0; term < n * n; term++) {
      addTimes(coefficients[term], chebyshev[term % n], 0, byRow[term / n]);
    }
    double[] fitted = new double[side];
    for (int row = 0; row < side; row++) {
      Arrays.fill(fitted, 0);
      for (int q = 0; q < n; q++) {
        addTimes(chebyshev[q][row], byRow[q], 0, fitted);
      }
      for (int i = 0; i < side; i++) {
        double value = values[row * side + i];
        if (Math.abs(fitted[i] - value) > tolerance * value) {
          return false;
        }
      }
    }
    return true;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void addTimes(double factor, double[] from, int start, double[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] += factor * from[start + i];
    }
  }
}

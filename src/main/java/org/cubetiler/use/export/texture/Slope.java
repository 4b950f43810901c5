package org.cubetiler.use.export.texture;

/**
 * Finds the gradient at a point of a plane from the rises to its neighbours. They are added in this
 * order: two opposite ones, two more, and for {@link #fitAnyhow} the four between those.
 */
final class Slope {
  private static final int AXIAL = 4;
  private static final int TERMS = 5;

  /** Opposite neighbours count as even if their middle is within this share of their distance. */
  private static final double EVEN = 0.005;

  /** The diagonal neighbours only settle what the others leave open, so both fits smooth alike. */
  private static final double DIAGONAL_WEIGHT = 0.01;

  /** The damping makes a term 0 if no neighbour settles it. */
  private static final double DAMPING = 1e-5;

  double alongFirst;
  double alongSecond;

  private final double[] x = new double[2 * AXIAL];
  private final double[] y = new double[2 * AXIAL];
  private final double[] rise = new double[2 * AXIAL];
  private int count;

  void clear() {
    count = 0;
  }

  void add(double first, double second, double itsRise) {
    x[count] = first;
    y[count] = second;
    rise[count++] = itsRise;
  }

  void addMissing() {
    add(0, 0, Double.NaN);
  }

  private boolean hasAxialNeighbours() {
    return !Double.isNaN(rise[0] + rise[1] + rise[2] + rise[3]);
  }

  /** Takes central differences. Returns false if a neighbour is missing, or the grid bends here. */
  boolean fitEvenly() {
    if (!hasAxialNeighbours() || !isEven(0) || !isEven(2)) {
      return false;
    }
    double determinant = (x[1] - x[0]) * (y[3] - y[2]) - (y[1] - y[0]) * (x[3] - x[2]);
    alongFirst =
        ((rise[1] - rise[0]) * (y[3] - y[2]) - (rise[3] - rise[2]) * (y[1] - y[0])) / determinant;
    alongSecond =
        ((rise[3] - rise[2]) * (x[1] - x[0]) - (rise[1] - rise[0]) * (x[3] - x[2])) / determinant;
    return true;
  }

  private boolean isEven(int pair) {
    return square(x[pair] + x[pair + 1], y[pair] + y[pair + 1]) / 4
        <= EVEN * EVEN * square(x[pair] - x[pair + 1], y[pair] - y[pair + 1]);
  }

  private static double square(double a, double b) {
    return a * a + b * b;
  }

  /**
   * Fits a quadric by least squares, as at a cube's edge or a method's crease, and beside a gap a
   * plane.
   */
  void fitAnyhow() {
    double unit = Double.MIN_NORMAL;
    for (int i = 0; i < count; i++) {
      unit = Math.max(unit, Math.sqrt(square(x[i], y[i])));
    }
    int terms = hasAxialNeighbours() ? TERMS : 2;
    double[][] equations = new double[terms][terms + 1];
    for (int i = 0; i < count; i++) {
      double a = x[i] / unit;
      double b = y[i] / unit;
      double[] basis = {a, b, a * a, a * b, b * b};
      for (int row = 0; row < terms && !Double.isNaN(rise[i]); row++) {
        double weighted = basis[row] * (i < AXIAL ? 1 : DIAGONAL_WEIGHT);
        for (int column = 0; column < terms; column++) {
          equations[row][column] += weighted * basis[column];
        }
        equations[row][terms] += weighted * rise[i];
      }
    }
    solve(equations);
    alongFirst = equations[0][terms] / equations[0][0] / unit;
    alongSecond = equations[1][terms] / equations[1][1] / unit;
  }

  /**
   * Makes the equations diagonal. They are positive definite once damped, and so need no pivoting.
   */
  private static void solve(double[][] equations) {
    for (int pivot = 0; pivot < equations.length; pivot++) {
      equations[pivot][pivot] += DAMPING;
      for (int row = 0; row < equations.length; row++) {
        double factor = row == pivot ? 0 : equations[row][pivot] / equations[pivot][pivot];
        for (int column = pivot; column <= equations.length; column++) {
          equations[row][column] -= factor * equations[pivot][column];
        }
      }
    }
  }
}

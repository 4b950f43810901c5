package org.cubetiler.use.export.mesh;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The points that a square mesh is made of, and held against. Each has a place (x, y) in the
 * square, with y up as seen from above; where it truly is; and where a file would put it as a
 * vertex.
 */
public final class Ground {

  /** Three coordinates and the height, in metres. */
  static final int VALUES = 4;

  /** The square's side: at most 32767, so that tests of circles are exact in a long. */
  public final int side;

  int[] xs = {};
  int[] ys = {};
  double[] exact = {};
  double[] stored = {};
  private boolean[] required = {};
  private boolean[] optional = {};
  private int count;

  public Ground(int side) {
    this.side = side;
  }

  /** Drops all points, and makes room for so many. */
  public void clear(int most) {
    count = 0;
    if (xs.length < most) {
      xs = new int[most];
      ys = new int[most];
      exact = new double[VALUES * most];
      stored = new double[VALUES * most];
      required = new boolean[most];
      optional = new boolean[most];
    }
  }

  /**
   * Returns the point's number. No two may have the same place.
   *
   * @param isRequired whether the point must be a vertex, as the corners must. Any other becomes
   *     one if the mesh would pass too far from it, unless it lies on the border.
   */
  public int add(int x, int y, Vector3 position, double height, boolean isRequired) {
    xs[count] = x;
    ys[count] = y;
    required[count] = isRequired;
    optional[count] = !isRequired && !isOnBorder(count);
    put(exact, count, position, height);
    return count++;
  }

  /**
   * The column to add after so many of a row. Rows run to and fro, as a point's triangle is
   * searched from that of the point before it.
   */
  public static int columnOf(int row, int passed, int columns) {
    return row % 2 == 0 ? passed : columns - 1 - passed;
  }

  /** Says where a point would be as a vertex, after rounding. Every point needs this. */
  public void store(int point, Vector3 position, double height) {
    put(stored, point, position, height);
  }

  private static void put(double[] values, int point, Vector3 position, double height) {
    values[VALUES * point] = position.x();
    values[VALUES * point + 1] = position.y();
    values[VALUES * point + 2] = position.z();
    values[VALUES * point + 3] = height;
  }

  public int count() {
    return count;
  }

  public int x(int point) {
    return xs[point];
  }

  public int y(int point) {
    return ys[point];
  }

  boolean isRequired(int point) {
    return required[point];
  }

  boolean isOptional(int point) {
    return optional[point];
  }

  public boolean isOnBorder(int point) {
    return isAtEnd(xs[point]) || isAtEnd(ys[point]);
  }

  boolean isCorner(int point) {
    return isAtEnd(xs[point]) && isAtEnd(ys[point]);
  }

  private boolean isAtEnd(int coordinate) {
    return coordinate == 0 || coordinate == side;
  }

  /**
   * Some triangles, followed by a wall that faces outwards under each of their edges on the border.
   * The foot under a point is that point plus {@link #count}.
   *
   * @param needed accepts the points whose edges get a wall
   */
  public int[] withWalls(int[] triangles, IntPredicate needed) {
    IntStream.Builder corners = IntStream.builder();
    for (int corner = 0; corner < triangles.length; corner++) {
      int from = triangles[corner];
      if (isOnBorder(from)) {
        int to = triangles[corner % 3 == 2 ? corner - 2 : corner + 1];
        boolean alongBorder =
            (xs[from] == xs[to] && isAtEnd(xs[to])) || (ys[from] == ys[to] && isAtEnd(ys[to]));
        if (alongBorder && (needed.test(from) || needed.test(to))) {
          corners.add(to).add(from).add(from + count).add(to).add(from + count).add(to + count);
        }
      }
    }
    int[] walls = corners.build().toArray();
    int[] all = Arrays.copyOf(triangles, triangles.length + walls.length);
    System.arraycopy(walls, 0, all, triangles.length, walls.length);
    return all;
  }

  public Vector3 position(int point) {
    return vector(exact, point);
  }

  public Vector3 storedPosition(int point) {
    return vector(stored, point);
  }

  public double height(int point) {
    return exact[VALUES * point + 3];
  }

  private static Vector3 vector(double[] values, int point) {
    return new Vector3(
        values[VALUES * point], values[VALUES * point + 1], values[VALUES * point + 2]);
  }
}

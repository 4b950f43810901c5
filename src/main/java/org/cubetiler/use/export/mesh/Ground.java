package org.cubetiler.use.export.mesh;

import java.util.Arrays;

/**
 * The points that a square mesh is made of, and held against. Each has a place (x, y) in the
 * square, with y up as seen from above; where it truly is; and where a file would put it as a
 * vertex.
 */
public final class Ground {
  /** What the simplifier may do with a point. */
  public enum Role {
    /**
     * The point becomes a vertex if the mesh would pass too far from it. It must not lie on the
     * border.
     */
    OPTIONAL,
    REQUIRED,
    /** The point never becomes a vertex. */
    UNUSED
  }

  /** Three coordinates and the height, in metres. */
  static final int VALUES = 4;

  /** The square's side: at most 32767, so that tests of circles are exact in a long. */
  public final int side;

  int[] xs = new int[1024];
  int[] ys = new int[xs.length];
  double[] exact = new double[VALUES * xs.length];
  double[] stored = new double[exact.length];
  private Role[] roles = new Role[xs.length];
  private int count;

  public Ground(int side) {
    this.side = side;
  }

  /** Returns the point's number. No two may have the same place, and the corners are required. */
  public int add(int x, int y, Vector3 position, double height, Role role) {
    if (count == xs.length) {
      xs = Arrays.copyOf(xs, 2 * count);
      ys = Arrays.copyOf(ys, 2 * count);
      roles = Arrays.copyOf(roles, 2 * count);
      exact = Arrays.copyOf(exact, 2 * VALUES * count);
      stored = Arrays.copyOf(stored, exact.length);
    }
    xs[count] = x;
    ys[count] = y;
    roles[count] = role;
    put(exact, count, position, height);
    return count++;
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

  Role role(int point) {
    return roles[point];
  }

  public boolean isOnBorder(int point) {
    return xs[point] % side == 0 || ys[point] % side == 0;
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

  /**
   * For each point, the sum of the normals of its triangles, weighted by their area from above, so
   * that a cliff does not darken the plain beside it.
   */
  public Vector3[] normals(int[] triangles) {
    Vector3[] sums = new Vector3[count];
    Arrays.fill(sums, Vector3.ZERO);
    for (int first = 0; first < triangles.length; first += 3) {
      Vector3 corner = position(triangles[first]);
      Vector3 normal =
          position(triangles[first + 1])
              .minus(corner)
              .cross(position(triangles[first + 2]).minus(corner));
      normal =
          normal.times(
              Math.abs(normal.dot(corner))
                  / Math.max(Double.MIN_NORMAL, normal.length() * corner.length()));
      for (int i = first; i < first + 3; i++) {
        sums[triangles[i]] = sums[triangles[i]].plus(normal);
      }
    }
    return sums;
  }
}

package org.cubetiler.use.export.mesh;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The Delaunay triangulation of some of a ground's points, by Bowyer and Watson's insertion. Its
 * tests are exact. Edge 3t + i of triangle t runs anticlockwise from its corner i.
 */
public final class Triangulation {
  private static final int NONE = -1;

  private final int[] xs;
  private final int[] ys;
  private final int[] corners;

  /** For each edge, the same edge in the triangle beyond it. */
  private final int[] twins;

  private int count = 2;
  private int lastFound;

  /**
   * The triangles that the last insertion made. The first {@link #replaced} have an old one's
   * number.
   */
  final int[] fan;

  int fanSize;
  int replaced;

  private final int[] takenBy;
  private final int[] fanTriangleFrom;

  /** For each edge around the triangles that give way: its two ends and its twin. */
  private int[] rim = new int[96];

  /** Begins with the square's four corners. */
  Triangulation(Ground ground) {
    xs = ground.xs;
    ys = ground.ys;
    int[] square = new int[4];
    for (int point = 0; point < ground.count(); point++) {
      if (xs[point] % ground.side == 0 && ys[point] % ground.side == 0) {
        square[(xs[point] + 2 * ys[point]) / ground.side] = point;
      }
    }
    corners =
        Arrays.copyOf(
            new int[] {square[0], square[1], square[3], square[3], square[2], square[0]},
            6 * ground.count());
    twins = Arrays.copyOf(new int[] {NONE, NONE, 5, NONE, NONE, 2}, corners.length);
    fan = new int[2 * ground.count()];
    takenBy = new int[fan.length];
    Arrays.fill(takenBy, NONE);
    fanTriangleFrom = new int[ground.count()];
  }

  public int count() {
    return count;
  }

  public int corner(int triangle, int index) {
    return corners[3 * triangle + index];
  }

  /** The corners of the triangles that pass a test, three at a time. */
  public int[] cornersOf(IntPredicate kept) {
    int[] list = new int[3 * count];
    int length = 0;
    for (int triangle = 0; triangle < count; triangle++) {
      if (kept.test(triangle)) {
        System.arraycopy(corners, 3 * triangle, list, length, 3);
        length += 3;
      }
    }
    return Arrays.copyOf(list, length);
  }

  private static int next(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }

  /** Twice the area of a triangle; positive if the place lies left of the way from a to b. */
  long area(int a, int b, int x, int y) {
    return (long) (xs[b] - xs[a]) * (y - ys[a]) - (long) (ys[b] - ys[a]) * (x - xs[a]);
  }

  /** A triangle that holds a place. It is quick near the last place. */
  public int find(int x, int y) {
    int edge = 3 * lastFound;
    for (int passed = 0; passed < 3; passed++, edge = next(edge)) {
      if (area(corners[edge], corners[next(edge)], x, y) < 0) {
        edge = twins[edge];
        passed = 0;
      }
    }
    lastFound = edge / 3;
    return lastFound;
  }

  private boolean circleHolds(int triangle, int point) {
    long sum = 0;
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      long dx = (long) xs[corners[edge]] - xs[point];
      long dy = (long) ys[corners[edge]] - ys[point];
      int opposite = next(edge);
      sum +=
          (dx * dx + dy * dy)
              * area(corners[opposite], corners[next(opposite)], xs[point], ys[point]);
    }
    return sum > 0;
  }

  /** Makes a vertex of a point in a triangle. In each new triangle it is corner 2. */
  void insert(int point, int triangle) {
    fanSize = clearAround(point, triangle);
    for (int i = 0; i < fanSize; i++) {
      if (i >= replaced) {
        fan[i] = count++;
      }
      int edge = 3 * fan[i];
      corners[edge] = rim[3 * i];
      corners[edge + 1] = rim[3 * i + 1];
      corners[edge + 2] = point;
      twins[edge + 1] = NONE;
      twins[edge + 2] = NONE;
      join(edge, rim[3 * i + 2]);
      fanTriangleFrom[rim[3 * i + 1]] = NONE;
    }
    for (int i = 0; i < fanSize; i++) {
      fanTriangleFrom[rim[3 * i]] = fan[i];
    }
    for (int i = 0; i < fanSize; i++) {
      int following = fanTriangleFrom[rim[3 * i + 1]];
      join(3 * fan[i] + 1, following == NONE ? NONE : 3 * following + 2);
    }
  }

  /** Finds the triangles whose circles hold a point, and returns how many edges lie around them. */
  private int clearAround(int point, int triangle) {
    int edges = 0;
    fan[0] = triangle;
    takenBy[triangle] = point;
    replaced = 1;
    for (int i = 0; i < replaced; i++) {
      for (int edge = 3 * fan[i]; edge < 3 * fan[i] + 3; edge++) {
        int twin = twins[edge];
        if (twin != NONE && takenBy[twin / 3] == point) {
          continue;
        }
        if (twin != NONE && circleHolds(twin / 3, point)) {
          takenBy[twin / 3] = point;
          fan[replaced++] = twin / 3;
        } else if (area(corners[edge], corners[next(edge)], xs[point], ys[point]) > 0) {
          rim = 3 * edges < rim.length ? rim : Arrays.copyOf(rim, 2 * rim.length);
          rim[3 * edges] = corners[edge];
          rim[3 * edges + 1] = corners[next(edge)];
          rim[3 * edges++ + 2] = twin;
        }
      }
    }
    return edges;
  }

  private void join(int edge, int twin) {
    twins[edge] = twin;
    if (twin != NONE) {
      twins[twin] = edge;
    }
  }
}

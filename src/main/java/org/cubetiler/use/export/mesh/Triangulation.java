package org.cubetiler.use.export.mesh;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The Delaunay triangulation of some of a ground's points, by Bowyer and Watson's insertion. Its
 * tests are exact. Edge 4t + i of triangle t runs anticlockwise from its corner i.
 */
public final class Triangulation {
  static final int NONE = -1;

  private int[] xs = {};
  private int[] ys = {};

  /** For each edge, the corner that it starts from. */
  private int[] corners = {};

  /** For each edge, the same edge in the triangle beyond it. */
  private int[] twins = {};

  private int count;
  private int lastFound;

  /** For the place that was found last, twice its area with the edge opposite each corner. */
  int areaAt0;

  int areaAt1;
  int areaAt2;

  /**
   * The triangles that the last insertion made, anticlockwise. The first {@link #replaced} have an
   * old one's number.
   */
  int[] fan = {};

  int fanSize;
  int replaced;

  /** The edges that are yet to be tested, in an insertion. */
  private int[] pending = new int[64];

  /** For each edge around the triangles that give way: its two ends and its twin. */
  private int[] rim = new int[96];

  Triangulation() {}

  /** Begins again, with the four corners of a ground's square. */
  void restart(Ground ground) {
    xs = ground.xs;
    ys = ground.ys;
    int[] square = new int[4];
    for (int point = 0; point < ground.count(); point++) {
      if (ground.isCorner(point)) {
        square[(xs[point] + 2 * ys[point]) / ground.side] = point;
      }
    }
    if (fan.length < 2 * ground.count()) {
      fan = new int[2 * xs.length];
      corners = new int[4 * fan.length];
      twins = new int[corners.length];
    }
    System.arraycopy(
        new int[] {square[0], square[1], square[3], 0, square[3], square[2], square[0]},
        0,
        corners,
        0,
        7);
    System.arraycopy(new int[] {NONE, NONE, 6, 0, NONE, NONE, 2}, 0, twins, 0, 7);
    count = 2;
    lastFound = 0;
  }

  public int count() {
    return count;
  }

  public int corner(int triangle, int index) {
    return corners[4 * triangle + index];
  }

  /**
   * The corners of the triangles that pass a test, three at a time. They come in a spiral from the
   * border inwards, as in Rossignac's Edgebreaker, so that each uses the vertices before it in
   * their order. That compresses better than the order of a vertex cache, and takes a tenth of its
   * time.
   */
  public int[] cornersOf(IntPredicate kept) {
    int[] list = new int[3 * count];
    int length = 0;
    boolean[] passed = new boolean[count];
    int first = 0;
    while (first % 4 == 3 || twins[first] != NONE) {
      first++;
    }
    // The edges by which the triangles that were put off are entered.
    int[] entries = new int[count + 1];
    int waiting = 0;
    entries[waiting++] = first;
    while (waiting > 0) {
      int edge = entries[--waiting];
      if (edge != NONE && !passed[edge >> 2]) {
        passed[edge >> 2] = true;
        int right = next(edge);
        int left = next(right);
        if (kept.test(edge >> 2)) {
          list[length++] = corners[edge];
          list[length++] = corners[right];
          list[length++] = corners[left];
        }
        entries[waiting++] = twins[left];
        entries[waiting++] = twins[right];
      }
    }
    return length == list.length ? list : Arrays.copyOf(list, length);
  }

  /** The next edge of the same triangle. It takes no branch, which would be mispredicted. */
  private static int next(int edge) {
    return edge + 1 - 3 * (edge >> 1 & 1);
  }

  /** Twice the area of a triangle; positive if the place lies left of the way from a to b. */
  int area(int a, int b, int x, int y) {
    return (xs[b] - xs[a]) * (y - ys[a]) - (ys[b] - ys[a]) * (x - xs[a]);
  }

  /** A triangle that holds a place. It is quick near the last place. */
  public int find(int x, int y) {
    int first = 4 * lastFound;
    while (true) {
      int a = corners[first];
      int b = corners[first + 1];
      int c = corners[first + 2];
      areaAt0 = area(b, c, x, y);
      areaAt1 = area(c, a, x, y);
      areaAt2 = area(a, b, x, y);
      int outside = areaAt2 >>> 31 | (areaAt0 >>> 31) << 1 | (areaAt1 >>> 31) << 2;
      if (outside == 0) {
        lastFound = first / 4;
        return lastFound;
      }
      first = twins[first + Integer.numberOfTrailingZeros(outside)] & ~3;
    }
  }

  /** Whether a place lies inside the circle through three corners, which run anticlockwise. */
  private boolean circleHolds(int a, int b, int c, int x, int y) {
    long ax = (long) xs[a] - x;
    long ay = (long) ys[a] - y;
    long bx = (long) xs[b] - x;
    long by = (long) ys[b] - y;
    long cx = (long) xs[c] - x;
    long cy = (long) ys[c] - y;
    return (ax * ax + ay * ay) * (bx * cy - by * cx)
            + (bx * bx + by * by) * (cx * ay - cy * ax)
            + (cx * cx + cy * cy) * (ax * by - ay * bx)
        > 0;
  }

  /** Makes a vertex of a point in a triangle. In each new triangle it is corner 2. */
  void insert(int point, int triangle) {
    fanSize = clearAround(xs[point], ys[point], triangle);
    for (int i = replaced; i < fanSize; i++) {
      fan[i] = count++;
    }
    int before = fanSize - 1;
    for (int i = 0; i < fanSize; before = i++) {
      int edge = 4 * fan[i];
      int twin = rim[3 * i + 2];
      corners[edge] = rim[3 * i];
      corners[edge + 1] = rim[3 * i + 1];
      corners[edge + 2] = point;
      twins[edge] = twin;
      if (twin != NONE) {
        twins[twin] = edge;
      }
      // The fan of a point on the border is open.
      boolean joined = rim[3 * before + 1] == rim[3 * i];
      twins[edge + 2] = joined ? 4 * fan[before] + 1 : NONE;
      twins[4 * fan[before] + 1] = joined ? edge + 2 : NONE;
    }
  }

  /**
   * Finds the triangles whose circles hold a place, and returns how many edges lie around them. The
   * triangles form a tree, so a walk over it meets each once, and those edges in their order.
   */
  private int clearAround(int x, int y, int triangle) {
    int edges = 0;
    int taken = 0;
    int waiting = 0;
    fan[taken++] = triangle;
    pending[waiting++] = 4 * triangle + 2;
    pending[waiting++] = 4 * triangle + 1;
    pending[waiting++] = 4 * triangle;
    while (waiting > 0) {
      int edge = pending[--waiting];
      int twin = twins[edge];
      int from = corners[edge];
      int to = corners[next(edge)];
      int last = next(next(twin));
      if (twin != NONE && circleHolds(to, from, corners[last], x, y)) {
        fan[taken++] = twin >> 2;
        if (waiting + 2 > pending.length) {
          pending = Arrays.copyOf(pending, 2 * pending.length);
        }
        pending[waiting++] = last;
        pending[waiting++] = next(twin);
      } else if (twin != NONE || area(from, to, x, y) > 0) {
        if (3 * edges == rim.length) {
          rim = Arrays.copyOf(rim, 2 * rim.length);
        }
        rim[3 * edges] = from;
        rim[3 * edges + 1] = to;
        rim[3 * edges++ + 2] = twin;
      }
    }
    replaced = taken;
    return edges;
  }
}

package org.cubetiler.use.export.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Makes a mesh of few triangles that passes within a tolerance of every optional point. It inserts
 * the farthest point until none is too far, as Garland and Heckbert did for height fields.
 *
 * <p>A point's error is its distance in space from the mesh's point of the same (x, y), or the
 * difference of their heights if that is more. The mesh's corners are taken as stored. So it bounds
 * the distance from the mesh that a client draws, with the body's curvature and all rounding.
 */
public final class Simplifier {
  private static final int NONE = -1;

  /** Triangles wait in ranks of a quarter of an octave of error, which is near enough to sorted. */
  private static final int RANKS = 128;

  public final Triangulation mesh;

  private final Ground ground;
  private final double toleranceSquared;

  /** For each triangle, its stored values at (0, 0) and their slopes along x and y. */
  private final double[] planes;

  /** Each triangle's points are a list. */
  private final int[] firstPoint;

  private final int[] nextPoint;
  private final int[] worstPoint;
  private final double[] worstSquared;

  private final int[][] waiting = new int[RANKS][0];
  private final int[] waitingCount = new int[RANKS];
  private int topRank;

  public Simplifier(Ground ground, double tolerance) {
    this.ground = ground;
    this.toleranceSquared = tolerance * tolerance;
    mesh = new Triangulation(ground);
    firstPoint = new int[2 * ground.count()];
    nextPoint = new int[ground.count()];
    worstPoint = new int[firstPoint.length];
    worstSquared = new double[firstPoint.length];
    planes = new double[3 * Ground.VALUES * firstPoint.length];
    for (int point = 0; point < ground.count(); point++) {
      boolean corner = ground.x(point) % ground.side == 0 && ground.y(point) % ground.side == 0;
      if (ground.role(point) == Ground.Role.REQUIRED && !corner) {
        mesh.insert(point, mesh.find(ground.x(point), ground.y(point)));
      }
    }
    IntStream.range(0, mesh.count()).forEach(this::reset);
    for (int point = 0; point < ground.count(); point++) {
      if (ground.role(point) == Ground.Role.OPTIONAL) {
        assign(point, mesh.find(ground.x(point), ground.y(point)));
      }
    }
    IntStream.range(0, mesh.count()).forEach(this::enqueue);
    refine();
  }

  private void refine() {
    while (topRank >= 0) {
      if (waitingCount[topRank] == 0) {
        topRank--;
        continue;
      }
      int triangle = waiting[topRank][--waitingCount[topRank]];
      // Its number may since have gone to another triangle.
      if (rankOf(triangle) == topRank) {
        insert(worstPoint[triangle], triangle);
      }
    }
  }

  private void insert(int vertex, int triangle) {
    mesh.insert(vertex, triangle);
    int[] lists = new int[mesh.replaced];
    Arrays.setAll(lists, i -> firstPoint[mesh.fan[i]]);
    for (int i = 0; i < mesh.fanSize; i++) {
      reset(mesh.fan[i]);
    }
    int wedge = 0;
    for (int point : lists) {
      while (point != NONE) {
        int following = nextPoint[point];
        if (point != vertex) {
          while (!wedgeHolds(mesh.fan[wedge], vertex, point)) {
            wedge = wedge + 1 == mesh.fanSize ? 0 : wedge + 1;
          }
          assign(point, mesh.fan[wedge]);
        }
        point = following;
      }
    }
    for (int i = 0; i < mesh.fanSize; i++) {
      enqueue(mesh.fan[i]);
    }
  }

  private boolean wedgeHolds(int triangle, int vertex, int point) {
    return mesh.area(vertex, mesh.corner(triangle, 0), ground.x(point), ground.y(point)) >= 0
        && mesh.area(vertex, mesh.corner(triangle, 1), ground.x(point), ground.y(point)) <= 0;
  }

  private void reset(int triangle) {
    firstPoint[triangle] = NONE;
    worstSquared[triangle] = 0;
    int a = mesh.corner(triangle, 0);
    int b = mesh.corner(triangle, 1);
    int c = mesh.corner(triangle, 2);
    double perArea = 1.0 / mesh.area(a, b, ground.x(c), ground.y(c));
    for (int value = 0; value < Ground.VALUES; value++) {
      double atA = ground.stored[Ground.VALUES * a + value];
      double toB = (ground.stored[Ground.VALUES * b + value] - atA) * perArea;
      double toC = (ground.stored[Ground.VALUES * c + value] - atA) * perArea;
      double alongX = toB * (ground.y(c) - ground.y(a)) - toC * (ground.y(b) - ground.y(a));
      double alongY = toC * (ground.x(b) - ground.x(a)) - toB * (ground.x(c) - ground.x(a));
      int at = 3 * (Ground.VALUES * triangle + value);
      planes[at] = atA - alongX * ground.x(a) - alongY * ground.y(a);
      planes[at + 1] = alongX;
      planes[at + 2] = alongY;
    }
  }

  private void assign(int point, int triangle) {
    nextPoint[point] = firstPoint[triangle];
    firstPoint[triangle] = point;
    double squared = errorSquared(triangle, ground.x(point), ground.y(point), ground, point);
    if (squared > worstSquared[triangle]) {
      worstSquared[triangle] = squared;
      worstPoint[triangle] = point;
    }
  }

  /** The square of the error of any ground's point, which lies at (x, y) in a triangle. */
  public double errorSquared(int triangle, int x, int y, Ground of, int point) {
    int at = 3 * Ground.VALUES * triangle;
    int from = Ground.VALUES * point;
    double dx = planes[at] + x * planes[at + 1] + y * planes[at + 2] - of.exact[from];
    double dy = planes[at + 3] + x * planes[at + 4] + y * planes[at + 5] - of.exact[from + 1];
    double dz = planes[at + 6] + x * planes[at + 7] + y * planes[at + 8] - of.exact[from + 2];
    double dh = planes[at + 9] + x * planes[at + 10] + y * planes[at + 11] - of.exact[from + 3];
    double inSpace = dx * dx + dy * dy + dz * dz;
    return inSpace > dh * dh ? inSpace : dh * dh;
  }

  private int rankOf(int triangle) {
    double excess = worstSquared[triangle] / toleranceSquared;
    return excess > 1
        ? (int)
            Math.min(
                RANKS - 1,
                (Double.doubleToRawLongBits(excess) - Double.doubleToRawLongBits(1)) >> 51)
        : NONE;
  }

  private void enqueue(int triangle) {
    int rank = rankOf(triangle);
    if (rank != NONE) {
      if (waitingCount[rank] == waiting[rank].length) {
        waiting[rank] = Arrays.copyOf(waiting[rank], 2 * waitingCount[rank] + 64);
      }
      waiting[rank][waitingCount[rank]++] = triangle;
      topRank = Math.max(topRank, rank);
    }
  }
}

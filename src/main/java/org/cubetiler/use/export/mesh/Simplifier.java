package org.cubetiler.use.export.mesh;

import java.util.Arrays;

/**
 * Makes a mesh of few triangles that passes within a tolerance of every optional point. It inserts
 * the farthest point until none is too far, as Garland and Heckbert did for height fields.
 *
 * <p>A point's error is its distance in space from the mesh's point of the same (x, y), or the
 * difference of their heights if that is more. The mesh's corners are taken as stored. So it bounds
 * the distance from the mesh that a client draws, with the body's curvature and all rounding.
 *
 * <p>An instance serves one thread, and keeps its arrays from mesh to mesh. The garbage collector
 * would copy fresh ones, which stops every thread.
 */
public final class Simplifier {
  private static final int NONE = Triangulation.NONE;
  private static final int VALUES = Ground.VALUES;

  /** Triangles wait in ranks of a quarter of an octave of error, which is near enough to sorted. */
  private static final int RANKS = 128;

  /** The bits of a squared error, as a float, that lie below those of its rank. */
  private static final int WITHIN_RANK = 22;

  /**
   * The mesh is first fitted to one point in so many. That spares the others most of their moves
   * from triangle to triangle, which take two thirds of the time, and costs 2% more vertices.
   */
  private static final int POINTS_PER_SAMPLE = 36;

  /** Ground is rough if this share of the sample becomes vertices. A denser sample then follows. */
  private static final double ROUGH = 0.92;

  private static final int POINTS_PER_DENSE_SAMPLE = 9;

  /**
   * After the samples, points are admitted so many at a time. They lie together, so the triangles
   * that they change stay in the processor's cache.
   */
  private static final int BATCH = 2048;

  private static final int ONE = Float.floatToRawIntBits(1);

  public final Triangulation mesh = new Triangulation();

  private Ground ground = new Ground(1);
  private double perToleranceSquared;

  /** Each triangle's points are a list, which these two arrays link. */
  private int[] firstPoint = {};

  private int[] nextPoint = {};

  /**
   * For each triangle, its farthest point in the low half, and the square of that point's error in
   * tolerances, as a float, in the high half. So the farther of two is the greater number.
   */
  private long[] worst = {};

  private final int[][] waiting = new int[RANKS][0];
  private final int[] waitingCount = new int[RANKS];
  private int topRank;

  /** The points of the triangles that an insertion replaces. */
  private int[] loose = {};

  /** The way from the new vertex to each corner around it, with the first again at the end. */
  private int[] spokeX = new int[32];

  private int[] spokeY = new int[32];

  /** Makes {@link #mesh} that of a ground. */
  public void fit(Ground ground, double tolerance) {
    this.ground = ground;
    this.perToleranceSquared = 1 / (tolerance * tolerance);
    mesh.restart(ground);
    if (worst.length < mesh.fan.length) {
      worst = new long[mesh.fan.length];
      firstPoint = new int[worst.length];
      nextPoint = new int[worst.length / 2];
      loose = new int[nextPoint.length];
    }
    insertRequired();
    Arrays.fill(firstPoint, 0, mesh.count(), NONE);
    Arrays.fill(worst, 0, mesh.count(), 0);
    boolean[] admitted = new boolean[ground.count()];
    int before = mesh.count();
    int samples = admitOneIn(POINTS_PER_SAMPLE, admitted);
    refine();
    if (mesh.count() - before > 2 * ROUGH * samples) {
      admitOneIn(POINTS_PER_DENSE_SAMPLE, admitted);
      refine();
    }
    admitRest(admitted);
    refine();
  }

  private void insertRequired() {
    for (int point = 0; point < ground.count(); point++) {
      if (ground.isRequired(point) && !ground.isCorner(point)) {
        mesh.insert(point, mesh.find(ground.x(point), ground.y(point)));
      }
    }
  }

  /** Admits and marks the first point in each square of a grid, and returns how many were new. */
  private int admitOneIn(int points, boolean[] admitted) {
    int count = 0;
    int squares = (int) Math.sqrt((double) ground.count() / points) + 1;
    double scale = (squares - 1.0) / ground.side;
    boolean[] taken = new boolean[squares * squares];
    for (int point = 0; point < ground.count(); point++) {
      int row = (int) (ground.y(point) * scale + 0.5);
      int square = row * squares + (int) (ground.x(point) * scale + 0.5);
      if (!taken[square] && ground.isOptional(point)) {
        taken[square] = true;
        if (!admitted[point]) {
          admitted[point] = true;
          admit(point);
          count++;
        }
      }
    }
    return count;
  }

  private void admitRest(boolean[] admitted) {
    for (int point = 0; point < ground.count(); point++) {
      if (!admitted[point] && ground.isOptional(point)) {
        admit(point);
      }
      if (point % BATCH == BATCH - 1) {
        refine();
      }
    }
  }

  private void admit(int point) {
    int triangle = mesh.find(ground.x(point), ground.y(point));
    int rank = rankOf(triangle);
    assign(point, triangle, errorSquared(triangle, ground, point));
    if (rankOf(triangle) > rank) {
      enqueue(triangle);
    }
  }

  /** Inserts points until all that were admitted are near enough to their triangles. */
  private void refine() {
    while (topRank >= 0) {
      if (waitingCount[topRank] == 0) {
        topRank--;
        continue;
      }
      int triangle = waiting[topRank][--waitingCount[topRank]];
      // A triangle's number may have gone to another since it was queued.
      if (rankOf(triangle) == topRank) {
        insert((int) worst[triangle], triangle);
      }
    }
  }

  private void insert(int vertex, int triangle) {
    mesh.insert(vertex, triangle);
    int count = 0;
    for (int i = 0; i < mesh.replaced; i++) {
      for (int point = firstPoint[mesh.fan[i]]; point != NONE; point = nextPoint[point]) {
        loose[count] = point;
        count += point == vertex ? 0 : 1;
      }
    }
    int size = mesh.fanSize;
    if (spokeX.length <= size) {
      spokeX = new int[2 * size];
      spokeY = new int[2 * size];
    }
    for (int i = 0; i < size; i++) {
      int wedge = mesh.fan[i];
      firstPoint[wedge] = NONE;
      worst[wedge] = 0;
      spokeX[i] = ground.x(mesh.corner(wedge, 0)) - ground.x(vertex);
      spokeY[i] = ground.y(mesh.corner(wedge, 0)) - ground.y(vertex);
    }
    spokeX[size] = spokeX[0];
    spokeY[size] = spokeY[0];
    share(vertex, count);
    for (int i = 0; i < size; i++) {
      enqueue(mesh.fan[i]);
    }
  }

  /** Gives each loose point to its triangle of the fan around a new vertex. */
  private void share(int vertex, int count) {
    int[] xs = spokeX;
    int[] ys = spokeY;
    int size = mesh.fanSize;

    for (int k = 0; k < count; k++) {
      int point = loose[k];
      int x = ground.x(point) - ground.x(vertex);
      int y = ground.y(point) - ground.y(vertex);
      // The point lies left of its wedge's first spoke, and right of the next.
      int wedge = 0;
      int before = xs[0] * y - ys[0] * x;
      for (int i = 0; i < size; i++) {
        int after = xs[i + 1] * y - ys[i + 1] * x;
        wedge |= i & (~before & after) >> 31;
        before = after;
      }
      int triangle = mesh.fan[wedge];
      double perArea = 1.0 / (xs[wedge] * ys[wedge + 1] - ys[wedge] * xs[wedge + 1]);
      assign(
          point,
          triangle,
          errorSquared(
              triangle,
              (ys[wedge + 1] * x - xs[wedge + 1] * y) * perArea,
              (xs[wedge] * y - ys[wedge] * x) * perArea,
              ground,
              point));
    }
  }

  private void assign(int point, int triangle, double errorSquared) {
    nextPoint[point] = firstPoint[triangle];
    firstPoint[triangle] = point;
    long key =
        (long) Float.floatToRawIntBits((float) (errorSquared * perToleranceSquared)) << Integer.SIZE
            | point;
    long lead = key - worst[triangle];
    worst[triangle] += lead & ~(lead >> 63);
  }

  /** The square of the error of any ground's point, at the place that the mesh has just found. */
  public double errorSquared(int found, Ground of, int point) {
    double perArea = 1.0 / (mesh.areaAt0 + mesh.areaAt1 + mesh.areaAt2);
    return errorSquared(found, mesh.areaAt0 * perArea, mesh.areaAt1 * perArea, of, point);
  }

  /** The square of a point's error, where corners 0 and 1 of a triangle have these weights. */
  private double errorSquared(int triangle, double first, double second, Ground of, int point) {
    double[] s = ground.stored;
    double[] exact = of.exact;
    int a = VALUES * mesh.corner(triangle, 0);
    int b = VALUES * mesh.corner(triangle, 1);
    int c = VALUES * mesh.corner(triangle, 2);
    int p = VALUES * point;
    double third = 1 - first - second;
    double dx = first * s[a] + second * s[b] + (third * s[c] - exact[p]);
    double dy = first * s[a + 1] + second * s[b + 1] + (third * s[c + 1] - exact[p + 1]);
    double dz = first * s[a + 2] + second * s[b + 2] + (third * s[c + 2] - exact[p + 2]);
    double dh = first * s[a + 3] + second * s[b + 3] + (third * s[c + 3] - exact[p + 3]);
    return Math.max(dx * dx + dy * dy + dz * dz, dh * dh);
  }

  /** Negative if all of a triangle's points are near enough. */
  private int rankOf(int triangle) {
    return Math.min(RANKS - 1, ((int) (worst[triangle] >> Integer.SIZE) - ONE) >> WITHIN_RANK);
  }

  private void enqueue(int triangle) {
    int rank = rankOf(triangle);
    if (rank >= 0) {
      if (waitingCount[rank] == waiting[rank].length) {
        waiting[rank] = Arrays.copyOf(waiting[rank], 2 * waitingCount[rank] + 64);
      }
      waiting[rank][waitingCount[rank]++] = triangle;
      topRank = Math.max(topRank, rank);
    }
  }
}

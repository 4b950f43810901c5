package org.cubetiler.use.export.mesh;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Evenly spaced points along the line that two meshes share, and which of them both take as
 * vertices. That follows from the points alone, in whichever order they are given.
 */
public final class Seam {
  private final Vector3[] positions;
  private final double[] heights;
  private final boolean[] kept;

  /** A height is NaN where there is no ground. Both sides of the end of a gap are vertices. */
  public Seam(Vector3[] positions, double[] heights, double tolerance) {
    this.positions = positions;
    this.heights = heights;
    int last = segments();
    kept = new boolean[last + 1];
    for (int i = 0; i <= last; i++) {
      kept[i] = i == 0 || i == last || has(i) != has(i - 1) || has(i) != has(i + 1);
    }
    boolean forwards = Arrays.compare(positions[0].yUp(), positions[last].yUp()) < 0;
    for (int from = 0, to = 1; to <= last; to++) {
      if (kept[to]) {
        split(forwards ? from : to, forwards ? to : from, tolerance);
        from = to;
      }
    }
  }

  /** Douglas and Peucker's way: keeps the farthest point, and goes on with both halves. */
  private void split(int from, int to, double tolerance) {
    int step = Integer.signum(to - from);
    int farthest = from;
    double distance = tolerance;
    for (int i = from + step; i != to && has(i); i += step) {
      double share = (double) (i - from) / (to - from);
      double apart =
          Math.max(
              between(from, to, share).minus(positions[i]).length(),
              Math.abs(heights[from] + share * (heights[to] - heights[from]) - heights[i]));
      if (apart > distance) {
        distance = apart;
        farthest = i;
      }
    }
    if (farthest != from) {
      kept[farthest] = true;
      split(from, farthest, tolerance);
      split(farthest, to, tolerance);
    }
  }

  private Vector3 between(int from, int to, double share) {
    return positions[from].plus(positions[to].minus(positions[from]).times(share));
  }

  public int segments() {
    return positions.length - 1;
  }

  public boolean has(int point) {
    return !Double.isNaN(heights[point]);
  }

  public double height(int point) {
    return heights[point];
  }

  public Vector3 position(int point) {
    return positions[point];
  }

  public boolean isVertex(int point) {
    return kept[point];
  }

  /** Where the meshes pass at a share of the way; null in a gap. */
  public @Nullable Vector3 at(double share) {
    double along = share * segments();
    int from = (int) Math.floor(along);
    int to = (int) Math.ceil(along);
    while (!kept[from]) {
      from--;
    }
    while (!kept[to]) {
      to++;
    }
    return has(from) && has(to)
        ? between(from, to, from == to ? 0 : (along - from) / (to - from))
        : null;
  }
}

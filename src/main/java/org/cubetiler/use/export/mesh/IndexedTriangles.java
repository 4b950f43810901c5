package org.cubetiler.use.export.mesh;

import java.util.Arrays;

/** Triangles whose vertices are numbered by their first use, as both mesh formats want them. */
public final class IndexedTriangles {
  /** The point that each vertex is. */
  public final int[] points;

  /** Three vertices for each triangle. */
  public final int[] indices;

  /** For each point, one more than its vertex; 0 if it is none. */
  private final int[] numbers;

  /** Takes three points for each triangle, of so many points in all, and overwrites them. */
  public IndexedTriangles(int[] corners, int pointCount) {
    indices = corners;
    numbers = new int[pointCount];
    int[] used = new int[Math.min(pointCount, corners.length)];
    int count = 0;
    for (int i = 0; i < indices.length; i++) {
      int point = corners[i];
      if (numbers[point] == 0) {
        used[count++] = point;
        numbers[point] = count;
      }
      indices[i] = numbers[point] - 1;
    }
    points = Arrays.copyOf(used, count);
  }

  public int vertexOf(int point) {
    return numbers[point] - 1;
  }

  /**
   * Four floats for each vertex, of which three are the sum of its normals in the triangles up to
   * index {@code end}. Those are weighted by their area from above, so that a cliff does not darken
   * the plain beside it.
   */
  public float[] normals(Ground ground, int end) {
    float[] sums = new float[4 * points.length];
    for (int first = 0; first < end; first += 3) {
      Vector3 corner = ground.position(points[indices[first]]);
      Vector3 normal =
          ground
              .position(points[indices[first + 1]])
              .minus(corner)
              .cross(ground.position(points[indices[first + 2]]).minus(corner));
      double weight =
          Math.abs(normal.dot(corner))
              / Math.sqrt(normal.dot(normal) * corner.dot(corner) + Double.MIN_NORMAL);
      add(sums, indices[first], normal, weight);
      add(sums, indices[first + 1], normal, weight);
      add(sums, indices[first + 2], normal, weight);
    }
    return sums;
  }

  private static void add(float[] sums, int vertex, Vector3 normal, double weight) {
    sums[4 * vertex] += (float) (weight * normal.x());
    sums[4 * vertex + 1] += (float) (weight * normal.y());
    sums[4 * vertex + 2] += (float) (weight * normal.z());
  }
}

package org.cubetiler.use.export.mesh;

import java.util.Arrays;

/** Triangles in the order that draws and compresses best, with vertices numbered by first use. */
public final class DrawOrder {
  /** The point that each vertex is. */
  public final int[] points;

  /** Three vertices for each triangle. */
  public final int[] indices;

  /** Takes three points for each triangle, of so many points in all. */
  public DrawOrder(int[] corners, int pointCount) {
    indices = Meshopt.sortedIntoStrips(corners, pointCount);
    int[] vertexOf = new int[pointCount];
    Arrays.fill(vertexOf, -1);
    int[] used = new int[pointCount];
    int count = 0;
    for (int i = 0; i < indices.length; i++) {
      if (vertexOf[indices[i]] < 0) {
        used[count] = indices[i];
        vertexOf[indices[i]] = count++;
      }
      indices[i] = vertexOf[indices[i]];
    }
    points = Arrays.copyOf(used, count);
  }
}

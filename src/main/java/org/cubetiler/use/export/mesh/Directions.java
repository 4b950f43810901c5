package org.cubetiler.use.export.mesh;

import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.mapping.CubeMapping;

/**
 * The directions of a row of points on a face. They are found in a loop of their own, in which the
 * processor works on several at once. An instance serves one thread.
 */
public final class Directions {
  private final CubeMapping mapping;
  private final double[] uv = new double[2];
  private final double[] xyz = new double[3];

  /** The gnomonic coordinates (u, v) of each point of the row. */
  private double[] row = {};

  private Vector3 right = Vector3.ZERO;
  private Vector3 down = Vector3.ZERO;
  private Vector3 normal = Vector3.ZERO;

  public Directions(CubeMapping mapping) {
    this.mapping = mapping;
  }

  /** Takes so many points at texture coordinates (firstS + i · step, t). */
  public void findRow(Face face, double firstS, double step, double t, int count) {
    if (row.length < 2 * count) {
      row = new double[2 * count];
    }
    for (int i = 0; i < count; i++) {
      mapping.inverse(firstS + i * step, t, uv);
      row[2 * i] = uv[0];
      row[2 * i + 1] = uv[1];
    }
    right = axis(face, 1, 0, 0);
    down = axis(face, 0, 1, 0);
    normal = axis(face, 0, 0, 1);
  }

  private Vector3 axis(Face face, double u, double v, double depth) {
    face.direction(u, v, depth, xyz);
    return Vector3.along(xyz);
  }

  /** The direction of a point of the row, which is no unit vector. */
  public Vector3 at(int i) {
    return normal.plus(right.times(row[2 * i])).plus(down.times(row[2 * i + 1]));
  }
}

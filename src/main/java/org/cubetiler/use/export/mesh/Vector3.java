package org.cubetiler.use.export.mesh;

import java.io.Serializable;
import java.util.List;

/**
 * A point or a direction in the body's frame: x towards longitude 0, y to 90° east, z to the north
 * pole.
 */
public record Vector3(double x, double y, double z) implements Serializable {
  public static final Vector3 ZERO = new Vector3(0, 0, 0);

  public static final List<Vector3> AXES =
      List.of(new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1));

  /** The unit vector of a direction in the cube's axes. */
  public static Vector3 along(double[] cube) {
    return new Vector3(cube[2], cube[0], cube[1]).unit();
  }

  public Vector3 plus(Vector3 other) {
    return new Vector3(x + other.x, y + other.y, z + other.z);
  }

  public Vector3 minus(Vector3 other) {
    return new Vector3(x - other.x, y - other.y, z - other.z);
  }

  public Vector3 times(double factor) {
    return new Vector3(x * factor, y * factor, z * factor);
  }

  public double dot(Vector3 other) {
    return x * other.x + y * other.y + z * other.z;
  }

  public Vector3 cross(Vector3 other) {
    return new Vector3(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  public double length() {
    return Math.sqrt(dot(this));
  }

  public Vector3 unit() {
    return times(1 / length());
  }

  /** This vector in glTF's axes, which 3D Tiles turns from y-up to z-up. */
  public double[] yUp() {
    return new double[] {yUp(0), yUp(1), yUp(2)};
  }

  public double yUp(int axis) {
    return axis == 0 ? x : axis == 1 ? z : -y;
  }

  /** The nearest point of a lattice. */
  public Vector3 roundedTo(double step) {
    double perStep = 1 / step;
    return new Vector3(
        Math.rint(x * perStep) * step,
        Math.rint(y * perStep) * step,
        Math.rint(z * perStep) * step);
  }

  /** The least and the greatest product of this vector with some points. */
  public double[] rangeOf(List<Vector3> points) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (Vector3 point : points) {
      double along = dot(point);
      least = along < least ? along : least;
      most = along > most ? along : most;
    }
    return new double[] {least, most};
  }
}

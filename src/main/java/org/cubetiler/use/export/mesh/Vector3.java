package org.cubetiler.use.export.mesh;

import java.io.Serializable;

/**
 * A point or a direction in the body's frame: x towards longitude 0, y to 90° east, z to the north
 * pole.
 */
public record Vector3(double x, double y, double z) implements Serializable {
  public static final Vector3 ZERO = new Vector3(0, 0, 0);

  /** The unit vector of a direction in the cube's axes. */
  public static Vector3 along(double[] cube) {
    return new Vector3(cube[2], cube[0], cube[1]).unit();
  }

  public Vector3 plus(Vector3 other) {
    return new Vector3(x + other.x, y + other.y, z + other.z);
  }

  public Vector3 minus(Vector3 other) {
    return plus(other.times(-1));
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
    return new double[] {x, z, -y};
  }

  /** The nearest point of a lattice. */
  public Vector3 roundedTo(double step) {
    return new Vector3(
        Math.rint(x / step) * step, Math.rint(y / step) * step, Math.rint(z / step) * step);
  }
}

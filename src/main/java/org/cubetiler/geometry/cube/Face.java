package org.cubetiler.geometry.cube;

import java.util.Arrays;
import java.util.Locale;

/** The six faces, in the order and orientation of OpenGL, Direct3D and Vulkan. */
public enum Face {
  PX(Axis.X, Axis.MINUS_Z, Axis.MINUS_Y),
  NX(Axis.MINUS_X, Axis.Z, Axis.MINUS_Y),
  PY(Axis.Y, Axis.X, Axis.Z),
  NY(Axis.MINUS_Y, Axis.X, Axis.MINUS_Z),
  PZ(Axis.Z, Axis.X, Axis.MINUS_Y),
  NZ(Axis.MINUS_Z, Axis.MINUS_X, Axis.MINUS_Y);

  /** A signed coordinate axis. */
  enum Axis {
    X(0, 1),
    MINUS_X(0, -1),
    Y(1, 1),
    MINUS_Y(1, -1),
    Z(2, 1),
    MINUS_Z(2, -1);

    final int index;
    final int sign;

    Axis(int index, int sign) {
      this.index = index;
      this.sign = sign;
    }

    double component(double[] vector) {
      return sign * vector[index];
    }
  }

  private static final Face[] ALL = values();

  private final Axis normal;
  private final Axis right;
  private final Axis down;

  Face(Axis normal, Axis right, Axis down) {
    this.normal = normal;
    this.right = right;
    this.down = down;
  }

  /** From 0 to 5, as graphics APIs number the faces. */
  public int index() {
    return 2 * normal.index + (normal.sign < 0 ? 1 : 0);
  }

  /** The name in paths and tables: {@code px}, {@code nx}, and so on. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Face labelled(String label) {
    return valueOf(label.toUpperCase(Locale.ROOT));
  }

  public static Face withIndex(int index) {
    return Arrays.stream(values()).filter(face -> face.index() == index).findFirst().orElseThrow();
  }

  public boolean isPolar() {
    return this == PY || this == NY;
  }

  public LonLat centre() {
    return new FacePoint(this, 0, 0).lonLat();
  }

  /** Writes u·right + v·down + depth·normal. Depth 1 gives the direction of (u, v). */
  public void direction(double u, double v, double depth, double[] xyz) {
    // Adding 0 turns -0 into 0, which keeps atan2 on one side of its cut.
    xyz[right.index] = right.sign * u + 0.0;
    xyz[down.index] = down.sign * v + 0.0;
    xyz[normal.index] = normal.sign * depth + 0.0;
  }

  /** The face that a direction points at; on an edge, the first of those that meet there. */
  public static Face under(double[] xyz) {
    Face best = PX;
    for (Face face : ALL) {
      if (face.depth(xyz) > best.depth(xyz)) {
        best = face;
      }
    }
    return best;
  }

  double depth(double[] xyz) {
    return normal.component(xyz);
  }

  double rightward(double[] xyz) {
    return right.component(xyz);
  }

  double downward(double[] xyz) {
    return down.component(xyz);
  }

  /** Counted from the left of the unfolded cross, which is four faces wide and three high. */
  public int columnInCross() {
    return switch (this) {
      case NX -> 0;
      case PY, PZ, NY -> 1;
      case PX -> 2;
      case NZ -> 3;
    };
  }

  public int rowInCross() {
    return this == PY ? 0 : this == NY ? 2 : 1;
  }
}

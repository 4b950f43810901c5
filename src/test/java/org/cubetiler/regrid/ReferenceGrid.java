package org.cubetiler.regrid;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;

/**
 * The models' grids from their own definitions, with none of the product's code. Here x points at
 * 0° E, y at 90° E and z at the north pole.
 */
record ReferenceGrid(boolean fv3, int side) {
  /** Each face's centre, and its directions of i and of j, as signed axes counted from 1. */
  private static final int[][] FV3_FACES = {
    {1, 2, 3}, {2, -1, 3}, {3, -1, -2}, {-1, -3, -2}, {-2, -3, 1}, {-3, 2, 1}
  };

  private static final int[][] NCAR_FACES = {
    {1, 2, 3}, {2, -1, 3}, {-1, -2, 3}, {-2, 1, 3}, {-3, 2, 1}, {3, 2, -1}
  };

  static ReferenceGrid of(String name) {
    return new ReferenceGrid(name.startsWith("C"), Integer.parseInt(name.replaceAll("\\D", "")));
  }

  int cells() {
    return 6 * side * side;
  }

  private int[] axes(int face) {
    return (fv3 ? FV3_FACES : NCAR_FACES)[face];
  }

  /** FV3 cuts a cube's edge, which lies √2 from the axis, into equal steps of latitude. */
  private double limit() {
    return fv3 ? Math.asin(1 / Math.sqrt(3)) : Math.PI / 4;
  }

  private double reach() {
    return fv3 ? Math.sqrt(2) : 1;
  }

  private double gnomonic(double index) {
    return reach() * Math.tan((2 * index / side - 1) * limit());
  }

  /** The longitude and latitude of a position counted in cells. */
  double[] place(int face, double i, double j) {
    double[] parts = {1, gnomonic(i), gnomonic(j)};
    double[] xyz = new double[3];
    for (int k = 0; k < 3; k++) {
      xyz[Math.abs(axes(face)[k]) - 1] = Integer.signum(axes(face)[k]) * parts[k];
    }
    return new double[] {
      (Math.toDegrees(Math.atan2(xyz[1], xyz[0])) + (fv3 ? 350 : 360)) % 360,
      Math.toDegrees(Math.atan2(xyz[2], Math.hypot(xyz[0], xyz[1])))
    };
  }

  /** A position within a cell, from 0 to 1 along i and j. */
  double[] placeIn(int cell, double di, double dj) {
    return place(cell / side / side, cell % side + di, cell / side % side + dj);
  }

  /** The corners are counted counter-clockwise. */
  double[] corner(int cell, int corner) {
    return placeIn(cell, (corner + 1) / 2 % 2, corner < 2 ? 0 : 1);
  }

  /** In steradians. */
  double area(int cell) {
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
      double a = gnomonic(cell % side + corner % 2);
      double b = gnomonic(cell / side % side + (corner < 2 ? 0 : 1));
      sum += (corner % 3 == 0 ? 1 : -1) * Math.atan(a * b / Math.sqrt(1 + a * a + b * b));
    }
    return sum;
  }

  int cellAt(double lon, double lat) {
    double east = Math.toRadians(lon + (fv3 ? 10 : 0));
    double north = Math.toRadians(lat);
    double[] xyz = {
      Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)
    };
    for (int face = 0; ; face++) {
      double[] parts =
          Arrays.stream(axes(face))
              .mapToDouble(axis -> Integer.signum(axis) * xyz[Math.abs(axis) - 1])
              .toArray();
      if (parts[0] >= Math.max(Math.abs(parts[1]), Math.abs(parts[2]))) {
        return (face * side + index(parts[2] / parts[0])) * side + index(parts[1] / parts[0]);
      }
    }
  }

  private int index(double gnomonic) {
    return Math.min(side - 1, (int) ((Math.atan(gnomonic / reach()) / limit() + 1) / 2 * side));
  }

  /**
   * The values of a function of longitude and latitude at the points of a fine lattice in a cell,
   * with their areas.
   */
  Samples sample(int cell, int points, DoubleBinaryOperator planet) {
    ReferenceGrid fine = new ReferenceGrid(fv3, side * points);
    Samples samples = new Samples();
    for (int j = 0; j < points; j++) {
      for (int i = 0; i < points; i++) {
        double[] place = placeIn(cell, (i + 0.5) / points, (j + 0.5) / points);
        samples.add(
            planet.applyAsDouble(place[0] > 180 ? place[0] - 360 : place[0], place[1]),
            fine.area((cell / side % side * points + j) * fine.side + cell % side * points + i));
      }
    }
    return samples;
  }

  /** Weighted sums of values, of which NaN is missing. */
  static final class Samples {
    final DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    private double all;
    private double valid;
    private double sum;
    private double squares;
    private double positive;

    void add(double value, double area) {
      all += area;
      if (!Double.isNaN(value)) {
        range.accept(value);
        valid += area;
        sum += area * value;
        squares += area * value * value;
        positive += value > 0 ? area : 0;
      }
    }

    double cover() {
      return valid / all;
    }

    double mean() {
      return sum / valid;
    }

    double variance() {
      return squares / valid - mean() * mean();
    }

    double aboveZero() {
      return positive / valid;
    }
  }

  /** Writes cdo's description of the grid. */
  Path describeTo(Path file) throws IOException {
    StringBuilder text =
        new StringBuilder("gridtype = unstructured\nnvertex = 4\ngridsize = " + cells());
    for (int axis = 0; axis < 2; axis++) {
      text.append("\n").append("xy".charAt(axis)).append("vals =");
      for (int cell = 0; cell < cells(); cell++) {
        text.append("\n").append(placeIn(cell, 0.5, 0.5)[axis]);
      }
      text.append("\n").append("xy".charAt(axis)).append("bounds =");
      for (int at = 0; at < 4 * cells(); at++) {
        text.append("\n").append(corner(at / 4, at % 4)[axis]);
      }
    }
    return Files.writeString(file, text.append("\n"));
  }
}

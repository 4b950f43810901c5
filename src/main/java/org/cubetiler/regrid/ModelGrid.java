package org.cubetiler.regrid;

import java.io.Serializable;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.FacePoint;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.mapping.Method;

/**
 * A model's cubed sphere, and which of our texels its cells are. Its faces count from 0 here, and
 * its cells as (i, j), with i running fastest.
 *
 * @param side the cells along a face's edge
 */
record ModelGrid(Family family, int side) implements Serializable {
  static final int FACES = 6;
  private static final int MIN_SIDE = 4;
  private static final int MAX_SIDE = 16_384;

  /** A face of {@link #cube} has at least so many texels a side, or its patches would be tiny. */
  private static final int MIN_TEXELS = 64;

  /** How the cells (i, j) of a model's face lie in ours, with i′ = side - 1 - i. */
  private enum Order {
    /** Column i and row j′. */
    UPRIGHT,
    /** Column j and row i. */
    TRANSPOSED,
    /** Column j′ and row i′. */
    REVERSED
  }

  private record Placement(Face face, Order order) {}

  enum Family {
    /** Equal steps along the cube's edges, as in FV3, UFS, GEOS and GCHP. */
    FV3("C", Math.sqrt(0.5), -10),
    /** Equal angles along a face's axes, as in CAM-SE, E3SM and TempestRemap. */
    EQUIANGULAR("ne", 1, 0);

    private final String prefix;
    private final double c;
    private final double turn;

    Family(String prefix, double c, double turn) {
      this.prefix = prefix;
      this.c = c;
      this.turn = turn;
    }
  }

  private static final List<Placement> FV3_FACES =
      List.of(
          new Placement(Face.PZ, Order.UPRIGHT),
          new Placement(Face.PX, Order.UPRIGHT),
          new Placement(Face.PY, Order.REVERSED),
          new Placement(Face.NZ, Order.TRANSPOSED),
          new Placement(Face.NX, Order.TRANSPOSED),
          new Placement(Face.NY, Order.UPRIGHT));

  private static final List<Face> EQUIANGULAR_FACES =
      List.of(Face.PZ, Face.PX, Face.NZ, Face.NX, Face.NY, Face.PY);

  /** Throws {@code IllegalArgumentException}, with the choices, for any other text. */
  static ModelGrid parse(String text) {
    Matcher name = Pattern.compile("(?i)(c|ne)([0-9]{1,9})").matcher(text.strip());
    if (!name.matches()) {
      throw new IllegalArgumentException(
          "give C<N> for FV3's grid, as in C96, or ne<N> for the equiangular one, as in ne30");
    }
    int side = Integer.parseInt(name.group(2));
    if (side < MIN_SIDE || side > MAX_SIDE) {
      throw new IllegalArgumentException("N must be from " + MIN_SIDE + " to " + MAX_SIDE);
    }
    return new ModelGrid(
        name.group(1).equalsIgnoreCase("c") ? Family.FV3 : Family.EQUIANGULAR, side);
  }

  long cells() {
    return (long) FACES * side * side;
  }

  /** The level of {@link #cube} whose texels are the cells: 0, or below. */
  int level() {
    int depth = 0;
    // No texel may hold a pole, as one would on a face with an odd side.
    while (side << depth < MIN_TEXELS || (side << depth) % 2 != 0) {
      depth++;
    }
    return -depth;
  }

  /** The cube on which the cells are measured. */
  CubeGrid cube() {
    return new CubeGrid(Method.parse("tangent").with(family.c), side << -level(), family.turn);
  }

  private Placement placementOf(int face) {
    return family == Family.FV3
        ? FV3_FACES.get(face)
        : new Placement(EQUIANGULAR_FACES.get(face), Order.UPRIGHT);
  }

  /** Our texel that is a cell. */
  Cell texelOf(int face, int i, int j) {
    Placement own = placementOf(face);
    int last = side - 1;
    return switch (own.order) {
      case UPRIGHT -> new Cell(own.face, i, last - j);
      case TRANSPOSED -> new Cell(own.face, j, i);
      case REVERSED -> new Cell(own.face, last - j, last - i);
    };
  }

  /** The texels of a strip. */
  TexelBox boxOf(Strip strip) {
    return TexelBox.spanning(
        level(),
        texelOf(strip.face(), 0, strip.firstRow()),
        texelOf(strip.face(), side - 1, strip.endRow() - 1));
  }

  /** For each texel of a box within a strip, the place of its cell among the strip's. */
  int[] placesIn(Strip strip, TexelBox box) {
    Order order = placementOf(strip.face()).order;
    int last = side - 1;
    int[] places = new int[box.area()];
    for (int texel = 0; texel < places.length; texel++) {
      int column = (int) box.column() + texel % box.width();
      int row = (int) box.row() + texel / box.width();
      places[texel] =
          switch (order) {
                case UPRIGHT -> (last - row) * side + column;
                case TRANSPOSED -> column * side + row;
                case REVERSED -> (last - column) * side + last - row;
              }
              - strip.firstRow() * side;
    }
    return places;
  }

  /** The direction, in the cube's frame, of gnomonic coordinates along a model's i and j. */
  double[] direction(int face, double alongI, double alongJ) {
    Placement own = placementOf(face);
    return (switch (own.order) {
          case UPRIGHT -> new FacePoint(own.face, alongI, -alongJ);
          case TRANSPOSED -> new FacePoint(own.face, alongJ, alongI);
          case REVERSED -> new FacePoint(own.face, -alongJ, -alongI);
        })
        .direction();
  }

  @Override
  public String toString() {
    return family.prefix + side;
  }
}

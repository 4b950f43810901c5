package org.cubetiler.regrid;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.mapping.SeparableMapping;
import org.jspecify.annotations.Nullable;

/** Where the cells of a strip lie, and how large they are. Longitudes are from 0° up to 360°. */
final class StripGeometry {
  /** An array that describes the cells. */
  enum Field {
    LON,
    LAT,
    /** The corners as a lattice, with one more column and row than the cells. */
    LATTICE_LON,
    LATTICE_LAT,
    /** Each cell's four corners, counter-clockwise. */
    CORNER_LON,
    CORNER_LAT,
    /** On a sphere of the given radius. */
    AREA,
    /** 1 for each cell. */
    MASK
  }

  private static final class Places {
    final double[] lons;
    final double[] lats;

    Places(int count) {
      lons = new double[count];
      lats = new double[count];
    }
  }

  private interface Directions {
    double[] at(int i, int j);
  }

  private final ModelGrid grid;
  private final CubeGrid cube;
  private final Strip strip;
  private final int side;

  /** The gnomonic coordinates of the cells' edges and middles, by turns. */
  private final double[] halves;

  private @Nullable Places centres;
  private @Nullable Places lattice;

  StripGeometry(ModelGrid grid, Strip strip) {
    this.grid = grid;
    this.cube = grid.cube();
    this.strip = strip;
    this.side = grid.side();
    SeparableMapping mapping = (SeparableMapping) cube.mapping();
    this.halves =
        IntStream.rangeClosed(-side, side)
            .mapToDouble(half -> mapping.inverse((double) half / side))
            .toArray();
  }

  double[] of(Field field, double radius) {
    return switch (field) {
      case LON -> centres().lons;
      case LAT -> centres().lats;
      case LATTICE_LON -> ownRowsOf(lattice().lons);
      case LATTICE_LAT -> ownRowsOf(lattice().lats);
      case CORNER_LON -> cornersOf(lattice().lons);
      case CORNER_LAT -> cornersOf(lattice().lats);
      case AREA -> areas(radius);
      case MASK -> DoubleStream.generate(() -> 1).limit((long) side * strip.rows()).toArray();
    };
  }

  private Places centres() {
    centres = centres == null ? placesOf(side, strip.rows(), this::centre) : centres;
    return centres;
  }

  private Places lattice() {
    lattice = lattice == null ? placesOf(side + 1, strip.rows() + 1, this::corner) : lattice;
    return lattice;
  }

  private double[] corner(int i, int j) {
    return grid.direction(strip.face(), halves[2 * i], halves[2 * j]);
  }

  /** FV3 takes the mean of a cell's corners as its centre, and NCAR's tools its middle angles. */
  double[] centre(int i, int j) {
    if (grid.family() == ModelGrid.Family.EQUIANGULAR) {
      return grid.direction(strip.face(), halves[2 * i + 1], halves[2 * j + 1]);
    }
    double alongI = 0;
    double alongJ = 0;
    double depth = 0;
    for (int corner = 0; corner < 4; corner++) {
      double a = halves[2 * (i + corner % 2)];
      double b = halves[2 * (j + corner / 2)];
      double perLength = 1 / Math.sqrt(1 + a * a + b * b);
      alongI += a * perLength;
      alongJ += b * perLength;
      depth += perLength;
    }
    return grid.direction(strip.face(), alongI / depth, alongJ / depth);
  }

  private Places placesOf(int columns, int rows, Directions directions) {
    Places places = new Places(columns * rows);
    for (int at = 0; at < columns * rows; at++) {
      LonLat place = cube.placeOf(directions.at(at % columns, strip.firstRow() + at / columns));
      double east = place.lon() < 0 ? place.lon() + 360 : place.lon();
      places.lons[at] = east < 360 ? east : 0;
      places.lats[at] = place.lat();
    }
    return places;
  }

  /** The lattice's last row belongs to the next strip, if there is one. */
  private double[] ownRowsOf(double[] points) {
    return strip.endRow() == side ? points : Arrays.copyOf(points, (side + 1) * strip.rows());
  }

  private double[] cornersOf(double[] points) {
    int[] around = {0, 1, side + 2, side + 1};
    double[] corners = new double[4 * side * strip.rows()];
    Arrays.setAll(corners, at -> points[at / 4 + at / 4 / side + around[at % 4]]);
    return corners;
  }

  /** A face's areas are the same in whichever order its cells are counted. */
  private double[] areas(double radius) {
    double[] areas =
        new SolidAngles(new CubeGrid(cube.method(), side))
            .of(new TexelBox(Face.PZ, 0, 0, strip.firstRow(), side, strip.rows()));
    Arrays.setAll(areas, cell -> areas[cell] * radius * radius);
    return areas;
  }
}

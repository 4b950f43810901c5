package org.cubetiler.tiling.resample;

import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.input.crs.ProjectedGrid;

/** Finds exactly where a point of one level lies in the source. This is the slow way. */
abstract class Probe {
  /** The position in source pixels. */
  static final int X = 0;

  static final int Y = 1;

  /** With {@code OUTLINES}: see {@link #areaCoordinate}. */
  static final int AREA_Y = 2;

  /** With {@code FOOTPRINTS}: where to centre a kernel so that its centroid lies at Y. */
  static final int KERNEL_Y = 2;

  /** With {@code FOOTPRINTS}: the texel's size along each axis, in source pixels. */
  static final int SIZE_X = 3;

  static final int SIZE_Y = 4;

  static final int MAX_FIELDS = 5;

  /** What a kernel needs to know of each texel. */
  enum Detail {
    CENTRES(2),
    FOOTPRINTS(5),
    OUTLINES(3),
    /**
     * Outlines that enclose the texel's true area, so that even a small file keeps its integral to
     * 1e-6.
     */
    TRUE_OUTLINES(3);

    final int fields;

    Detail(int fields) {
      this.fields = fields;
    }

    boolean hasOutlines() {
      return this == OUTLINES || this == TRUE_OUTLINES;
    }
  }

  /** A fifth of the 0.01 pixel that is promised: the error is checked at only nine points. */
  private static final double TOLERANCE = 0.002;

  /** By this factor the tolerance is smaller for {@link Detail#TRUE_OUTLINES}. */
  static final double STRICTER = 16;

  final CubeGrid cube;
  final Detail detail;
  final int level;

  /** The error that positions may have, as an angle in radians. */
  final double tolerance;

  /** A typical texel's side, in radians. */
  final double texelAngle;

  final double[] uv = new double[2];
  final double[] jacobian = new double[4];
  final double[] xyz = new double[3];
  final double[] step = new double[3];

  static Probe of(CubeGrid cube, int level, PixelGrid source, Detail detail) {
    return source instanceof Grid degrees
        ? new EquirectangularProbe(cube, level, degrees, detail)
        : new ProjectedProbe(cube, level, (ProjectedGrid) source, detail);
  }

  /** {@code pixelAngle} is what {@link #error} gives for a pixel, at least. */
  Probe(CubeGrid cube, int level, Detail detail, double pixelAngle) {
    this.cube = cube;
    this.level = level;
    this.detail = detail;
    double side = (double) cube.texelsPerSide(level);
    this.texelAngle = Math.sqrt(4 * Math.PI / 6) / side;
    // An outline's error moves area between texels, which matters more the fewer they are.
    double shareOfTexel = detail.hasOutlines() ? Math.min(1e-3, 1e-6 * side) : TOLERANCE;
    this.tolerance =
        Math.min(TOLERANCE * pixelAngle, shareOfTexel * texelAngle)
            / (detail == Detail.TRUE_OUTLINES ? STRICTER : 1);
  }

  /** The source's own longitude near a box, about which a patch is kept continuous. */
  abstract double referenceLon(TexelBox box);

  /** Writes the fields of a position that is counted in texels from the face's top left corner. */
  abstract void evaluate(
      Face face, double column, double row, double referenceLon, double[] fields);

  /** A coordinate that grows with y, and in which a texel's pixels are weighed. */
  abstract double areaCoordinate(Face face, double y);

  /** The steradians of a pixel's width times a unit of that coordinate. */
  abstract double unitArea();

  /** The angle, in radians, between two evaluations of one point. */
  abstract double error(double[] exact, double[] other);

  /**
   * Whether the texels of a box lie at opposite edges of the source, with no way from one to the
   * other.
   */
  abstract boolean crossesCut(TexelBox box);

  /** The meridian of a {@link #referenceLon}, as the source's other edge counts it. */
  double lonBeyondCut(double referenceLon) {
    return referenceLon;
  }

  /** Whether a pole is a line of the source. */
  abstract boolean spreadsPoles();

  final boolean isPole(Face face, double column, double row) {
    return spreadsPoles() && face.isPolar() && column == row && cube.coordinate(level, column) == 0;
  }
}

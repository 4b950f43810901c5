package org.cubetiler.tiling.composite;

import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;

/** A disc on the unit sphere: its centre, and its radius as a chord. */
record Cap(double x, double y, double z, double radius) {
  /** A cap that holds a box of texels, whose edges may bulge a little past its corners. */
  static Cap around(CubeGrid grid, TexelBox box) {
    double[] centre = direction(grid, box, box.width() / 2.0, box.height() / 2.0);
    Cap point = new Cap(centre[0], centre[1], centre[2], 0);
    double radius = 0;
    for (int corner = 0; corner < 4; corner++) {
      double[] at = direction(grid, box, corner % 2 * box.width(), corner < 2 ? 0 : box.height());
      radius = Math.max(radius, point.chordTo(at[0], at[1], at[2]));
    }
    return new Cap(centre[0], centre[1], centre[2], 1.1 * radius);
  }

  /** The unit vector of a position that is counted in texels from a box's top left corner. */
  static double[] direction(CubeGrid grid, TexelBox box, double across, double down) {
    return grid.pointAt(box.face(), box.level(), box.column() + across, box.row() + down)
        .unitDirection();
  }

  double chordTo(double otherX, double otherY, double otherZ) {
    return Math.sqrt(
        (x - otherX) * (x - otherX) + (y - otherY) * (y - otherY) + (z - otherZ) * (z - otherZ));
  }

  /** The least distance between their points, which is negative if they overlap. */
  double gapTo(Cap other) {
    return chordTo(other.x, other.y, other.z) - radius - other.radius;
  }
}

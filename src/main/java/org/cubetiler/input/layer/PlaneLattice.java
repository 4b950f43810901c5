package org.cubetiler.input.layer;

import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.input.crs.ProjectedGrid;

/** The lattice of a projected file. */
final class PlaneLattice extends Lattice {
  /**
   * The widest span of a sheet, in radians of the projection's own longitude. Files further apart
   * may lie on both sides of its cut.
   */
  private static final double MAX_APART = 1.5;

  private final ProjectedGrid origin;

  /** The files' union, in the origin's pixels. */
  private PixelBox spanned;

  PlaneLattice(ProjectedGrid origin) {
    this.origin = origin;
    this.spanned = origin.box();
  }

  /** The position of one grid's point in the pixels of another. */
  private static double[] position(ProjectedGrid of, int column, int row, ProjectedGrid in) {
    double[] point = {of.transform().xAt(column, row), of.transform().yAt(column, row)};
    in.transform().invert(point);
    return point;
  }

  /** Where a grid lies in another that it lines up with. */
  static PixelBox boxOf(ProjectedGrid grid, ProjectedGrid in) {
    double[] corner = position(grid, 0, 0, in);
    return grid.box().moved(Math.round(corner[0]), Math.round(corner[1]));
  }

  @Override
  boolean tryAdding(PixelGrid grid) {
    if (!(grid instanceof ProjectedGrid own)
        || !own.projection().definition().equals(origin.projection().definition())) {
      return false;
    }
    PixelBox box = boxOf(own, origin);
    PixelBox union = spanned.union(box);
    for (int corner = 0; corner < 4; corner++) {
      int column = corner % 2 * own.width();
      int row = corner / 2 * own.height();
      double[] position = position(own, column, row, origin);
      if (!isAt(position[0], box.x() + column) || !isAt(position[1], box.y() + row)) {
        return false;
      }
    }
    boolean fits =
        Math.max(union.width(), union.height()) <= Grid.MAX_SIDE
            && (!own.projection().projector().hasCut()
                || Math.abs(own.middleLon() - origin.middleLon()) < MAX_APART);
    spanned = fits ? union : spanned;
    return fits;
  }

  @Override
  PixelGrid span() {
    return ProjectedGrid.of(
        (int) spanned.width(),
        (int) spanned.height(),
        origin.projection(),
        origin.transform().from((double) spanned.x(), (double) spanned.y()));
  }
}

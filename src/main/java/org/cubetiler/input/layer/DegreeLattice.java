package org.cubetiler.input.layer;

import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;

/** The lattice of an equirectangular file. */
final class DegreeLattice extends Lattice {
  private static final int PHASE_BITS = 20;

  private final Grid origin;

  /** Whether a turn is a whole number of pixels, and few enough for one grid. */
  private final boolean closed;

  /** The files' union, in the origin's pixels. */
  private PixelBox spanned;

  DegreeLattice(Grid own) {
    double columns = Math.rint(own.pixelsPerTurn());
    closed =
        Math.abs(own.pixelsPerTurn() - columns) < Grid.SAME_POSITION
            && Math.max(columns, 180 / own.latStep()) < Grid.MAX_SIDE;
    origin =
        new Grid(
            own.width(),
            own.height(),
            own.west(),
            own.north(),
            closed ? 360 / columns : own.lonStep(),
            own.latStep());
    spanned = own.box();
  }

  @Override
  boolean tryAdding(PixelGrid grid) {
    if (!(grid instanceof Grid own)) {
      return false;
    }
    double west = LonLat.unwrap(own.west(), origin.west());
    PixelBox box = own.box().moved(Math.round(origin.x(west)), Math.round(origin.y(own.north())));
    PixelBox union = spanned.union(box);
    boolean aligned =
        isAt(origin.x(west), box.x())
            && isAt(origin.x(west + own.width() * own.lonStep()), box.endX())
            && isAt(origin.y(own.north()), box.y())
            && isAt(origin.y(own.lat(own.height())), box.endY());
    // Pixels that do not divide a turn line up in one turn only, so the sheet must not meet itself.
    boolean fits =
        closed
            || (Math.max(union.width(), union.height()) <= Grid.MAX_SIDE
                && union.width() * origin.lonStep() < 180);
    if (aligned && fits) {
      spanned = union;
    }
    return aligned && fits;
  }

  @Override
  Sheet joined() {
    Grid span = span();
    return new Sheet(files, span, anchored(span));
  }

  private Grid span() {
    double west = origin.lon((double) spanned.x());
    long columns = spanned.width();
    if (closed) {
      LonLatBox extent = Extents.around(files);
      west = origin.lon(Math.rint(origin.x(extent.west())));
      columns = Math.round(Math.min(360, extent.east() - extent.west()) / origin.lonStep());
    }
    return new Grid(
        (int) columns,
        (int) spanned.height(),
        west,
        origin.lat((double) spanned.y()),
        origin.lonStep(),
        origin.latStep());
  }

  /**
   * The same pixels, continued over the whole sphere from the antimeridian and the north pole. The
   * last bits of a position depend on where its grid starts, which then no longer follows the
   * files' extent. A grid that does not fit a turn a whole number of times stays as it is.
   */
  private static Grid anchored(Grid grid) {
    double columns = Math.rint(grid.pixelsPerTurn());
    double north = 90 + phase(grid.y(90), PHASE_BITS) * grid.latStep();
    double rows = Math.ceil((north + 90) / grid.latStep() - Grid.SAME_POSITION);
    boolean fits =
        Math.abs(grid.pixelsPerTurn() - columns) < Grid.SAME_POSITION
            && Math.max(columns, rows) <= Grid.MAX_SIDE
            && grid.y(north) < 0.5
            && grid.y(north) + rows > grid.height() - 0.5;
    double lonStep = 360 / columns;
    double west = -180 - phase((-180 - grid.west()) / lonStep, PHASE_BITS) * lonStep;
    return fits ? new Grid((int) columns, (int) rows, west, north, lonStep, grid.latStep()) : grid;
  }
}

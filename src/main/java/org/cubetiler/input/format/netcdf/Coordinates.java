package org.cubetiler.input.format.netcdf;

import java.io.IOException;
import java.util.Arrays;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.crs.ShiftChoice;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.Systems;
import org.jspecify.annotations.Nullable;

/** Where a variable's two axes and its grid mapping put it. */
record Coordinates(Opening opening, Axis east, Axis north, @Nullable Variable mapping) {
  /** Pixels by which a coordinate may be moved to make a grid regular. */
  private static final double MAX_MOVE = 0.01;

  Georeference read() throws IOException {
    GridMapping system = new GridMapping(mapping, east, opening);
    Crs crs = Systems.choose(opening, system::read);
    boolean degrees =
        east.length().isEmpty() && !crs.hasPlaneOfMetres() && Math.abs(crs.xPerUnit()) == 1;
    if (degrees && east.units().isEmpty()) {
      opening.note("gives its axes no units, so they are taken as degrees");
    }
    if (crs.hasPlaneOfMetres() && east.length().isEmpty() && !east.units().isEmpty()) {
      throw new BadInputException("is projected, but its axes are in " + east.units());
    }
    // The axes' own units hold, and say which way longitude runs.
    Crs own =
        degrees
            ? crs.withSteps(1, 1)
            : crs.hasPlaneOfMetres() && east.length().isPresent()
                ? crs.withSteps(Math.signum(crs.xPerUnit()), Math.signum(crs.yPerUnit()))
                : crs;
    double[] across = east.centres(degrees);
    double[] down = north.centres(degrees);
    double dx = Axis.step(across);
    double dy = Axis.step(down);
    boolean point = Math.abs(Math.IEEEremainder(down[0] / dy, 1)) < 0.05;
    Georeference even =
        ShiftChoice.settle(
            own.place(new double[] {across[0] - dx / 2, dx, 0, down[0] - dy / 2, 0, dy}, point),
            across.length,
            down.length,
            opening::note);
    system.checkFalseOrigin(across[across.length / 2], down[down.length / 2]);
    east.requireEven(across);
    if (!degrees || even.projection() != null) {
      north.requireEven(down);
      return even;
    }
    return keepsCoordinates(even, across, down)
        ? even
        : even.withRows(Arrays.stream(down).boxed().toList());
  }

  /**
   * Whether the regular grid, which is stretched if it nearly spans the sphere, has each pixel
   * where the file does.
   */
  private boolean keepsCoordinates(Georeference even, double[] across, double[] down) {
    if (north.firstAstray(down, row -> down[0] + row * Axis.step(down), MAX_MOVE) >= 0) {
      return false;
    }
    Placement placement =
        Placement.of(even, new PixelBox(0, 0, across.length, down.length), note -> {});
    Grid grid = (Grid) placement.grid();
    double meridian = even.transform().xAt(0.5, 0) - across[0];
    return north.firstAstray(
                down,
                row -> grid.lat(placement.flipRows() ? down.length - row - 0.5 : row + 0.5),
                2 * MAX_MOVE)
            < 0
        && east.firstAstray(
                across,
                column ->
                    grid.lon(placement.flipColumns() ? across.length - column - 0.5 : column + 0.5)
                        - meridian,
                2 * MAX_MOVE)
            < 0;
  }
}

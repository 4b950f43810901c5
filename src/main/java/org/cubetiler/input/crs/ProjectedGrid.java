package org.cubetiler.input.crs;

import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.projection.Projector;
import org.jspecify.annotations.Nullable;

/**
 * A grid in a projection's plane, whose rows run as a map's do.
 *
 * @param middleLon the projection's own longitude in the middle of the grid, in radians; its cut
 *     lies opposite
 * @param leastStep degrees; no way across the grid is shorter than this for each pixel of its
 *     length
 */
public record ProjectedGrid(
    int width,
    int height,
    Projection projection,
    Affine transform,
    double middleLon,
    LonLatBox bounds,
    double finestStep,
    double widestStep,
    double leastStep)
    implements PixelGrid {
  /** Degrees. Over a larger area, the projection's scale may be far from that on the grid. */
  private static final double SMALL_AREA = 10;

  /** Refuses a grid that shows no place. */
  public static ProjectedGrid of(int width, int height, Projection projection, Affine transform) {
    GridSurvey survey =
        GridSurvey.of(projection.projector(), transform, new PixelBox(0, 0, width, height));
    double middleLon = survey.middleLon();
    GridSurvey.Steps steps = survey.steps();
    return new ProjectedGrid(
        width,
        height,
        projection,
        transform,
        middleLon,
        survey.extent(middleLon),
        steps.finest(),
        steps.widest(),
        steps.least());
  }

  @Override
  public LonLatBox extent(PixelBox pixels) {
    return pixels.equals(box())
        ? bounds
        : GridSurvey.of(projection.projector(), transform, pixels).extentWithin(bounds, middleLon);
  }

  @Override
  public boolean mayReach(PixelBox pixels, LonLatBox area) {
    double fromEquator = Math.min(90, Math.max(0, Math.max(area.south(), -area.north())));
    double radius =
        StrictMath.hypot(
            (area.north() - area.south()) / 2,
            (area.east() - area.west()) / 2 * StrictMath.cos(Math.toRadians(fromEquator)));
    if (radius > SMALL_AREA) {
      return true;
    }
    Projector projector = projection.projector();
    double[] point = new double[2];
    projector.anglesOf(
        new LonLat((area.west() + area.east()) / 2, (area.south() + area.north()) / 2).direction(),
        point);
    double fromCut = Math.PI - Math.abs(Projector.unwrap(point[0], middleLon) - middleLon);
    if (projector.hasCut() && Math.toDegrees(fromCut * StrictMath.cos(point[1])) <= 2 * radius) {
      return true;
    }
    projector.project(point, middleLon);
    transform.invert(point);
    double across = Math.max(0, Math.max(pixels.x() - point[0], point[0] - pixels.endX()));
    double down = Math.max(0, Math.max(pixels.y() - point[1], point[1] - pixels.endY()));
    return StrictMath.hypot(across, down) * leastStep <= radius;
  }

  /** Whether some of its pixels may show no place, as the corners of a world map do. */
  public boolean leavesMap() {
    return projection.projector().hasRim()
        && GridSurvey.of(projection.projector(), transform, box()).leavesMap();
  }

  @Override
  public boolean coversSphere() {
    return false;
  }

  @Override
  public @Nullable LonLat placeAt(double x, double y) {
    return projection.projector().placeAt(transform.xAt(x, y), transform.yAt(x, y));
  }

  @Override
  public double solidAngle(long column, long row) {
    return new GridSurvey(projection.projector(), transform, box(), 1)
        .pixelAt((double) column, (double) row, 1)
        .map(GridSurvey.Pixel::steradians)
        .orElse(0.0);
  }

  @Override
  public double density(double lat) {
    return StrictMath.cos(Math.toRadians(lat)) / (finestStep * widestStep);
  }
}

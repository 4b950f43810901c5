package org.cubetiler.input.crs.projection;

import static java.lang.StrictMath.asin;
import static java.lang.StrictMath.atan2;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.hypot;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.sinh;

/**
 * Hotine's projection: Mercator's, of Gauss's sphere, along a great circle through the origin.
 *
 * @param line the azimuth of that circle at the origin
 * @param grid the angle from the map's north to that circle
 * @param start the angle along the circle from where the map's coordinates begin to the origin
 */
record ObliqueMercator(ConformalSphere sphere, double scale, Tilt line, Tilt grid, double start)
    implements Formula {
  private static final Tilt EAST = new Tilt(1, 0);

  /** The Swiss and Hungarian grids, whose circle runs due east. */
  static ObliqueMercator swiss(ConformalSphere sphere, double scale) {
    return new ObliqueMercator(sphere, scale, EAST, EAST, 0);
  }

  /** With {@code fromEquator}, coordinates begin where the circle crosses the equator. */
  static ObliqueMercator of(
      ConformalSphere sphere, double scale, double azimuth, double gridAngle, boolean fromEquator) {
    // EPSG's formulae, and so PROJ, know the azimuth only by its sine.
    Tilt line = Tilt.of(asin(sin(azimuth)));
    double start = atan2(sphere.origin().sine(), sphere.origin().cosine() * line.cosine());
    return new ObliqueMercator(sphere, scale, line, Tilt.of(gridAngle), fromEquator ? start : 0);
  }

  @Override
  public void forward(double lon, double lat, double[] xy) {
    double[] seen = sphere.seen(lon, lat);
    double ahead = seen[0] * line.sine() + seen[1] * line.cosine();
    double right = seen[0] * line.cosine() - seen[1] * line.sine();
    double along = scale * sphere.radius() * (atan2(ahead, seen[2]) + start);
    double across =
        scale * sphere.radius() * Ellipsoid.asinh(right / Math.max(1e-9, hypot(ahead, seen[2])));
    xy[0] = along * grid.sine() + across * grid.cosine();
    xy[1] = along * grid.cosine() - across * grid.sine();
  }

  @Override
  public void inverse(double x, double y, double[] lonLat) {
    double along = (x * grid.sine() + y * grid.cosine()) / (scale * sphere.radius()) - start;
    double right = sinh((x * grid.cosine() - y * grid.sine()) / (scale * sphere.radius()));
    sphere.placeOf(
        sin(along) * line.sine() + right * line.cosine(),
        sin(along) * line.cosine() - right * line.sine(),
        cos(along),
        lonLat);
  }
}

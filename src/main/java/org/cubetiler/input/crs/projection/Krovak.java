package org.cubetiler.input.crs.projection;

import static java.lang.StrictMath.atan2;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.hypot;
import static java.lang.StrictMath.sin;

/**
 * The Czech and Slovak grid, with its axes to the east and north: a conformal cone on Gauss's
 * sphere, whose axis is tilted towards the origin.
 */
record Krovak(ConformalSphere sphere, LambertConformal cone) implements Formula {
  /**
   * @param tilt the angle between the cone's axis and the pole
   * @param parallel where the cone touches, as a latitude around its axis
   */
  static Krovak of(Ellipsoid figure, double originLat, double tilt, double parallel, double scale) {
    ConformalSphere gauss = ConformalSphere.ofGauss(figure, originLat);
    return new Krovak(
        new ConformalSphere(figure, gauss.radius(), gauss.stretch(), gauss.shift(), Tilt.of(-tilt)),
        new LambertConformal(
            new Ellipsoid(gauss.radius(), 0), Math.PI / 2, parallel, parallel, scale));
  }

  @Override
  public void forward(double lon, double lat, double[] xy) {
    double[] seen = sphere.seen(lon, lat);
    cone.forward(atan2(seen[0], seen[2]), atan2(seen[1], hypot(seen[0], seen[2])), xy);
  }

  @Override
  public void inverse(double x, double y, double[] lonLat) {
    cone.inverse(x, y, lonLat);
    double radius = cos(lonLat[1]);
    sphere.placeOf(radius * sin(lonLat[0]), sin(lonLat[1]), radius * cos(lonLat[0]), lonLat);
  }
}

package org.cubetiler.input.crs.projection;

import static java.lang.StrictMath.atan2;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.hypot;
import static java.lang.StrictMath.sin;

/** The projection that keeps each place's distance and direction from the origin. */
final class AzimuthalEquidistant extends GeodesicFormula {
  AzimuthalEquidistant(Ellipsoid figure, double originLat) {
    super(figure, originLat);
  }

  @Override
  double[] onSphere(double east, double north, double up) {
    double distance = atan2(hypot(east, north), up);
    double azimuth = atan2(east, north);
    return new double[] {distance * sin(azimuth), distance * cos(azimuth)};
  }

  @Override
  public void inverse(double x, double y, double[] lonLat) {
    lonLat[0] = 0;
    lonLat[1] = originLat;
    walk(lonLat, atan2(x, y), hypot(x, y));
  }
}

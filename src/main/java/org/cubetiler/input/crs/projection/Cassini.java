package org.cubetiler.input.crs.projection;

import static java.lang.StrictMath.atan2;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.hypot;

/**
 * The projection of Cassini and Soldner: so far along the meridian, and then so far at right
 * angles.
 */
final class Cassini extends GeodesicFormula {
  Cassini(Ellipsoid figure, double originLat) {
    super(figure, originLat);
  }

  @Override
  double[] onSphere(double east, double north, double up) {
    return new double[] {atan2(east, hypot(north, up)), atan2(north, up)};
  }

  @Override
  public void inverse(double x, double y, double[] lonLat) {
    lonLat[0] = 0;
    lonLat[1] = originLat;
    walk(lonLat, 0, y);
    // Beyond a pole, the map's right is the west.
    walk(lonLat, Math.copySign(Math.PI / 2, cos(lonLat[0])), x);
  }
}

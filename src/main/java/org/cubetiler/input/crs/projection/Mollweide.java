package org.cubetiler.input.crs.projection;

import static java.lang.StrictMath.asin;
import static java.lang.StrictMath.cbrt;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.sqrt;

/** Mollweide's projection. As in PROJ, it takes any figure for a sphere of the equator's radius. */
record Mollweide(double radius) implements Formula {
  private static final double ROOT_TWO = sqrt(2);

  @Override
  public void forward(double lon, double lat, double[] xy) {
    // Newton's method solves t - sin t = π(1 - sin lat), where t is 0 at the pole and π on the
    // equator.
    double half = sin(Math.PI / 4 - Math.abs(lat) / 2);
    double wanted = 2 * Math.PI * half * half;
    double t = cbrt(6 * wanted);
    for (int step = 0; step < 6 && t > 1e-3; step++) {
      t -= (t - sin(t) - wanted) / (1 - cos(t));
    }
    xy[0] = 2 * ROOT_TWO / Math.PI * radius * lon * sin(t / 2);
    xy[1] = Math.copySign(ROOT_TWO * radius * cos(t / 2), lat);
  }

  @Override
  public void inverse(double x, double y, double[] lonLat) {
    double angle = asin(y / (ROOT_TWO * radius));
    double lon = Math.PI * x / (2 * ROOT_TWO * radius * cos(angle));
    lonLat[0] = Math.abs(lon) <= Math.PI ? lon : Double.NaN;
    lonLat[1] = asin((2 * angle + sin(2 * angle)) / Math.PI);
  }
}

package org.cubetiler.input.crs.projection;

import static java.lang.StrictMath.atan2;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.hypot;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.sqrt;

/**
 * A projection whose coordinates are distances along geodesics. Its inverse is then a walk from the
 * origin. Its forward way corrects the formula for a sphere until that walk ends at the place.
 */
abstract class GeodesicFormula implements Formula {
  /** Each step gains a factor of about 1/e², apart from within 2° of the map's far end. */
  private static final int MAX_STEPS = 20;

  final Ellipsoid figure;
  final double originLat;
  final Tilt origin;

  GeodesicFormula(Ellipsoid figure, double originLat) {
    this.figure = figure;
    this.originLat = originLat;
    this.origin = Tilt.of(originLat);
  }

  /** Projects a point of the unit sphere, given along the origin's east, north and up. */
  abstract double[] onSphere(double east, double north, double up);

  private double[] onSphere(double lon, double lat) {
    double[] seen = origin.apply(lon, lat);
    return onSphere(seen[0], seen[1], seen[2]);
  }

  @Override
  public final void forward(double lon, double lat, double[] xy) {
    double[] wanted = onSphere(lon, lat);
    double[] reached = new double[2];
    xy[0] = figure.a() * wanted[0];
    xy[1] = figure.a() * wanted[1];
    double before = 0.1;
    for (int step = 0; step < MAX_STEPS && before > 1e-14; step++) {
      inverse(xy[0], xy[1], reached);
      double[] got = onSphere(reached[0], reached[1]);
      double error = hypot(wanted[0] - got[0], wanted[1] - got[1]);
      if (!(error < before)) {
        break;
      }
      xy[0] += figure.a() * (wanted[0] - got[0]);
      xy[1] += figure.a() * (wanted[1] - got[1]);
      before = error;
    }
  }

  @Override
  public final boolean hasCut() {
    return false;
  }

  /**
   * Moves a place along a geodesic, by Vincenty's series, which on the Earth errs by under 1 mm.
   */
  final void walk(double[] lonLat, double azimuth, double metres) {
    double ratio = sqrt(1 - figure.e() * figure.e());
    double flattening = 1 - ratio;
    Tilt reduced = Tilt.of(atan2(ratio * sin(lonLat[1]), cos(lonLat[1])));
    double first = atan2(reduced.sine(), reduced.cosine() * cos(azimuth));
    double atEquator = reduced.cosine() * sin(azimuth);
    double square = 1 - atEquator * atEquator;
    double u = square * figure.e() * figure.e() / (ratio * ratio);
    double a = 1 + u / 16384 * (4096 + u * (u * (320 - 175 * u) - 768));
    double b = u / 1024 * (256 + u * (u * (74 - 47 * u) - 128));
    double plain = metres / (figure.a() * ratio * a);
    double arc = plain;
    for (int step = 0; step < 6; step++) {
      double middle = cos(2 * first + arc);
      double sine = sin(arc);
      double third = b / 6 * middle * (4 * sine * sine - 3) * (4 * middle * middle - 3);
      arc = plain + b * sine * (middle + b / 4 * (cos(arc) * (2 * middle * middle - 1) - third));
    }
    double[] end = new double[2];
    reduced.undo(sin(arc) * sin(azimuth), sin(arc) * cos(azimuth), cos(arc), end);
    double middle = cos(2 * first + arc);
    double c = flattening / 16 * square * (4 + flattening * (4 - 3 * square));
    double length = arc + c * sin(arc) * (middle + c * cos(arc) * (2 * middle * middle - 1));
    lonLat[0] += end[0] - (1 - c) * flattening * atEquator * length;
    lonLat[1] = atan2(sin(end[1]), ratio * cos(end[1]));
  }
}

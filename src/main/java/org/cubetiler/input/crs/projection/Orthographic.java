package org.cubetiler.input.crs.projection;

import static java.lang.StrictMath.atan2;
import static java.lang.StrictMath.hypot;
import static java.lang.StrictMath.sqrt;

/** The ellipsoid as it is seen from far above the origin. */
final class Orthographic implements Formula {
  private final Ellipsoid figure;
  private final Tilt view;
  private final double[] origin;

  Orthographic(Ellipsoid figure, double originLat) {
    this.figure = figure;
    this.view = Tilt.of(originLat);
    this.origin = figure.pointAt(0, originLat);
  }

  @Override
  public void forward(double lon, double lat, double[] xy) {
    double[] point = figure.pointAt(lon, lat);
    // The far side is moved outside the disc, or it would get the near side's pixels.
    double outward = 1 - Math.min(0, view.apply(lon, lat)[2]) * 1e3;
    double north = view.cosine() * (point[2] - origin[2]) - view.sine() * (point[0] - origin[0]);
    double fromMiddle = Math.max(1e-9, hypot(point[1], north) / figure.a());
    double factor = outward == 1 ? 1 : Math.max(1, outward / fromMiddle);
    xy[0] = factor * point[1];
    xy[1] = factor * north;
  }

  /** Follows the line of sight through a point to where it first meets the figure. */
  @Override
  public void inverse(double x, double y, double[] lonLat) {
    double stretch = 1 / (1 - figure.e() * figure.e());
    double out = origin[0] - y * view.sine();
    double up = origin[2] + y * view.cosine();
    double square = view.cosine() * view.cosine() + stretch * view.sine() * view.sine();
    double half = out * view.cosine() + stretch * up * view.sine();
    double rest = out * out + x * x + stretch * up * up - figure.a() * figure.a();
    double height = (sqrt(half * half - square * rest) - half) / square;
    out += height * view.cosine();
    up += height * view.sine();
    lonLat[0] = atan2(x, out);
    lonLat[1] = atan2(stretch * up, hypot(x, out));
  }

  @Override
  public boolean hasCut() {
    return false;
  }
}

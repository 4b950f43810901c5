package org.cubetiler.use.export.mesh;

import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;

/** A body's ellipsoid, on which heights stand. */
public record Globe(Body body, Latitude latitude) {
  /** A geodetic {@code up} is the ellipsoid's normal; a planetocentric one is from its centre. */
  public Vector3 position(Vector3 up, double height) {
    double a = body.equatorialRadius();
    double b = body.polarRadius();
    Vector3 scaled = new Vector3(a * a * up.x(), a * a * up.y(), b * b * up.z());
    Vector3 surface =
        latitude == Latitude.PLANETOCENTRIC
            ? up.times(1 / new Vector3(up.x() / a, up.y() / a, up.z() / b).length())
            : scaled.times(1 / Math.sqrt(scaled.dot(up)));
    return surface.plus(up.times(height));
  }

  /** This globe's latitude of a geodetic one, in degrees. */
  public double fromGeodetic(double lat) {
    return withTangentTimes(lat, squash());
  }

  public double toGeodetic(double lat) {
    return withTangentTimes(lat, 1 / squash());
  }

  private double squash() {
    return latitude == Latitude.GEODETIC
        ? 1
        : Math.pow(body.polarRadius() / body.equatorialRadius(), 2);
  }

  private static double withTangentTimes(double lat, double factor) {
    return factor == 1 || Math.abs(lat) == 90
        ? lat
        : Math.toDegrees(Math.atan(factor * Math.tan(Math.toRadians(lat))));
  }
}

package org.cubetiler.use.export.mesh;

import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;

/** A body's ellipsoid, on which heights stand. */
public record Globe(Body body, Latitude latitude) {
  /**
   * A geodetic {@code up} is the ellipsoid's normal, and a planetocentric one is from its centre.
   * It may have any length.
   */
  public Vector3 position(Vector3 up, double height) {
    double a = body.equatorialRadius();
    double b = body.polarRadius();
    double equatorial = up.x() * up.x() + up.y() * up.y();
    boolean centric = latitude == Latitude.PLANETOCENTRIC;
    double perRoot =
        1
            / Math.sqrt(
                centric
                    ? b * b * equatorial + a * a * up.z() * up.z()
                    : a * a * equatorial + b * b * up.z() * up.z());
    double lift = height / Math.sqrt(equatorial + up.z() * up.z());
    double across = (centric ? a * b : a * a) * perRoot + lift;
    double along = (centric ? a * b : b * b) * perRoot + lift;
    return new Vector3(across * up.x(), across * up.y(), along * up.z());
  }

  /** This globe's latitude of a geodetic one, in degrees. */
  public double fromGeodetic(double lat) {
    return squash() == 1 || Math.abs(lat) == 90
        ? lat
        : Math.toDegrees(Math.atan(squash() * Math.tan(Math.toRadians(lat))));
  }

  /** What the tangent of a geodetic latitude is multiplied by, to give that of this globe's. */
  public double squash() {
    return latitude == Latitude.GEODETIC
        ? 1
        : Math.pow(body.polarRadius() / body.equatorialRadius(), 2);
  }
}

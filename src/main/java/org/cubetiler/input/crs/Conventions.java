package org.cubetiler.input.crs;

import org.cubetiler.input.crs.projection.Parameters;

/**
 * Where GeoTIFF, well-known text and CF differ from PROJ in the same way, in what a projection's
 * parameters mean.
 */
public final class Conventions {
  private Conventions() {}

  /** They give the latitude of true scale alone, whose sign tells the pole. */
  public static Parameters polarStereographic(Parameters found, double trueLatitude) {
    return found
        .only("(?!lat_1$).*")
        .set("lat_0", Math.copySign(90, trueLatitude))
        .set("lat_ts", trueLatitude);
  }

  /** Its standard parallel is that of true scale. */
  public static Parameters cylindrical(Parameters found) {
    Parameters kept = found.only("(?!lat_1$).*").set("lat_ts", found.number("lat_1", 0));
    // Programs disagree on what Mercator's origin means off the equator, so it is refused by this
    // name.
    return found.text("proj").equals("eqc")
            || found.number("lat_0", 0) == 0
            || found.number("lat_0", 0) == found.number("lat_1", 0)
        ? kept
        : kept.set("latitude_of_origin", found.text("lat_0"));
  }

  /** Without a standard parallel, the cone touches at the origin. */
  public static Parameters conic(Parameters found) {
    return found.has("lat_1") ? found : found.set("lat_1", found.number("lat_0", 0));
  }

  /** Hotine's oblique Mercator is the Swiss one if its line runs due east. */
  public static Parameters obliqueMercator(Parameters found) {
    double azimuth = found.number("alpha", 90);
    return Math.abs(azimuth - 90) + Math.abs(found.number("gamma", azimuth) - 90) < 1e-9
        ? found.only("(?!(alpha|gamma|no_uoff)$).*").set("proj", "somerc")
        : found.set("proj", "omerc").set("lonc", found.number("lon_0", 0));
  }
}

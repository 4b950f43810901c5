package org.cubetiler.input.format.planetary;

import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.input.crs.Conventions;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.ProjString;
import org.cubetiler.input.crs.projection.Parameters;

/**
 * A projection as PDS3 and ISIS3 labels give it. Angles are in degrees, with longitude counted
 * east.
 *
 * @param first the first standard parallel, or NaN
 * @param second the second, or NaN
 */
record LabelProjection(
    String name, double centreLon, double centreLat, double first, double second, double scale) {
  private static final Map<String, String> METHODS =
      Map.of(
          "(POLAR)?STEREOGRAPHIC",
          "stere",
          "SINUSOIDAL(EQUALAREA)?",
          "sinu",
          "MERCATOR",
          "merc",
          "TRANSVERSEMERCATOR",
          "tmerc",
          "LAMBERTCONFORMAL(CONIC)?",
          "lcc",
          "LAMBERTAZIMUTHALEQUALAREA",
          "laea",
          "ALBERS.*",
          "aea",
          "ORTHOGRAPHIC",
          "ortho",
          "MOLLWEIDE",
          "moll",
          "AZIMUTHALEQUIDISTANT",
          "aeqd");

  private static String plain(String name) {
    return name.toUpperCase(Locale.ROOT).replaceAll("[^A-Z]", "");
  }

  static boolean isEquirectangular(String name) {
    return plain(name).matches("SIMPLECYLINDRICAL|EQUIRECTANGULAR|EQUIDISTANTCYLINDRICAL");
  }

  /** Whether an equirectangular projection takes its centre as the standard parallel. */
  static boolean hasStandardParallel(String name) {
    return !plain(name).equals("SIMPLECYLINDRICAL");
  }

  boolean isPolar() {
    return plain(name).equals("POLARSTEREOGRAPHIC")
        || (plain(name).equals("STEREOGRAPHIC") && Math.abs(centreLat) == 90);
  }

  /**
   * ISIS projects the ellipsoid whatever the kind of latitude. A PDS product in planetocentric
   * latitude is drawn on a sphere, as GDAL reads it.
   */
  Crs toCrs(Body body, Latitude latitude, boolean isis, String file) {
    String method =
        METHODS.entrySet().stream()
            .filter(entry -> plain(name).matches(entry.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElseThrow(() -> Crs.unsupported("the projection " + name, file, body));
    boolean centric = latitude == Latitude.PLANETOCENTRIC;
    boolean sphere =
        method.matches("sinu|ortho|moll|aeqd")
            || (method.equals("stere") && !isPolar())
            || (centric && !isis);
    double a = sphere && isPolar() ? body.polarRadius() : body.equatorialRadius();
    double b = sphere ? a : body.polarRadius();
    DoubleUnaryOperator geodetic =
        lat ->
            !centric || a == b
                ? lat
                : Math.toDegrees(
                    StrictMath.atan2(
                        a * a * StrictMath.sin(Math.toRadians(lat)),
                        b * b * StrictMath.cos(Math.toRadians(lat))));
    Parameters own =
        new Parameters()
            .set("proj", method)
            .set("a", a)
            .set("b", b)
            .set("lon_0", centreLon)
            .set("k", scale);
    if (centric && a != b) {
      own.set("geoc", "");
    }
    if (method.matches("lcc|aea")) {
      own.set("lat_1", geodetic.applyAsDouble(first))
          .set("lat_2", geodetic.applyAsDouble(Double.isNaN(second) ? first : second));
    }
    if (isPolar() && centreLat == 0) {
      throw new BadInputException(
          "is "
              + name
              + ", but its centre's latitude does not say of which pole; give its system with"
              + " --crs");
    }
    own.set(method.equals("merc") ? "lat_ts" : "lat_0", geodetic.applyAsDouble(centreLat));
    return ProjString.toCrs(
        isPolar() ? Conventions.polarStereographic(own, geodetic.applyAsDouble(centreLat)) : own,
        "",
        file);
  }
}

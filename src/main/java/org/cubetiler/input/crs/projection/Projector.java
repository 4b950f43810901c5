package org.cubetiler.input.crs.projection;

import static java.lang.StrictMath.atan2;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.hypot;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.sqrt;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.geometry.cube.LonLat;
import org.jspecify.annotations.Nullable;

/**
 * The way between a pyramid's places and a projection's plane: a datum shift, the central meridian,
 * perhaps a rotated pole, and the formula. Between the last two lie the projection's <em>own
 * angles</em>, in radians. Any thread may use it.
 */
public final class Projector {
  /** The keys of a definition. */
  public static final String KEYS =
      "proj|a|b|lon_0|lat_0|lat_1|lat_2|lat_ts|k|alpha|gamma|no_uoff|o_lat_p|o_lon_p|towgs84|geoc";

  private static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry("longlat", "longitude and latitude"),
          Map.entry("ob_tran", "rotated pole"),
          Map.entry("merc", "Mercator"),
          Map.entry("tmerc", "transverse Mercator"),
          Map.entry("stere", "stereographic"),
          Map.entry("sterea", "oblique stereographic"),
          Map.entry("somerc", "Swiss oblique Mercator"),
          Map.entry("omerc", "oblique Mercator"),
          Map.entry("lcc", "Lambert conformal conic"),
          Map.entry("krovak", "Krovak"),
          Map.entry("aea", "Albers equal area"),
          Map.entry("laea", "Lambert azimuthal equal area"),
          Map.entry("cea", "cylindrical equal area"),
          Map.entry("sinu", "sinusoidal"),
          Map.entry("moll", "Mollweide"),
          Map.entry("ortho", "orthographic"),
          Map.entry("aeqd", "azimuthal equidistant"),
          Map.entry("cass", "Cassini"));
  private static final Map<String, Projector> KNOWN = new ConcurrentHashMap<>();

  private final String name;
  private final Ellipsoid figure;
  private final Formula formula;
  private final double meridian;
  private final @Nullable DatumShift shift;
  private final @Nullable Tilt rotation;
  private final double rotatedMeridian;

  /** The tangent of the pyramid's latitude over that of the geodetic one. */
  private final double latitudeRatio;

  public static boolean knows(String method) {
    return NAMES.containsKey(method);
  }

  public static Projector of(String definition) {
    return KNOWN.computeIfAbsent(definition, absent -> new Projector(Parameters.parse(definition)));
  }

  /** Refuses a definition that describes no projection. */
  public static void check(String definition) {
    of(definition);
  }

  private Projector(Parameters given) {
    String method = given.text("proj");
    figure = Ellipsoid.withRadii(given.number("a", 1), given.number("b", 1));
    formula = formulaOf(method, given, figure);
    name =
        formula instanceof PolarStereographic
            ? "polar stereographic"
            : NAMES.getOrDefault(method, method);
    meridian = Math.toRadians(given.number("lon_0", 0));
    shift = given.has("towgs84") ? new DatumShift(figure, given.numbers("towgs84")) : null;
    rotation =
        method.equals("ob_tran")
            ? Tilt.of(Math.PI / 2 - given.latitude("o_lat_p", Math.PI / 2))
            : null;
    rotatedMeridian = Math.toRadians(given.number("o_lon_p", 0));
    latitudeRatio = given.has("geoc") ? 1 - figure.e() * figure.e() : 1;
    double[] trial = new double[2];
    formula.forward(0.1, 0.5, trial);
    if (!(hypot(trial[0], trial[1]) < 1e6 * Math.max(1, figure.a()) && given.number("k", 1) > 0)) {
      throw new BadInputException(
          "has a " + name + " projection with impossible parameters: " + given);
    }
  }

  private static Formula formulaOf(String method, Parameters given, Ellipsoid figure) {
    double scale = given.number("k", 1);
    double origin = given.latitude("lat_0", 0);
    double first = given.latitude("lat_1", 0);
    double trueLat = given.latitude("lat_ts", 0);
    double onEquator = trueLat == 0 ? scale : figure.parallel(trueLat);
    double azimuth = Math.toRadians(given.number("alpha", 0));
    return switch (method) {
      case "longlat", "ob_tran" -> new Geographic();
      case "merc" -> new Mercator(figure, onEquator);
      case "cea" -> new CylindricalEqualArea(figure, onEquator);
      case "tmerc" -> new TransverseMercator(figure, origin, scale);
      case "stere", "sterea" ->
          Math.PI / 2 - Math.abs(origin) < 1e-10
              ? PolarStereographic.of(
                  figure, Math.signum(origin), given.latitude("lat_ts", origin), scale)
              : new ObliqueStereographic(
                  method.equals("stere")
                      ? ConformalSphere.plain(figure, origin)
                      : ConformalSphere.ofGauss(figure, origin),
                  scale);
      case "somerc" -> ObliqueMercator.swiss(ConformalSphere.ofGauss(figure, origin), scale);
      case "omerc" ->
          ObliqueMercator.of(
              ConformalSphere.ofGauss(figure, origin),
              scale,
              azimuth,
              Math.toRadians(given.number("gamma", given.number("alpha", 0))),
              given.has("no_uoff"));
      case "krovak" -> Krovak.of(figure, origin, azimuth, first, scale);
      case "lcc" ->
          new LambertConformal(
              figure,
              given.has("lat_2") ? origin : given.latitude("lat_0", first),
              first,
              given.latitude("lat_2", first),
              scale);
      case "aea" -> new Albers(figure, origin, first, given.latitude("lat_2", 0));
      case "laea" -> new LambertAzimuthal(figure, origin);
      case "sinu" -> new Sinusoidal(figure);
      case "moll" -> new Mollweide(figure.a());
      case "ortho" -> new Orthographic(figure, origin);
      case "aeqd" -> new AzimuthalEquidistant(figure, origin);
      case "cass" -> new Cassini(figure, origin);
      default -> throw new BadInputException("has the unknown projection '" + method + "'");
    };
  }

  public String name() {
    return name;
  }

  /** Whether its plane is in degrees, and not in metres. */
  public boolean isAngular() {
    return formula instanceof Geographic;
  }

  public boolean hasRotatedPole() {
    return rotation != null;
  }

  /** Whether a raster can reach beyond the edge of its map. */
  public boolean hasRim() {
    return !(formula instanceof TransverseMercator
        || formula instanceof PolarStereographic
        || formula instanceof Mercator
        || isAngular());
  }

  /** Whether an own longitude and the same a turn further are different points. */
  public boolean hasCut() {
    return formula.hasCut();
  }

  /** Writes the own angles of a direction of the cube, of any length. */
  public void anglesOf(double[] xyz, double[] angles) {
    angles[0] = atan2(xyz[0], xyz[2]);
    angles[1] = atan2(xyz[1], latitudeRatio * sqrt(xyz[0] * xyz[0] + xyz[2] * xyz[2]));
    if (shift != null) {
      shift.fromWgs84(angles);
    }
    angles[0] -= meridian;
    if (rotation != null) {
      rotation.apply(angles);
      angles[0] += rotatedMeridian;
    }
  }

  /** Replaces own angles by their point, in the turn that is nearest to an own longitude. */
  public void project(double[] point, double nearLon) {
    formula.forward(unwrap(point[0], nearLon), point[1], point);
  }

  public static double unwrap(double lon, double near) {
    return lon + 2 * Math.PI * Math.rint((near - lon) / (2 * Math.PI));
  }

  /** The own angles of a point; null if it shows no place. */
  public double @Nullable [] anglesAt(double x, double y) {
    double[] angles = new double[2];
    double[] back = new double[2];
    formula.inverse(x, y, angles);
    formula.forward(angles[0], angles[1], back);
    boolean inCone =
        !(formula instanceof LambertConformal || formula instanceof Albers)
            || Math.abs(angles[0]) <= Math.PI;
    boolean returns = hypot(back[0] - x, back[1] - y) <= 1e-6 * (isAngular() ? 1 : figure.a());
    return inCone && returns && Math.abs(angles[1]) <= Math.PI / 2 ? angles : null;
  }

  /** Null if the point shows no place. */
  public @Nullable LonLat placeAt(double x, double y) {
    double[] angles = anglesAt(x, y);
    if (angles == null) {
      return null;
    }
    if (rotation != null) {
      angles[0] -= rotatedMeridian;
      rotation.undo(angles);
    }
    angles[0] += meridian;
    if (shift != null) {
      shift.toWgs84(angles);
    }
    return new LonLat(
        Math.toDegrees(unwrap(angles[0], 0)),
        Math.toDegrees(atan2(latitudeRatio * sin(angles[1]), cos(angles[1]))));
  }
}

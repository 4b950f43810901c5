package org.cubetiler.input.format.geotiff;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.Conventions;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.ProjString;
import org.cubetiler.input.crs.Registry;
import org.cubetiler.input.crs.projection.Parameters;
import org.cubetiler.input.reader.Opening;
import org.jspecify.annotations.Nullable;

/** The coordinate system that a GeoTIFF's keys name, by a code or part by part. */
record GeoTiffSystem(GeoKeys keys, Opening opening) {
  private static final int PROJECTED = 1;
  private static final int GEOGRAPHIC = 2;
  private static final int GREENWICH = 8901;
  private static final int FROM_THE_EQUATOR = 3;
  private static final int SOUTH_ORIENTED = 27;
  private static final String ESRI_TEXT = "ESRI PE String = ";

  /** GDAL and ArcGIS write the name of a datum without a code into a citation. */
  private static final Pattern CITED_DATUM = Pattern.compile("(?:Datum|GCS Name) = ([^|\\n]+)");

  /** PROJ's name for each method's code. One that is not read has a name for the refusal. */
  private static final Map<Integer, String> METHODS =
      Map.ofEntries(
          Map.entry(1, "tmerc"),
          Map.entry(3, "omerc"),
          Map.entry(5, "omerc"),
          Map.entry(7, "merc"),
          Map.entry(8, "lcc"),
          Map.entry(9, "lcc"),
          Map.entry(10, "laea"),
          Map.entry(11, "aea"),
          Map.entry(12, "aeqd"),
          Map.entry(14, "stere"),
          Map.entry(15, "polar"),
          Map.entry(16, "sterea"),
          Map.entry(17, "eqc"),
          Map.entry(18, "cass"),
          Map.entry(21, "ortho"),
          Map.entry(23, "Robinson"),
          Map.entry(24, "sinu"),
          Map.entry(27, "tmerc"),
          Map.entry(28, "cea"),
          Map.entry(9815, "omerc"));

  /** Writers differ in which key they use for a parameter. The first that is there holds. */
  private static final Map<String, List<Integer>> PARAMETERS =
      Map.of(
          "lon_0",
          List.of(3095, 3084, 3088, 3080),
          "lat_0",
          List.of(3085, 3089, 3081),
          "lat_1",
          List.of(3078),
          "lat_2",
          List.of(3079),
          "x_0",
          List.of(3086, 3090, 3082),
          "y_0",
          List.of(3087, 3091, 3083),
          "k",
          List.of(3092, 3093),
          "alpha",
          List.of(3094),
          "gamma",
          List.of(3096));

  boolean isProjected() {
    int model = keys.code(GeoKeys.MODEL_TYPE);
    return model == PROJECTED
        || (model != GEOGRAPHIC
            && (keys.has(GeoKeys.PROJECTED_CRS)
                || keys.has(GeoKeys.PROJECTION_METHOD)
                || !keys.text(GeoKeys.PROJECTED_CITATION).isEmpty()));
  }

  /** Null if the keys name none. */
  @Nullable Crs read() {
    if (isProjected()) {
      return keys.isRegistered(GeoKeys.PROJECTED_CRS)
          ? registered(keys.code(GeoKeys.PROJECTED_CRS))
          : projected();
    }
    Parameters datum = datum();
    if (!datum.has("a")) {
      return keys.code(GeoKeys.MODEL_TYPE) == GEOGRAPHIC
          ? Crs.geographic(null, units().degreesPerUnit(), datum.number("pm", 0))
          : null;
    }
    Crs crs =
        ProjString.toCrs(datum.set("proj", "longlat"), "", opening.location())
            .withSteps(units().degreesPerUnit(), units().degreesPerUnit());
    return keys.has(GeoKeys.SEMI_MAJOR_AXIS)
        ? crs
        : crs.on(isOnEarth() ? Body.EARTH : opening.options().body());
  }

  private Crs registered(int code) {
    Optional<Parameters> found =
        Registry.parameters("EPSG:" + code).filter(each -> !each.text("proj").equals("eqc"));
    if (found.isEmpty()) {
      boolean spelledOut =
          keys.has(GeoKeys.PROJECTION_METHOD) && keys.code(GeoKeys.PROJECTION_METHOD) != 17;
      return spelledOut || esriText().isPresent()
          ? projected()
          : Registry.system("EPSG:" + code, opening.location());
    }
    Parameters all = found.get();
    if (keys.has(GeoKeys.TO_WGS84)) {
      all.set("towgs84", keys.text(GeoKeys.TO_WGS84));
    }
    return ProjString.toCrs(
        (keys.has(GeoKeys.LINEAR_UNITS) && keys.has(GeoKeys.LINEAR_UNIT_SIZE))
                || units().planeUnit().isPresent()
            ? all.set("to_meter", units().metresPerUnit())
            : all,
        all.text("title"),
        opening.location());
  }

  private Optional<String> esriText() {
    return Stream.of(GeoKeys.PROJECTED_CITATION, GeoKeys.CITATION)
        .map(keys::text)
        .filter(text -> text.contains(ESRI_TEXT))
        .map(text -> text.substring(text.indexOf(ESRI_TEXT) + ESRI_TEXT.length()))
        .findFirst();
  }

  private Crs projected() {
    Parameters datum = datum();
    Parameters own = parameters();
    if (own == null && esriText().isPresent()) {
      return Crs.parse(esriText().get(), opening.location());
    }
    if (own == null) {
      String citation =
          (keys.text(GeoKeys.PROJECTED_CITATION) + " " + keys.text(GeoKeys.CITATION)).strip();
      String name =
          METHODS.getOrDefault(
              keys.code(GeoKeys.PROJECTION_METHOD),
              citation.isEmpty() ? "without a name" : citation);
      throw Crs.unsupported(
          "the projection " + name,
          opening.location(),
          datum.has("a") ? Body.withRadii(datum.number("a", 0), datum.number("b", 0)) : null);
    }
    if (units().degreesPerUnit() != 1 && !own.text("proj").equals("eqc")) {
      throw Crs.unsupported(
          "a projection whose angles programs read as degrees or as another unit",
          opening.location(),
          null);
    }
    if (!datum.has("a")) {
      throw new BadInputException(
          "is projected, but gives no radius; give it with --body, or the whole system with --crs");
    }
    // Web Mercator has no code of its own among the methods.
    boolean web = esriText().filter(text -> text.contains("Mercator_Auxiliary_Sphere")).isPresent();
    return ProjString.toCrs(
        (web ? own.set("proj", "webmerc") : own)
            .complete(datum)
            .set("to_meter", units().metresPerUnit()),
        "",
        opening.location());
  }

  /** Null for a method that is not read. */
  private @Nullable Parameters parameters() {
    int zone = keys.code(GeoKeys.PROJECTION) - 16000;
    if (zone > 0 && zone <= 160 && zone % 100 >= 1 && zone % 100 <= 60) {
      return Parameters.parse("proj=utm zone=" + zone % 100 + (zone > 100 ? " south" : ""));
    }
    String method = METHODS.getOrDefault(keys.code(GeoKeys.PROJECTION_METHOD), "");
    if (!method.matches("[a-z]+")) {
      return null;
    }
    Parameters own = new Parameters().set("proj", method);
    PARAMETERS.forEach(
        (name, candidates) ->
            candidates.stream()
                .filter(keys::has)
                .findFirst()
                .ifPresent(
                    key ->
                        own.set(
                            name,
                            keys.number(key, 0)
                                * (name.matches("[xy]_0") ? units().metresPerUnit() : 1))));
    return switch (method) {
      case "polar" ->
          Conventions.polarStereographic(own.set("proj", "stere"), own.number("lat_0", 90));
      case "eqc", "merc", "cea" -> Conventions.cylindrical(own);
      case "tmerc" ->
          keys.code(GeoKeys.PROJECTION_METHOD) == SOUTH_ORIENTED ? own.set("axis", "wsu") : own;
      case "lcc" -> Conventions.conic(own);
      case "omerc" ->
          Conventions.obliqueMercator(
              keys.code(GeoKeys.PROJECTION_METHOD) == FROM_THE_EQUATOR
                  ? own.set("no_uoff", "")
                  : own);
      default -> own;
    };
  }

  /** The EPSG registry covers the Earth alone. */
  private boolean isOnEarth() {
    return IntStream.of(GeoKeys.GEOGRAPHIC_CRS, GeoKeys.DATUM, GeoKeys.ELLIPSOID)
        .anyMatch(keys::isRegistered);
  }

  /** The figure, prime meridian and shift, as far as they are known. */
  private Parameters datum() {
    Parameters own = new Parameters();
    if (keys.has(GeoKeys.SEMI_MAJOR_AXIS)) {
      double major = keys.number(GeoKeys.SEMI_MAJOR_AXIS, 0);
      own.complete(
          figure(
              keys.has(GeoKeys.SEMI_MINOR_AXIS)
                  ? Body.withRadii(major, keys.number(GeoKeys.SEMI_MINOR_AXIS, 0))
                  : Body.withFlattening(major, keys.number(GeoKeys.INVERSE_FLATTENING, 0))));
    }
    if (keys.has(GeoKeys.PRIME_MERIDIAN_LONGITUDE)) {
      own.set("pm", keys.number(GeoKeys.PRIME_MERIDIAN_LONGITUDE, 0) * units().degreesPerUnit());
    }
    if (keys.has(GeoKeys.TO_WGS84)) {
      own.set("towgs84", keys.text(GeoKeys.TO_WGS84));
    }
    own.complete(registeredDatum(own));
    if (!own.has("pm")
        && keys.isRegistered(GeoKeys.PRIME_MERIDIAN)
        && keys.code(GeoKeys.PRIME_MERIDIAN) != GREENWICH) {
      throw Crs.unsupported(
          "the prime meridian EPSG:" + keys.code(GeoKeys.PRIME_MERIDIAN), opening.location(), null);
    }
    Body body = isOnEarth() ? Body.EARTH : opening.options().body();
    return body == null ? own : own.complete(figure(body));
  }

  /** The datum that a code names, or else one of the same figure that a citation names. */
  private Parameters registeredDatum(Parameters own) {
    if (keys.isRegistered(GeoKeys.GEOGRAPHIC_CRS)) {
      return Registry.datumOf("EPSG:" + keys.code(GeoKeys.GEOGRAPHIC_CRS));
    }
    // An ellipsoid has a geographic system of its own, with its code less 3000.
    Parameters coded =
        keys.isRegistered(GeoKeys.DATUM)
            ? Registry.datum("EPSG:" + keys.code(GeoKeys.DATUM))
            : keys.code(GeoKeys.ELLIPSOID) / 100 == 70
                ? Registry.datumOf("EPSG:" + (keys.code(GeoKeys.ELLIPSOID) - 3000))
                : new Parameters();
    Parameters figure = own.copy().complete(coded);
    return coded.complete(
        CITED_DATUM
            .matcher(keys.text(GeoKeys.GEOGRAPHIC_CITATION))
            .results()
            .map(name -> Registry.datumNamed(name.group(1)))
            .filter(named -> ProjString.haveOneFigure(named, figure))
            .findFirst()
            .orElseGet(Parameters::new));
  }

  private static Parameters figure(Body body) {
    return new Parameters().set("a", body.equatorialRadius()).set("b", body.polarRadius());
  }

  Vertical vertical() {
    Vertical unit =
        Vertical.UNKNOWN.withUnit(
            LengthUnit.ofEpsgCode(keys.code(GeoKeys.VERTICAL_UNITS))
                .map(LengthUnit::toString)
                .orElse(""));
    if (keys.isRegistered(GeoKeys.VERTICAL_CRS)) {
      return unit.or(Registry.vertical(keys.code(GeoKeys.VERTICAL_CRS)));
    }
    if ((keys.isRegistered(GeoKeys.GEOGRAPHIC_CRS)
            && Registry.heightsOf("EPSG:" + keys.code(GeoKeys.GEOGRAPHIC_CRS)).heights() != null)
        || keys.text(GeoKeys.VERTICAL_CITATION).toLowerCase(Locale.ROOT).contains("ellipsoid")) {
      return unit.above(Heights.ELLIPSOID, null);
    }
    return keys.isRegistered(GeoKeys.VERTICAL_DATUM)
        ? unit.above(
            Heights.GEOID,
            keys.text(GeoKeys.VERTICAL_CITATION).isEmpty()
                ? null
                : keys.text(GeoKeys.VERTICAL_CITATION))
        : unit;
  }

  private GeoTiffUnits units() {
    return new GeoTiffUnits(keys, opening.location());
  }
}

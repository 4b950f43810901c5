package org.cubetiler.input.format.netcdf;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.crs.Conventions;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.ProjString;
import org.cubetiler.input.crs.Registry;
import org.cubetiler.input.crs.projection.Parameters;
import org.cubetiler.input.reader.Opening;
import org.jspecify.annotations.Nullable;

/**
 * The coordinate system that a CF {@code grid_mapping} variable describes.
 *
 * @param east its unit is also that of the false origin
 */
record GridMapping(@Nullable Variable variable, Axis east, Opening opening) {
  /** Metres: half the Earth's girth. */
  private static final double MAX_FROM_ORIGIN = 2e7;

  private static final Map<String, String> METHODS =
      Map.ofEntries(
          Map.entry("polar_stereographic", "stere"),
          Map.entry("stereographic", "stere"),
          Map.entry("transverse_mercator", "tmerc"),
          Map.entry("lambert_conformal_conic", "lcc"),
          Map.entry("albers_conical_equal_area", "aea"),
          Map.entry("lambert_azimuthal_equal_area", "laea"),
          Map.entry("lambert_cylindrical_equal_area", "cea"),
          Map.entry("mercator", "merc"),
          Map.entry("sinusoidal", "sinu"),
          Map.entry("oblique_mercator", "omerc"),
          Map.entry("orthographic", "ortho"),
          Map.entry("azimuthal_equidistant", "aeqd"),
          Map.entry("rotated_latitude_longitude", "ob_tran"));

  private static final Map<String, List<String>> PARAMETERS =
      Map.of(
          "lon_0",
              List.of(
                  "straight_vertical_longitude_from_pole",
                  "longitude_of_central_meridian",
                  "longitude_of_projection_origin"),
          "lat_0", List.of("latitude_of_projection_origin"),
          "k", List.of("scale_factor_at_projection_origin", "scale_factor_at_central_meridian"),
          "alpha", List.of("azimuth_of_central_line"),
          "o_lat_p", List.of("grid_north_pole_latitude"),
          "o_lon_p", List.of("north_pole_grid_longitude"));

  /** Null if there is none, and the user has given one. */
  @Nullable Crs read() {
    Crs crs = unshifted();
    double[] shift = numbers("towgs84");
    // CF lets a shift leave out its scale, or its rotations too.
    return crs == null || shift.length == 0
        ? crs
        : crs.shiftedBy(
            Arrays.stream(shift.length == 6 ? Arrays.copyOf(shift, 7) : shift)
                .mapToObj(Numbers::exact)
                .collect(Collectors.joining(",")));
  }

  private @Nullable Crs unshifted() {
    String wkt = text("crs_wkt").isEmpty() ? text("spatial_ref") : text("crs_wkt");
    if (!wkt.isEmpty()) {
      return Crs.parse(wkt, opening.location());
    }
    // E-OBS gives the pole, but no name.
    String name =
        text("grid_mapping_name").isEmpty() && numbers("grid_north_pole_latitude").length > 0
            ? "rotated_latitude_longitude"
            : text("grid_mapping_name");
    if (name.isEmpty()
        && PARAMETERS.values().stream()
            .flatMap(List::stream)
            .anyMatch(attribute -> numbers(attribute).length > 0)) {
      throw Crs.unsupported("the projection without a name", opening.location(), null);
    }
    Body body = body();
    if (east.length().isEmpty() && name.matches("(latitude_longitude)?")) {
      if (name.isEmpty() && east.units().isEmpty() && opening.options().crs() != null) {
        return null;
      }
      return body == null || text("horizontal_datum_name").isEmpty()
          ? Crs.geographic(body, 1, number("longitude_of_prime_meridian", 0))
          : on(body, Parameters.parse("proj=longlat"));
    }
    Parameters own = parameters(name);
    if (own == null) {
      throw Crs.unsupported(
          "the projection " + (name.isEmpty() ? "without a name" : name), opening.location(), body);
    }
    if (body == null) {
      body = Objects.requireNonNullElse(opening.options().body(), Body.EARTH);
      if (!name.startsWith("rotated")) {
        opening.note(
            "its grid_mapping gives no figure, so it is taken as that of "
                + body.name()
                + ", with a radius of "
                + Numbers.exact(body.equatorialRadius())
                + " m");
      }
    }
    return on(body, own);
  }

  private Crs on(Body body, Parameters own) {
    own.set("a", body.equatorialRadius())
        .set("b", body.polarRadius())
        .set("pm", number("longitude_of_prime_meridian", 0));
    Parameters datum =
        text("horizontal_datum_name").isEmpty()
            ? new Parameters()
            : Registry.datumNamed(text("horizontal_datum_name"));
    return ProjString.toCrs(
        ProjString.haveOneFigure(own, datum) ? own.complete(datum) : own, "", opening.location());
  }

  /**
   * CF gives the false origin in the axes' unit, but some files give it in metres. Refuses a grid
   * that would then lie off the body, and notes one that lies far nearer its origin in metres.
   */
  void checkFalseOrigin(double x, double y) {
    double metres = east.length().map(length -> length.metres).orElse(1.0);
    double falseX = number("false_easting", 0);
    double falseY = number("false_northing", 0);
    double stated = Math.hypot(x - metres * falseX, y - metres * falseY);
    if (text("crs_wkt").isEmpty()
        && text("spatial_ref").isEmpty()
        && stated > Math.max(1e6, 10 * Math.hypot(x - falseX, y - falseY))) {
      String cause =
          "its false_easting and false_northing seem to be in metres, but CF gives them in the unit"
              + " of its axes, "
              + east.units()
              + ", which puts it "
              + Math.round(stated / 1000)
              + " km from its origin";
      BadInputException.require(stated < MAX_FROM_ORIGIN, cause + "; mend them, as with ncatted");
      opening.note(cause);
    }
  }

  /** Null for a method that is not read. */
  private @Nullable Parameters parameters(String name) {
    String method = METHODS.get(name);
    if (method == null) {
      return null;
    }
    double metres = east.length().map(length -> length.metres).orElse(1.0);
    Parameters own =
        new Parameters()
            .set("proj", method)
            .set("x_0", metres * number("false_easting", 0))
            .set("y_0", metres * number("false_northing", 0));
    PARAMETERS.forEach(
        (key, attributes) ->
            attributes.stream()
                .filter(each -> numbers(each).length > 0)
                .findFirst()
                .ifPresent(each -> own.set(key, number(each, 0))));
    double[] parallels = numbers("standard_parallel");
    for (int i = 0; i < Math.min(2, parallels.length); i++) {
      own.set("lat_" + (i + 1), parallels[i]);
    }
    return switch (name) {
      case "polar_stereographic" ->
          Conventions.polarStereographic(
              own,
              Math.copySign(own.number("lat_1", 90), own.number("lat_0", own.number("lat_1", 90))));
      case "mercator", "lambert_cylindrical_equal_area" -> Conventions.cylindrical(own);
      case "lambert_conformal_conic" -> Conventions.conic(own);
      case "albers_conical_equal_area" ->
          own.set("lat_2", own.number("lat_2", own.number("lat_1", 0)));
      // Programs disagree on where the map's north is, unless the line runs due east.
      case "oblique_mercator" ->
          Optional.of(Conventions.obliqueMercator(own))
              .filter(found -> found.text("proj").equals("somerc"))
              .orElse(null);
      case "rotated_latitude_longitude" ->
          own.set("o_proj", "longlat")
              .set("lon_0", 180 + number("grid_north_pole_longitude", Double.NaN));
      default -> own;
    };
  }

  private @Nullable Body body() {
    double major = number("semi_major_axis", number("earth_radius", 0));
    double minor = number("semi_minor_axis", 0);
    return major == 0
        ? null
        : minor != 0
            ? Body.withRadii(major, minor)
            : Body.withFlattening(major, number("inverse_flattening", 0));
  }

  private String text(String attribute) {
    return variable == null ? "" : variable.text(attribute);
  }

  private double[] numbers(String attribute) {
    return variable == null ? new double[0] : variable.numbers(attribute);
  }

  private double number(String attribute, double fallback) {
    return variable == null ? fallback : variable.number(attribute, fallback);
  }
}

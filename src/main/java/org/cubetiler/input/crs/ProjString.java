package org.cubetiler.input.crs;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.projection.Parameters;
import org.cubetiler.input.crs.projection.Projector;
import org.jspecify.annotations.Nullable;

/** Makes a coordinate system of PROJ's parameters. Every other notation is first put into those. */
public final class ProjString {
  private static final String HARMLESS =
      "no_defs|wktext|type|title|over|geoidgrids|geoid_crs|vunits|vto_meter";
  private static final String APPLIED =
      Projector.KEYS
          + "|k_0|x_0|y_0|units|to_meter|to_degree|pm|zone|south|o_proj|nadgrids|axis|lonc|czech|"
          + ShiftChoice.KEY;

  /** The directions of a file's x, y and z. A y that runs east is left to GDAL's own rule. */
  private static final String AXES = "(en|wn|ws|es|sw|se)u";

  /** The files of a survey share a system, which takes longer to check than a header to read. */
  private static final RecentlyUsed<List<Object>, Crs> RECENT = RecentlyUsed.holding(256);

  private ProjString() {}

  /**
   * Refuses any parameter that it would not apply.
   *
   * @param title what the system is called; empty if nothing
   * @param file for the command in a refusal
   */
  public static Crs toCrs(Parameters given, String title, String file) {
    return RECENT.get(List.of(given.toMap(), title), () -> convert(given, title, file));
  }

  private static Crs convert(Parameters given, String title, String file) {
    Parameters all = Datums.spelledOut(given);
    if (!all.has("a")) {
      throw new BadInputException(
          "has a coordinate system without the body's size; give it with --crs, with +datum, +ellps"
              + " or +R");
    }
    Body figure = Body.withRadii(all.number("a", 0), all.number("b", 0));
    String method = method(all);
    String named = title.isEmpty() ? "" : " (" + title + ")";
    if (!method.equals("eqc") && !Projector.knows(method)) {
      throw Crs.unsupported("the projection " + method + named, file, figure);
    }
    for (String key : all.keys()) {
      boolean moot = key.matches("R_[AC]") && figure.equatorialRadius() == figure.polarRadius();
      if (key.equals("axis")
          ? !all.text(key).matches(AXES)
          : !moot && !key.matches(APPLIED + "|" + HARMLESS)) {
        throw Crs.unsupported(
            "the parameter " + all.only(Pattern.quote(key)) + named, file, figure);
      }
    }
    double meridian = all.number("pm", 0) + all.number("lon_0", 0);
    boolean linear = method.matches("longlat|eqc");
    Parameters kept =
        all.only(linear ? "a|b" : "(?!towgs84)(" + Projector.KEYS + ")")
            .set("proj", linear ? "longlat" : method);
    if (!linear) {
      kept.set("lon_0", meridian).set("k", all.number("k_0", all.number("k", 1)));
    }
    if (all.has("towgs84")) {
      kept = shifted(kept, all.text("towgs84"));
    } else if (all.has(ShiftChoice.KEY)) {
      kept.set(ShiftChoice.KEY, all.text(ShiftChoice.KEY));
    }
    boolean shifted = kept.has("towgs84") || kept.has(ShiftChoice.KEY);
    Projection projection = linear && !shifted ? null : new Projection(title, kept.toString(), "");
    // Planetocentric latitudes are those of a sphere.
    Body body =
        linear && all.has("geoc") ? Body.withRadii(all.number("a", 0), all.number("a", 0)) : figure;
    // Whatever figure a projection of the Earth is computed on, it gives geodetic latitudes.
    Crs crs =
        method.equals("eqc")
            ? Crs.equirectangular(figure, meridian, all.number("lat_0", 0), all.number("lat_ts", 0))
            : Crs.geographic(
                !linear && figure.isSameAs(Body.EARTH) ? Body.EARTH : body,
                all.number("to_degree", 1),
                linear ? meridian : 0);
    double unit = method.matches("longlat|ob_tran") ? 1 : metresPerUnit(all);
    Crs placed =
        crs.inUnits(unit, all.number("x_0", 0) / unit, all.number("y_0", 0) / unit)
            .withAxes(all.text("axis"))
            .into(projection, caveat(all, figure, shifted));
    if (projection != null) {
      Projector.check(projection.definition());
    }
    Vertical vertical = Vertical.UNKNOWN.withUnit(all.text("vunits"));
    return placed.with(
        all.has("geoidgrids")
            ? vertical.above(Heights.GEOID, all.text("geoidgrids").replaceFirst("[,.].*", ""))
            : vertical);
  }

  /** Spells out UTM and web Mercator, and what PROJ assumes of the oblique projections. */
  private static String method(Parameters all) {
    String method =
        all.text("proj").replaceFirst("^(latlong?|lonlat)$", "longlat").replace("etmerc", "tmerc");
    if (method.equals("utm")) {
      double zone = all.number("zone", 0);
      if (zone < 1 || zone > 60 || zone != Math.rint(zone)) {
        throw new BadInputException(
            "has the UTM zone '" + all.text("zone") + "'; it must be 1 to 60");
      }
      all.set("lon_0", 6 * zone - 183)
          .set("lat_0", 0)
          .set("k", 0.9996)
          .set("x_0", 5e5)
          .set("y_0", all.has("south") ? 1e7 : 0);
      return "tmerc";
    }
    if (method.equals("krovak")) {
      all.complete(
          Parameters.parse(
              "lat_0=49.5 lon_0=24.8333333333333 alpha=30.2881397527778 lat_1=78.5 k=0.9999"
                  + (all.has("czech") ? " axis=wsu" : "")));
    }
    if (method.equals("omerc")) {
      all.set("lon_0", all.number("lonc", 0));
      return all.has("alpha") ? method : "omerc without an azimuth";
    }
    if (method.equals("webmerc")) {
      all.set("b", all.text("a"));
      return "merc";
    }
    return method.equals("ob_tran") && !all.text("o_proj").matches("longlat|lonlat|latlong?")
        ? "ob_tran of " + all.text("o_proj")
        : method;
  }

  /** A definition with the numbers of a shift in place of its own, or with none if they are 0. */
  static Parameters shifted(Parameters definition, String numbers) {
    Parameters all = definition.only("(?!" + ShiftChoice.KEY + "$).*").set("towgs84", numbers);
    double[] shift = all.numbers("towgs84");
    if (shift.length != 3 && shift.length != 7) {
      throw new BadInputException(
          "has a datum shift of " + shift.length + " numbers, not three or seven");
    }
    return Arrays.stream(shift).anyMatch(value -> value != 0) ? all : all.only("(?!towgs84$).*");
  }

  /** Whether two sets of parameters have the same radii, to a metre. */
  public static boolean haveOneFigure(Parameters first, Parameters second) {
    return Stream.of("a", "b")
        .allMatch(key -> Math.abs(first.number(key, 0) - second.number(key, -2)) < 1);
  }

  private static @Nullable String caveat(Parameters all, Body figure, boolean shifted) {
    if (all.has("nadgrids") && !all.text("nadgrids").equals("@null")) {
      return "only a grid would shift its datum exactly ("
          + all.text("nadgrids")
          + "), so "
          + (shifted
              ? "a mean shift is applied where one is known, which may be off by metres or more"
              : "it is not shifted, and may be off by hundreds of metres");
    }
    boolean modern =
        Math.abs(figure.equatorialRadius() - Body.EARTH.equatorialRadius()) < 3
            || figure.equatorialRadius() == figure.polarRadius();
    return all.has("towgs84") || shifted || modern || !figure.isSameAs(Body.EARTH)
        ? null
        : "no shift from its datum to WGS 84 is known, so it may be off by hundreds of metres;"
            + " --crs can give one, as +towgs84";
  }

  private static double metresPerUnit(Parameters all) {
    double metres =
        all.has("to_meter") || !all.has("units")
            ? all.number("to_meter", 1)
            : LengthUnit.named(all.text("units")).map(unit -> unit.metres).orElse(0.0);
    if (metres <= 0) {
      throw new BadInputException(
          "has the unknown unit of length "
              + all.only("units|to_meter")
              + "; give it with --crs, as +to_meter");
    }
    return metres;
  }
}

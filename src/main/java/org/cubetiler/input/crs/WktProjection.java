package org.cubetiler.input.crs;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cubetiler.input.crs.projection.Parameters;
import org.jspecify.annotations.Nullable;

/** Puts the method and parameters of well-known text into PROJ's terms. */
final class WktProjection {
  /** By the patterns of their plain names in version 1, version 2 and ESRI's dialect. */
  private static final Map<String, String> METHODS =
      Map.ofEntries(
          entry("equirectangular|equidistantcylindrical(spherical)?|platecarree", "eqc"),
          entry("transversemercator(southorient(at)?ed|complex|3d)?|gausskruger", "tmerc"),
          entry("mercator(1sp|2sp|varianta|variantb)?", "merc"),
          entry("popularvisuali[sz]ationpseudomercator|mercatorauxiliarysphere", "webmerc"),
          entry("lambert(conformalconic|conicconformal)(1sp|2sp)?", "lcc"),
          entry("albers((conic)?equalarea)?", "aea"),
          entry("lambertazimuthalequalarea(spherical)?", "laea"),
          entry("(lambert)?cylindricalequalarea(spherical)?|behrmann", "cea"),
          entry("krovak(northorientated)?", "krovak"),
          entry("mollweide", "moll"),
          entry("orthographic|local", "ortho"),
          entry("(modified)?azimuthalequidistant", "aeqd"),
          entry("cassini(soldner)?", "cass"),
          entry("(polar)?stereographic(variant[ab]|(north|south)pole)?", "stere"),
          entry("(oblique|double)stereographic", "sterea"),
          entry(
              "(hotineobliquemercator(azimuth)?|rectifiedskeworthomorphic)(center|naturalorigin|variant[ab])?|swissoblique(cylindrical|mercator)",
              "omerc"),
          entry("sinusoidal", "sinu"),
          entry(
              "polerotationnetcdfcfconvention|projobtranoproj(longlat|latlong?|lonlat)",
              "ob_tran"));

  private static final Map<String, String> KEYS =
      Map.ofEntries(
          entry(
              "centralmeridian|longitudeof((natural|false)?origin|center|projectioncentre)|lon0",
              "lon_0"),
          entry("latitudeof((natural|false)?origin|center|projectioncentre)", "lat_0"),
          entry("(pseudo)?standardparallel1|latitudeof(1st|pseudo)?standardparallel", "lat_1"),
          entry("standardparallel2|latitudeof2ndstandardparallel", "lat_2"),
          entry(
              "scalefactor(atnaturalorigin|oninitialline|atprojectioncentre|onpseudostandardparallel)?",
              "k"),
          entry("falseeasting|eastingat(falseorigin|projectioncentre)", "x_0"),
          entry("falsenorthing|northingat(falseorigin|projectioncentre)", "y_0"),
          entry("azimuth(ofinitialline|atprojectioncentre)?|colatitudeofconeaxis", "alpha"),
          entry("rectifiedgridangle|anglefromrectifiedtoskewgrid|xyplanerotation", "gamma"),
          entry("olatp|gridnorthpolelatitude.*", "o_lat_p"),
          entry("olonp|northpolegridlongitude.*", "o_lon_p"),
          entry("gridnorthpolelongitude.*", "pole_lon"));

  private WktProjection() {}

  private static Optional<String> translate(Map<String, String> table, WktNode node) {
    return table.entrySet().stream()
        .filter(entry -> node.plainName().matches(entry.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /**
   * Returns null for a method that is not read.
   *
   * @param degrees per unit of an angle that names none
   */
  static @Nullable Parameters of(WktNode system, WktNode method, double degrees) {
    String name = translate(METHODS, method).orElse(null);
    if (name == null) {
      return null;
    }
    Parameters found = new Parameters().set("proj", name);
    double metres = name.equals("ob_tran") ? 1 : system.unit(1);
    for (WktNode parameter : system.parameters()) {
      String key = translate(KEYS, parameter).orElse(parameter.plainName());
      double value =
          parameter.number(1)
              * (key.matches("[xy]_0")
                  ? parameter.unit(metres)
                  : key.matches("k|[xy]scale") ? parameter.unit(1) : parameter.degrees(degrees));
      // ESRI gives some that are 0, and so change nothing. Any other is refused by name later.
      if (KEYS.containsValue(key) || value != 0) {
        found.set(key, value);
      }
    }
    if (method.plainName().endsWith("spherical") && !name.equals("eqc")) {
      found.set("R_A", "");
    }
    return adapted(found.set("to_meter", metres), name, method.plainName());
  }

  private static @Nullable Parameters adapted(Parameters found, String name, String method) {
    if (name.equals("stere") && !method.equals("stereographic")) {
      return Conventions.polarStereographic(
          found, found.number("lat_1", found.number("lat_0", 90)));
    }
    return switch (name) {
      case "eqc", "merc", "webmerc" -> Conventions.cylindrical(found);
      case "cea" ->
          Conventions.cylindrical(
              method.equals("behrmann") ? found.set("lat_1", found.number("lat_1", 30)) : found);
      // ESRI turns the axes round by a negative scale.
      case "tmerc" ->
          method.contains("south") || found.number("k", 1) < 0
              ? found.set("axis", "wsu").set("k", Math.abs(found.number("k", 1)))
              : found;
      case "krovak" -> krovak(found);
      // ESRI's "Local" may also be turned and scaled.
      case "ortho" ->
          found.number("alpha", 0) == 0 && found.number("k", 1) == 1
              ? found.only("(?!alpha$).*")
              : null;
      case "lcc" -> Conventions.conic(found);
      case "omerc" ->
          Conventions.obliqueMercator(
              method.matches(".*(center|variantb)|swiss.*") ? found : found.set("no_uoff", ""));
      case "ob_tran" ->
          (found.has("pole_lon") ? found.set("lon_0", 180 + found.number("pole_lon", 0)) : found)
              .set("o_proj", "longlat")
              .only("(?!pole_lon$).*");
      default -> found;
    };
  }

  /** ESRI gives the axes by two scales and a rotation. Returns null for an unusual set of them. */
  private static @Nullable Parameters krovak(Parameters found) {
    if (!found.has("xscale")) {
      return found;
    }
    String axes =
        Map.of(List.of(1.0, 1.0, 0.0), "swu", List.of(-1.0, 1.0, 90.0), "enu")
            .get(
                List.of(
                    found.number("xscale", 1),
                    found.number("yscale", 1),
                    found.number("gamma", 0)));
    return axes == null ? null : found.only("(?!([xy]scale|gamma)$).*").set("axis", axes);
  }
}

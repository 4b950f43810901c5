package org.cubetiler.input.crs;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.crs.projection.Parameters;

/** Reads a coordinate system from well-known text: versions 1 and 2, and ESRI's. */
final class Wkt {
  private static final List<String> HELMERT =
      List.of(
          "xaxistranslation",
          "yaxistranslation",
          "zaxistranslation",
          "xaxisrotation",
          "yaxisrotation",
          "zaxisrotation",
          "scaledifference");

  private Wkt() {}

  /** {@code file} is for the command in a refusal. */
  static Crs parse(String text, String file) {
    WktNode whole = WktNode.parse(text);
    WktNode root =
        whole
            .first("SOURCECRS")
            .filter(source -> whole.child("BOUNDCRS").isPresent())
            .orElse(whole);
    WktNode geographic = root.first("GEOGCS|(BASE)?GEO[GD]CRS").orElseThrow(WktNode::unreadable);
    Optional<WktNode> projected = root.first("PROJCS|PROJCRS");
    WktNode system = projected.orElse(geographic);
    Parameters datum = datumOf(whole, system, geographic);
    String title =
        (system.plainName().matches("unknown|unnamed|") ? "" : system.text(0))
            + system.epsgCode().map(code -> " (EPSG:" + code + ")").orElse("");
    Optional<WktNode> method = system.first("PROJECTION|METHOD");
    Optional<WktNode> extension =
        system.child("EXTENSION").filter(node -> node.plainName().equals("proj4"));
    Crs crs;
    if (extension.isPresent()) {
      // Version 1 has no words for web Mercator or a rotated pole.
      crs = ProjString.toCrs(Parameters.parse(extension.get().text(1)), title.strip(), file);
    } else if (method.isEmpty() && projected.isEmpty()) {
      crs =
          ProjString.toCrs(datum.set("proj", "longlat"), title.strip(), file)
              .withSteps(geographic.degrees(1), geographic.degrees(1));
    } else {
      double degrees = geographic.keyword().equals("GEOGCS") ? geographic.degrees(1) : 1;
      Parameters found =
          method
              .map(node -> WktProjection.of(system, node, degrees))
              .orElseThrow(
                  () ->
                      Crs.unsupported(
                          "the projection "
                              + method.map(node -> node.text(0)).orElse("without a name"),
                          file,
                          Body.withRadii(datum.number("a", 0), datum.number("b", 0))));
      boolean web =
          found.text("proj").equals("merc")
              && system.plainName().matches(".*(pseudo|web)mercator.*");
      crs =
          ProjString.toCrs(
              (web ? found.set("proj", "webmerc") : found).complete(datum), title.strip(), file);
    }
    return withAxes(crs, system, file).with(WktVertical.of(root));
  }

  private static Parameters datumOf(WktNode whole, WktNode system, WktNode geographic) {
    WktNode ellipsoid = geographic.first("SPHEROID|ELLIPSOID").orElseThrow(WktNode::unreadable);
    Body body = Body.withFlattening(ellipsoid.number(1) * ellipsoid.unit(1), ellipsoid.number(2));
    Parameters datum =
        new Parameters()
            .set("a", body.equatorialRadius())
            .set("b", body.polarRadius())
            .set(
                "pm",
                geographic
                    .first("PRIMEM")
                    .map(node -> node.number(1) * node.degrees(1))
                    .orElse(0.0));
    Optional<String> given =
        geographic
            .first("TOWGS84")
            .map(node -> String.join(",", node.values()))
            .or(() -> whole.first("ABRIDGEDTRANSFORMATION").flatMap(Wkt::helmert));
    if (given.isPresent()) {
      return datum.set("towgs84", given.get());
    }
    Optional<WktNode> named = geographic.first("DATUM");
    if (!body.isSameAs(Body.EARTH)
        || named.isEmpty()
        || named.get().plainName().matches("d?(wgs|worldgeodeticsystem)(19)?84")) {
      return datum;
    }
    Parameters known =
        geographic
            .epsgCode()
            .or(system::epsgCode)
            .map(Epsg::datum)
            .filter(found -> found.has("a"))
            .orElseGet(() -> Epsg.datum(named.get().text(0)));
    return datum.complete(known);
  }

  /** Empty for another kind of transformation, such as a grid. The scale is given as a factor. */
  private static Optional<String> helmert(WktNode transformation) {
    String method = transformation.first("METHOD").map(WktNode::plainName).orElse("");
    if (!method.matches("(geocentrictranslations|positionvector|coordinateframe).*")) {
      return Optional.empty();
    }
    double[] seven = new double[7];
    for (WktNode parameter : transformation.all("PARAMETER").toList()) {
      int index = HELMERT.indexOf(parameter.plainName());
      if (index < 0) {
        return Optional.empty();
      }
      double value = parameter.number(1);
      seven[index] =
          index == 6
              ? (value - 1) * 1e6
              : index >= 3 && method.startsWith("coordinateframe") ? -value : value;
    }
    return Optional.of(
        Arrays.stream(seven).mapToObj(Numbers::exact).collect(Collectors.joining(",")));
  }

  /** Around a pole every axis points north or south, which says nothing of its sign. */
  private static Crs withAxes(Crs crs, WktNode system, String file) {
    List<String> directions =
        system.children().stream()
            .filter(node -> node.keyword().equals("AXIS"))
            .map(node -> node.text(1).toLowerCase(Locale.ROOT))
            .toList();
    boolean west = directions.contains("west");
    if (crs.hasPlaneOfMetres()
        && directions.contains("south")
        && (west || directions.contains("east"))) {
      throw Crs.unsupported("an axis that points south", file, crs.body());
    }
    return west ? crs.withSteps(-crs.xPerUnit(), crs.yPerUnit()) : crs;
  }
}

package org.cubetiler.input.crs;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
            + system.code().map(code -> " (" + code + ")").orElse("");
    Optional<WktNode> method = system.first("PROJECTION|METHOD");
    Optional<WktNode> extension =
        system.child("EXTENSION").filter(node -> node.plainName().equals("proj4"));
    Parameters own;
    if (extension.isPresent()) {
      // Version 1 has no words for web Mercator or a rotated pole.
      own = Parameters.parse(extension.get().text(1));
    } else if (method.isEmpty() && projected.isEmpty()) {
      own = datum.set("proj", "longlat").set("to_degree", geographic.degrees(1));
      if (geographic.child("CS").filter(cs -> cs.plainName().equals("spherical")).isPresent()) {
        own.set("geoc", "");
      }
    } else {
      double degrees = geographic.keyword().equals("GEOGCS") ? geographic.degrees(1) : 1;
      own =
          method
              .map(node -> WktProjection.of(system, node, degrees))
              .orElseThrow(
                  () ->
                      Crs.unsupported(
                          "the projection "
                              + method.map(node -> node.text(0)).orElse("without a name"),
                          file,
                          Body.withRadii(datum.number("a", 0), datum.number("b", 0))))
              .complete(datum);
      if (own.text("proj").equals("merc")
          && system.plainName().matches(".*(pseudo|web)mercator.*")) {
        own.set("proj", "webmerc");
      }
      // ESRI, which alone calls the origin a centre here, draws this projection on a sphere.
      if (method.orElseThrow().plainName().equals("orthographic")
          && system.parameters().stream().anyMatch(node -> node.plainName().endsWith("center"))) {
        own.set("b", own.text("a"));
      }
    }
    axesOf(system).ifPresent(axes -> own.set("axis", axes));
    return ProjString.toCrs(own, title.strip(), file).with(WktVertical.of(root));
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
    String name = geographic.first("DATUM|ENSEMBLE").map(WktNode::plainName).orElse("");
    if (!body.isSameAs(Body.EARTH)
        || name.matches("d?(wgs|worldgeodeticsystem)(19)?84(ensemble)?")) {
      return datum;
    }
    return Stream.concat(
            Stream.of(geographic, system)
                .flatMap(node -> node.code().stream())
                .map(Registry::datumOf),
            Stream.concat(geographic.first("DATUM|ENSEMBLE").stream(), Stream.of(geographic))
                .map(node -> Registry.datumNamed(node.text(0))))
        .filter(known -> ProjString.haveOneFigure(known, datum))
        .findFirst()
        .map(datum::complete)
        .orElse(datum);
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

  /**
   * The directions of a file's x and y, as in PROJ's "wsu". GDAL puts an axis that runs north
   * second. Around a pole both run north or south, which says nothing of their sign.
   */
  private static Optional<String> axesOf(WktNode system) {
    String letters =
        system.children().stream()
            .filter(node -> node.keyword().equals("AXIS"))
            .map(node -> node.text(1).toLowerCase(Locale.ROOT))
            .filter(direction -> direction.matches("east|west|north|south"))
            .map(direction -> direction.substring(0, 1))
            .collect(Collectors.joining());
    return Optional.of(letters.replaceFirst("n([ew])", "$1n") + "u")
        .filter(axes -> axes.matches("([ew][ns]|s[ew])u") && !axes.equals("enu"));
  }
}

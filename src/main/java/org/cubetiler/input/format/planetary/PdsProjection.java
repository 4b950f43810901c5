package org.cubetiler.input.format.planetary;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Fields;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.Systems;
import org.jspecify.annotations.Nullable;

/** The IMAGE_MAP_PROJECTION object of a PDS3 label. */
record PdsProjection(Opening opening, Label label, int width, int height) {
  /**
   * Products count the projection's origin from the first pixel's centre as 0, which the standard
   * says, from that centre as 1, or from the pixel's outer edge. These take each to the edge.
   */
  private static final double[] BASES = {0.5, -0.5, 0};

  private static final String OBJECT = "IMAGE_MAP_PROJECTION";

  @Nullable Body body() {
    String target = label.fields().text("TARGET_NAME");
    Optional<Fields> map =
        label.find(OBJECT).map(Label::fields).filter(fields -> fields.has("A_AXIS_RADIUS"));
    if (map.isEmpty()) {
      return Body.named(target).orElse(null);
    }
    double equatorial = metres(map.get(), "A_AXIS_RADIUS");
    return PlanetaryLabels.body(
        target,
        equatorial,
        map.get().has("C_AXIS_RADIUS") ? metres(map.get(), "C_AXIS_RADIUS") : equatorial);
  }

  @Nullable Georeference read() {
    if (label.find(OBJECT).isEmpty()) {
      return null;
    }
    Fields map = label.require(OBJECT);
    Body body = Objects.requireNonNullElse(body(), Body.UNKNOWN);
    String name = map.text("MAP_PROJECTION_TYPE");
    boolean scaled = LabelProjection.hasStandardParallel(name);
    if (map.number("MAP_PROJECTION_ROTATION", 0) != 0) {
      throw Crs.unsupported("a rotated grid", opening.location(), body);
    }
    if (!LabelProjection.isEquirectangular(name)) {
      return projected(map, name, body);
    }
    // The resolution is exact where the scale is rounded.
    double latStep =
        map.has("MAP_RESOLUTION")
            ? 1 / map.number("MAP_RESOLUTION")
            : Math.toDegrees(metres(map, "MAP_SCALE") / body.equatorialRadius());
    double lonStep =
        latStep / (scaled ? StrictMath.cos(Math.toRadians(map.number("CENTER_LATITUDE", 0))) : 1);
    int east = eastward(map);
    double centre = east * map.number("CENTER_LONGITUDE");

    double westmost = east * map.number("WESTERNMOST_LONGITUDE", Double.NaN);
    double span = east * map.number("EASTERNMOST_LONGITUDE", Double.NaN) - westmost;
    double middleLon = westmost + LonLat.unwrap(span, width * lonStep) / 2;
    double statedColumns =
        width / 2.0
            - (LonLat.unwrap(
                        middleLon,
                        centre + (width / 2.0 - map.number("SAMPLE_PROJECTION_OFFSET")) * lonStep)
                    - centre)
                / lonStep;
    double middleLat =
        (map.number("MAXIMUM_LATITUDE", Double.NaN) + map.number("MINIMUM_LATITUDE", Double.NaN))
            / 2;
    double columns = originFromEdge(map, "SAMPLE_PROJECTION_OFFSET", statedColumns, width);
    double rows =
        originFromEdge(map, "LINE_PROJECTION_OFFSET", height / 2.0 + middleLat / latStep, height);
    return Georeference.ofDegrees(
        centre - columns * lonStep,
        rows * latStep,
        lonStep,
        -latStep,
        false,
        body(),
        latitude(map));
  }

  private static int eastward(Fields map) {
    return map.upperCase("POSITIVE_LONGITUDE_DIRECTION").equals("WEST") ? -1 : 1;
  }

  private static Latitude latitude(Fields map) {
    return PlanetaryLabels.latitude(
        map.upperCase("COORDINATE_SYSTEM_NAME") + map.upperCase("PROJECTION_LATITUDE_TYPE"));
  }

  private Georeference projected(Fields map, String name, Body body) {
    LabelProjection projection =
        new LabelProjection(
            name,
            eastward(map) * map.number("CENTER_LONGITUDE"),
            map.number("CENTER_LATITUDE", 0),
            map.number("FIRST_STANDARD_PARALLEL", Double.NaN),
            map.number("SECOND_STANDARD_PARALLEL", Double.NaN),
            1);
    Crs crs =
        Systems.choose(
            opening,
            () -> {
              if (body.equals(Body.UNKNOWN)) {
                throw new BadInputException(
                    "is " + name + ", but gives no radius; give its system with --crs");
              }
              return projection.toCrs(body, latitude(map), false, opening.location());
            });
    double step = metres(map, "MAP_SCALE");
    double columns = map.number("SAMPLE_PROJECTION_OFFSET");
    double rows = map.number("LINE_PROJECTION_OFFSET");
    // A polar cap shows its base, as the pole is in its very middle.
    OptionalDouble shown =
        Arrays.stream(BASES)
            .filter(
                base ->
                    Math.abs(columns + base - width / 2.0) + Math.abs(rows + base - height / 2.0)
                        < 0.01)
            .findFirst();
    if (shown.isEmpty()) {
      opening.note(
          "its label does not show how its projection offsets are counted, so they are read as the"
              + " PDS standard says");
    }
    double base = shown.orElse(BASES[0]);
    return crs.place(
            new double[] {-(columns + base) * step, step, 0, (rows + base) * step, 0, -step}, false)
        .on(body(), latitude(map));
  }

  /**
   * Pixels from the raster's first edge to the projection's origin: the offset, read with the base
   * that puts the raster's middle in the middle of the label's stated extent.
   */
  private double originFromEdge(Fields map, String key, double stated, int pixels) {
    double offset = map.number(key);
    for (double base : BASES) {
      if (Math.abs(offset + base - stated) < 0.1) {
        return offset + base;
      }
    }
    double apart = Math.abs(offset + BASES[0] - stated);
    if (apart > Math.max(2, pixels / 100.0)) {
      throw new BadInputException(
          "has a "
              + key
              + " that is "
              + Numbers.rounded(apart, 3)
              + " pixels from the extent that its label states; give its extent with --bounds");
    }
    opening.note(
        "its stated extent does not show how its "
            + key
            + " is counted, so it is read as the PDS standard says");
    return offset + BASES[0];
  }

  /** Lengths are in kilometres, unless their unit is metres. */
  private static double metres(Fields map, String key) {
    return map.number(key) * (map.unit(key).startsWith("M") ? 1 : 1000);
  }
}

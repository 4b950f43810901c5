package org.cubetiler.input.format.planetary;

import java.util.Optional;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.crs.Affine;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Fields;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.Systems;
import org.cubetiler.input.reader.XmlElement;
import org.jspecify.annotations.Nullable;

/** The Cartography of a PDS4 label. */
record Pds4Cartography(Opening opening, XmlElement label) {
  private Optional<Fields> map() {
    return label.all("Cartography").findFirst().map(Pds4Product::fieldsOf);
  }

  @Nullable Body body() {
    String target =
        label
            .all("Target_Identification")
            .flatMap(found -> found.all("name"))
            .map(XmlElement::text)
            .findFirst()
            .orElse("");
    return map()
        .flatMap(
            map ->
                Stream.of("a_axis_radius", "semi_major_radius")
                    .filter(map::has)
                    .findFirst()
                    .map(
                        major ->
                            Body.withRadii(
                                metres(map, major),
                                metres(
                                    map,
                                    Stream.of("c_axis_radius", "polar_radius")
                                        .filter(map::has)
                                        .findFirst()
                                        .orElse(major)))))
        .or(() -> Body.named(target))
        .orElse(null);
  }

  @Nullable Georeference georeference() {
    Fields map = map().orElse(null);
    if (map == null) {
      return null;
    }
    Body body = body();
    String name = map.text("map_projection_name");
    if (body == null || !map.has("upperleft_corner_x")) {
      throw new BadInputException(
          "has a Cartography without radii or a Geo_Transformation; give its extent with --bounds");
    }
    Latitude latitude = PlanetaryLabels.latitude(map.upperCase("latitude_type"));
    double centre =
        (map.upperCase("longitude_direction").endsWith("WEST") ? -1 : 1)
            * map.number(
                "longitude_of_central_meridian",
                map.number("straight_vertical_longitude_from_pole", 0));
    double origin = map.number("latitude_of_projection_origin", 0);
    LabelProjection projection =
        new LabelProjection(
            name,
            centre,
            name.equals("Mercator") ? map.number("standard_parallel_1", origin) : origin,
            map.number("standard_parallel_1", Double.NaN),
            map.number("standard_parallel_2", Double.NaN),
            map.number(
                "scale_factor_at_projection_origin",
                map.number("scale_factor_at_central_meridian", 1)));
    Crs crs =
        Systems.choose(
            opening,
            () ->
                LabelProjection.isEquirectangular(name)
                    ? Crs.equirectangular(
                        body, centre, 0, map.number("standard_parallel_1", origin))
                    : projection.toCrs(body, latitude, false, opening.location()));
    double[] transform = {
      metres(map, "upperleft_corner_x"),
      pixelSize(map, "x", body),
      0,
      metres(map, "upperleft_corner_y"),
      0,
      -pixelSize(map, "y", body)
    };
    Georeference where = crs.place(transform, false).on(body, latitude);
    requireCornerInBounds(map, where);
    return where;
  }

  /** Labels give it as a resolution or as a scale, and either may be in degrees. */
  private static double pixelSize(Fields map, String axis, Body body) {
    String resolution = "pixel_resolution_" + axis;
    String scale = "pixel_scale_" + axis;
    if (!map.unit(resolution).equals("DEG/PIXEL")) {
      return metres(map, resolution);
    }
    return map.has(scale) && !map.unit(scale).equals("PIXEL/DEG")
        ? metres(map, scale)
        : Math.toRadians(map.number(resolution)) * body.equatorialRadius();
  }

  /** Refuses an equirectangular label whose corner lies far from where its bounds put it. */
  private static void requireCornerInBounds(Fields map, Georeference where) {
    if (where.projection() != null
        || !Stream.of("west", "east", "north", "south")
            .allMatch(side -> map.has(side + "_bounding_coordinate"))) {
      return;
    }
    double sign = map.upperCase("longitude_direction").endsWith("WEST") ? -1 : 1;
    double west = sign * map.number("west_bounding_coordinate");
    double north = map.number("north_bounding_coordinate");
    Affine corner = where.transform();
    double height = Math.abs(north - map.number("south_bounding_coordinate"));
    // Bounds are often rounded, or those of the pixels that have data.
    double slack = Math.max(0.01, height) + 2 * Math.abs(corner.xPerColumn());
    double width =
        Math.abs(map.number("east_bounding_coordinate") - map.number("west_bounding_coordinate"));
    if (Math.abs(corner.y() - north) > slack
        || Math.abs(Math.IEEEremainder(corner.x() - west, 360)) > Math.max(slack, width)) {
      throw new BadInputException(
          "contradicts itself: its upperleft_corner is at "
              + Numbers.rounded(corner.x(), 6)
              + "°, "
              + Numbers.rounded(corner.y(), 6)
              + "°, but its bounding coordinates begin at "
              + Numbers.rounded(west, 6)
              + "°, "
              + Numbers.rounded(north, 6)
              + "°; give its extent with --bounds");
    }
  }

  private static double metres(Fields map, String key) {
    String unit = map.unit(key).replace("/PIXEL", "");
    return map.number(key)
        * LengthUnit.named(unit)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "has its " + key + " in the unit '" + unit + "', which is not read"))
            .metres;
  }
}

package org.cubetiler.input.format.stac;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.WebAddresses;
import org.jspecify.annotations.Nullable;

/** The one file of a STAC Item that is read, and when it was taken. */
record StacItem(String id, String location, Instant time) {
  /** From the bottom up. */
  static final Comparator<StacItem> ORDER =
      Comparator.comparing(StacItem::time).thenComparing(StacItem::identity);

  private static final String RASTER_TYPE =
      "(?i)image/.*|application/(x-)?(netcdf|hdf5?|gzip|geotiff|vrt|octet-stream).*|.*zip";
  private static final String RASTER_NAME =
      "(?i).*\\.(tiff?|nc4?|vrt|hgt|asc|xyz|img|bil|cub|png|jpe?g|zip|gz)";
  private static final Set<String> NOT_DATA = Set.of("thumbnail", "overview", "metadata");

  /**
   * @param key that of the asset, in which * stands for any text; null to find it by its role
   * @param resolve makes a location of a link
   */
  static StacItem of(JsonNode item, @Nullable String key, UnaryOperator<String> resolve) {
    JsonNode assets = item.path("assets");
    List<String> keys = new ArrayList<>();
    assets.fieldNames().forEachRemaining(keys::add);
    List<String> chosen = key == null ? byRole(keys, assets) : byKey(keys, key);
    String name = "its item '" + item.path("id").asText() + "'";
    if (chosen.size() != 1) {
      throw new BadInputException(
          name
              + (chosen.isEmpty() ? " has no " : " has more than one ")
              + (key == null ? "raster with the role 'data'" : "asset '" + key + "'")
              + (keys.isEmpty()
                  ? ", nor any other asset"
                  : "; choose with --asset among: " + String.join(", ", keys)));
    }
    String link = assets.path(chosen.get(0)).path("href").asText("");
    BadInputException.require(!link.isBlank(), name + " has an asset without an href");
    return new StacItem(
        item.path("id").asText(), resolve.apply(link), timeOf(item.path("properties"), name));
  }

  /** A key that recognises an item when it is found again, even with a new signature. */
  String identity() {
    return WebAddresses.withoutQuery(location) + " " + id;
  }

  private static List<String> byKey(List<String> keys, String key) {
    String pattern =
        Arrays.stream(key.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    return keys.stream().filter(each -> each.matches(pattern)).toList();
  }

  /** Many catalogs give no roles. An only raster that is no preview is as clear. */
  private static List<String> byRole(List<String> keys, JsonNode assets) {
    List<String> rasters = keys.stream().filter(key -> isRaster(assets.path(key))).toList();
    List<String> data =
        rasters.stream().filter(key -> rolesOf(assets.path(key)).contains("data")).toList();
    return data.isEmpty()
        ? rasters.stream()
            .filter(
                key ->
                    !NOT_DATA.contains(key)
                        && Collections.disjoint(NOT_DATA, rolesOf(assets.path(key))))
            .toList()
        : data;
  }

  private static boolean isRaster(JsonNode asset) {
    return asset.hasNonNull("type")
        ? asset.path("type").asText().matches(RASTER_TYPE)
        : asset.path("href").asText().split("\\?", 2)[0].matches(RASTER_NAME);
  }

  private static List<String> rolesOf(JsonNode asset) {
    List<String> roles = new ArrayList<>();
    asset.path("roles").forEach(role -> roles.add(role.asText()));
    return roles;
  }

  /** An item that spans a time counts by its end, and one without a time lies at the bottom. */
  private static Instant timeOf(JsonNode properties, String name) {
    String text =
        Stream.of("datetime", "end_datetime", "start_datetime")
            .filter(properties::hasNonNull)
            .findFirst()
            .map(key -> properties.path(key).asText())
            .orElse(null);
    try {
      return text == null
          ? Instant.MIN
          : OffsetDateTime.parse(
                  text.replace(' ', 'T')
                      .replaceFirst("^([-0-9]{10})$", "$1T00:00")
                      .replaceFirst("([Tt][:.0-9]+)$", "$1Z"))
              .toInstant();
    } catch (DateTimeParseException e) {
      throw new BadInputException(name + " has the time '" + text + "', which is no date");
    }
  }
}

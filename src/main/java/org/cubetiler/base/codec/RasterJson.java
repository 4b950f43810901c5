package org.cubetiler.base.codec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Vertical;
import org.jspecify.annotations.Nullable;

/** Bands and bodies in strict JSON, as the manifests of pyramids and ingested sources have them. */
public final class RasterJson {
  private RasterJson() {}

  public static void putBands(ObjectNode json, Bands bands) {
    json.put("bands", bands.count()).put("dataType", bands.type().toString());
    json.put("rgb", bands.rgb()).put("alpha", bands.alpha());
    if (bands.deepSrgb()) {
      json.put("srgb", true);
    }
    Double nodata = bands.nodata();
    json.set("nodata", nodata != null && nodata.isNaN() ? json.textNode("nan") : number(nodata));
    json.set("scale", oneOrEach(bands.scale()));
    json.set("offset", oneOrEach(bands.offset()));
    if (!bands.palette().isEmpty()) {
      ArrayNode palette = json.putArray("palette");
      bands
          .palette()
          .forEach(
              argb -> palette.add("#" + HexFormat.of().toHexDigits(Integer.rotateLeft(argb, 8))));
    }
  }

  public static Bands bands(JsonNode json) {
    int count = integer(json, "bands", 1, Bands.MAX_COUNT);
    List<Integer> palette = new ArrayList<>();
    for (JsonNode colour : json.path("palette")) {
      require(colour.asText().matches("#\\p{XDigit}{8}"), "palette");
      palette.add(Integer.rotateRight(HexFormat.fromHexDigits(colour.asText().substring(1)), 8));
    }
    JsonNode nodata = json.path("nodata");
    return Bands.of(choice(json, "dataType", DataType.values()), count)
        .withColour(json.path("rgb").asBoolean(), json.path("alpha").asBoolean())
        .withScale(perBand(json, "scale", count), perBand(json, "offset", count))
        .withNodata(nodata.isTextual() ? Double.valueOf(Double.NaN) : optional(nodata))
        .withPalette(palette)
        .withDeepSrgb(json.path("srgb").asBoolean());
  }

  public static void putBody(ObjectNode json, Body body, Latitude latitude) {
    ObjectNode figure = json.putObject("body").put("name", body.name());
    figure.set("equatorialRadius", number(body.equatorialRadius()));
    figure.set("polarRadius", number(body.polarRadius()));
    json.put("latitude", latitude.toString());
  }

  /** Only what is known gets a key. */
  public static void putVertical(ObjectNode json, Vertical vertical) {
    Optional.ofNullable(vertical.unit()).ifPresent(unit -> json.put("unit", unit));
    Optional.ofNullable(vertical.heights())
        .ifPresent(heights -> json.put("heights", heights.toString()));
    Optional.ofNullable(vertical.geoid()).ifPresent(geoid -> json.put("geoid", geoid));
    if (vertical.depths()) {
      json.put("positive", Positive.DOWN.toString());
    }
  }

  public static Vertical vertical(JsonNode json) {
    return new Vertical(
        json.path("unit").textValue(),
        json.path("inMetres").asBoolean(),
        json.hasNonNull("heights") ? choice(json, "heights", Heights.values()) : null,
        json.path("geoid").textValue(),
        json.path("classes").asBoolean(),
        json.has("positive") && choice(json, "positive", Positive.values()) == Positive.DOWN);
  }

  public static Body body(JsonNode json) {
    JsonNode body = json.path("body");
    return new Body(
        body.path("name").asText(), number(body, "equatorialRadius"), number(body, "polarRadius"));
  }

  /** A whole number has no fraction, and what is not a finite number is null. */
  public static JsonNode number(@Nullable Double value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (value == null || !Double.isFinite(value)) {
      return nodes.nullNode();
    }
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? nodes.numberNode(value.longValue())
        : nodes.numberNode(value);
  }

  public static double number(JsonNode json, String key) {
    require(json.path(key).isNumber(), key);
    return json.path(key).doubleValue();
  }

  public static ArrayNode numbers(List<Double> values) {
    return JsonNodeFactory.instance
        .arrayNode()
        .addAll(values.stream().map(RasterJson::number).toList());
  }

  /** One number if all bands share it, and otherwise a list. */
  public static JsonNode oneOrEach(List<Double> values) {
    return values.stream().distinct().count() == 1 ? number(values.get(0)) : numbers(values);
  }

  public static int integer(JsonNode json, String key, int min, int max) {
    JsonNode value = json.path(key);
    require(value.isInt() && value.intValue() >= min && value.intValue() <= max, key);
    return value.intValue();
  }

  public static @Nullable Double optional(JsonNode value) {
    return value.isNumber() ? Double.valueOf(value.doubleValue()) : null;
  }

  public static <T> T choice(JsonNode json, String key, T[] choices) {
    Optional<T> found =
        Arrays.stream(choices)
            .filter(each -> each.toString().equals(json.path(key).asText()))
            .findFirst();
    require(found.isPresent(), key);
    return found.orElseThrow();
  }

  public static void require(boolean valid, String key) {
    if (!valid) {
      throw new BadInputException("is damaged: '" + key + "' is missing or has no usable value");
    }
  }

  private static List<Double> perBand(JsonNode json, String key, int count) {
    List<Double> values = new ArrayList<>();
    for (int band = 0; band < count; band++) {
      JsonNode value = json.path(key).isArray() ? json.path(key).path(band) : json.path(key);
      require(value.isNumber(), key);
      values.add(value.doubleValue());
    }
    return values;
  }
}

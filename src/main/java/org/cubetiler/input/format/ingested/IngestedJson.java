package org.cubetiler.input.format.ingested;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.RasterJson;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.crs.Affine;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Projection;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.jspecify.annotations.Nullable;

/** The JSON of an ingested source. Its first key says what a file is, and its format's version. */
final class IngestedJson {
  private IngestedJson() {}

  static boolean startsWith(String head, String mark) {
    return head.startsWith("{") && head.matches("(?s)\\{\\s*\"" + mark + "\".*");
  }

  static JsonNode read(Opening opening, String mark, int version) throws IOException {
    try {
      JsonNode json = new ObjectMapper().readTree(opening.readSideFile(opening.named()));
      if (json.path(mark).asInt() < 1 || json.path(mark).asInt() > version) {
        throw new BadInputException(
            "has "
                + mark
                + " version "
                + json.path(mark)
                + ", but this release reads up to "
                + version
                + "; upgrade cubetiler");
      }
      return json;
    } catch (JsonProcessingException | CharConversionException e) {
      throw new BadInputException("is not valid JSON");
    }
  }

  static byte[] toBytes(String mark, TiledCopy.Layout layout) {
    Header header = layout.header();
    Georeference where = layout.georeference();
    ObjectNode json = JsonNodeFactory.instance.objectNode().put(mark, layout.cubetilerRaster());
    json.put("format", header.format()).put("width", header.width()).put("height", header.height());
    json.put("tileWidth", header.chunkWidth())
        .put("tileHeight", header.chunkHeight())
        .put("masked", header.masked());
    RasterJson.putBands(json, header.bands());
    Affine transform = where.transform();
    Projection projection = where.projection();
    if (projection == null) {
      json.put("cornerLon", transform.x()).put("cornerLat", transform.y());
      json.put("lonStep", transform.xPerColumn()).put("latStep", transform.yPerRow());
    } else {
      json.put("projection", projection.definition()).put("title", projection.title());
      if (!projection.shift().isEmpty()) {
        json.put("shift", projection.shift());
      }
      json.putArray("transform")
          .add(transform.x())
          .add(transform.xPerColumn())
          .add(transform.xPerRow())
          .add(transform.y())
          .add(transform.yPerColumn())
          .add(transform.yPerRow());
    }
    json.put("point", where.point());
    where.rows().forEach(latitude -> json.withArray("/rows").add(latitude));
    RasterJson.putVertical(json, layout.vertical());
    if (layout.vertical().classes()) {
      json.put("classes", true);
    }
    if (layout.vertical().inMetres()) {
      json.put("inMetres", true);
    }
    Body body = where.body();
    if (body != null) {
      RasterJson.putBody(
          json, body, Objects.requireNonNullElse(where.latitude(), body.usualLatitude()));
    }
    putBox(json, "window", layout.window());
    putBox(json, "data", layout.data());
    return toBytes(json);
  }

  static byte[] toBytes(JsonNode json) {
    return (json.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8);
  }

  static TiledCopy.Layout readRaster(Opening opening, String mark, int version) throws IOException {
    JsonNode json = read(opening, mark, version);
    Header header =
        new Header(
            json.path("format").asText(),
            json.path("width").asInt(),
            json.path("height").asInt(),
            RasterJson.bands(json),
            json.path("masked").asBoolean(),
            json.path("tileWidth").asInt(),
            json.path("tileHeight").asInt(),
            false);
    Georeference where =
        new Georeference(
            transform(json),
            json.has("projection")
                ? new Projection(
                    json.path("title").asText(),
                    json.path("projection").asText(),
                    json.path("shift").asText())
                : null,
            json.path("point").asBoolean(),
            json.has("body") ? RasterJson.body(json) : null,
            json.has("body") ? RasterJson.choice(json, "latitude", Latitude.values()) : null);
    List<Double> rows = new ArrayList<>();
    json.path("rows").forEach(latitude -> rows.add(latitude.asDouble()));
    return new TiledCopy.Layout(
        json.path(mark).asInt(),
        header,
        where.withRows(rows),
        RasterJson.vertical(json),
        box(json, "window", header),
        json.path("data").isNull() ? null : box(json, "data", header));
  }

  private static Affine transform(JsonNode json) {
    if (!json.has("projection")) {
      return new Affine(
          RasterJson.number(json, "cornerLon"),
          RasterJson.number(json, "lonStep"),
          0,
          RasterJson.number(json, "cornerLat"),
          0,
          RasterJson.number(json, "latStep"));
    }
    double[] six =
        IntStream.range(0, 6)
            .mapToDouble(i -> json.path("transform").path(i).asDouble(Double.NaN))
            .toArray();
    RasterJson.require(Arrays.stream(six).allMatch(Double::isFinite), "transform");
    return new Affine(six[0], six[1], six[2], six[3], six[4], six[5]);
  }

  private static void putBox(ObjectNode json, String key, @Nullable PixelBox box) {
    if (box == null) {
      json.putNull(key);
    } else {
      json.putArray(key).add(box.x()).add(box.y()).add(box.width()).add(box.height());
    }
  }

  private static PixelBox box(JsonNode json, String key, Header header) {
    JsonNode numbers = json.path(key);
    PixelBox box =
        new PixelBox(
            numbers.path(0).asInt(),
            numbers.path(1).asInt(),
            numbers.path(2).asInt(),
            numbers.path(3).asInt());
    RasterJson.require(box.equals(box.intersection(header.box())), key);
    return box;
  }
}

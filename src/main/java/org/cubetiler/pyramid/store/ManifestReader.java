package org.cubetiler.pyramid.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.codec.RasterJson;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.input.layer.Figure;

/** Reads {@code pyramid.json}, refusing one that is damaged or of a later format. */
final class ManifestReader {
  private ManifestReader() {}

  static Manifest read(String location, String text) {
    try {
      return parse(new ObjectMapper().readTree(text));
    } catch (JsonProcessingException e) {
      throw new BadInputException("is not valid JSON").in(location);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("is not a pyramid's manifest: " + e.getMessage()).in(location);
    } catch (BadInputException e) {
      throw e.in(location);
    }
  }

  static boolean isLater(String text) {
    try {
      return new ObjectMapper().readTree(text).path("formatVersion").asInt()
          > Manifest.FORMAT_VERSION;
    } catch (JsonProcessingException e) {
      return false;
    }
  }

  private static Manifest parse(JsonNode json) {
    int version = RasterJson.integer(json, "formatVersion", 1, Integer.MAX_VALUE);
    if (version > Manifest.FORMAT_VERSION) {
      throw new BadInputException(
          "has formatVersion "
              + version
              + ", but this release reads up to "
              + Manifest.FORMAT_VERSION
              + "; upgrade cubetiler");
    }
    Bands bands = RasterJson.bands(json);
    CubeGrid grid =
        new CubeGrid(
            Method.parse(json.path("method").asText()),
            RasterJson.integer(json, "tileSize", 16, 4096));

    String solidAngles = json.hasNonNull("solidAngles") ? folder(json, "solidAngles") : null;
    PyramidSettings settings =
        new PyramidSettings(
            grid,
            RasterJson.integer(json, "border", 0, grid.tileSize()),
            new PyramidSettings.Levels(
                version == 1 ? Depth.UNIFORM : RasterJson.choice(json, "depth", Depth.values()),
                RasterJson.integer(json, "maxLevel", 0, grid.deepestLevel()),
                json.hasNonNull("levelLimit")
                    ? Integer.valueOf(
                        RasterJson.integer(json, "levelLimit", 0, grid.deepestLevel()))
                    : null),
            RasterJson.choice(json, "resampling", Resampling.values()),
            RasterJson.optional(json.path("fill")),
            new TileEncoding(
                RasterJson.choice(json, "format", TileFormat.values()),
                bands,
                json.path("mask").asBoolean()),
            json.hasNonNull("precision")
                ? Precision.parse(json.path("precision").asText()).in(RasterJson.vertical(json))
                : Precision.NONE,
            json.hasNonNull("quality")
                ? RasterJson.integer(json, "quality", 1, 100)
                : TileFormat.DEFAULT_QUALITY,
            new Figure(
                RasterJson.body(json), RasterJson.choice(json, "latitude", Latitude.values())),
            solidAngles == null
                ? SolidAngleForm.TILES
                : version > 2
                    ? RasterJson.choice(json, "solidAngleForm", SolidAngleForm.values())
                    : SolidAngleForm.TEXELS,
            RasterJson.choice(json, "layout", Layout.values()));
    List<LevelSummary> levels = new ArrayList<>();
    json.path("levels").forEach(level -> levels.add(level(level, settings)));
    List<LayerSummary> layers = new ArrayList<>();
    json.path("layers").forEach(layer -> layers.add(layer(layer)));
    return new Manifest(
        settings,
        folder(json, "index"),
        RasterJson.integer(json, "indexParts", 1, Integer.MAX_VALUE),
        solidAngles,
        json.hasNonNull("solidAngleFiles") ? folder(json, "solidAngleFiles") : null,
        settings.layout() == Layout.PACKED ? folder(json, "catalog") : null,
        json.hasNonNull("lookup") ? folder(json, "lookup") : null,
        levels,
        layers,
        RasterJson.vertical(json));
  }

  private static LayerSummary layer(JsonNode json) {
    JsonNode bounds = json.path("bounds");
    return new LayerSummary(
        json.path("name").asText(),
        json.path("credit").textValue(),
        RasterJson.integer(json, "maxLevel", 0, 30),
        json.path("tiles").asLong(),
        json.path("files").asInt(),
        RasterJson.number(json, "pixelSize"),
        new LonLatBox(
            bounds.path(0).asDouble(),
            bounds.path(1).asDouble(),
            bounds.path(2).asDouble(),
            bounds.path(3).asDouble()));
  }

  private static LevelSummary level(JsonNode json, PyramidSettings settings) {
    int count = settings.encoding().bands().count();
    List<Statistics.Band> bands = new ArrayList<>();
    for (int band = 0; band < count; band++) {
      bands.add(
          new Statistics.Band(
              json.path("min").path(band).asDouble(Double.POSITIVE_INFINITY),
              json.path("max").path(band).asDouble(Double.NEGATIVE_INFINITY),
              json.path("integral").path(band).asDouble(),
              json.path("covered").path(band).asDouble()));
    }
    int level = RasterJson.integer(json, "level", 0, 30);
    long tiles = json.path("tiles").asLong();
    return new LevelSummary(
        level,
        tiles,
        json.path("leaves").asLong(level == settings.maxLevel() ? tiles : 0),
        json.path("bytes").asLong(),
        new Statistics(json.path("solidAngle").asDouble(), bands));
  }

  private static String folder(JsonNode json, String key) {
    RasterJson.require(PyramidPaths.staysInside(json.path(key).asText()), key);
    return json.path(key).asText();
  }
}

package org.cubetiler.pyramid.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cubetiler.base.codec.RasterJson;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.geometry.cube.LonLatBox;

/** Writes a manifest as strict JSON: no NaN or infinity stands as a number. */
public final class ManifestWriter {
  private ManifestWriter() {}

  public static String toText(Manifest manifest) {
    return toJson(manifest).toPrettyString().replace("\r\n", "\n") + "\n";
  }

  public static ObjectNode toJson(Manifest manifest) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("formatVersion", manifest.settings().formatVersion());
    json.setAll(settings(manifest.settings()));
    json.put("maxLevel", manifest.settings().maxLevel());
    RasterJson.putVertical(json, manifest.vertical());
    json.put("index", manifest.index()).put("indexParts", manifest.indexParts());
    json.put("solidAngles", manifest.solidAngles());
    if (manifest.solidAngleFiles() != null) {
      json.put("solidAngleFiles", manifest.solidAngleFiles());
    }
    if (manifest.catalog() != null) {
      json.put("catalog", manifest.catalog());
    }
    if (manifest.lookup() != null) {
      json.put("lookup", manifest.lookup());
    }
    if (!manifest.layers().isEmpty()) {
      json.putArray("layers")
          .addAll(manifest.layers().stream().map(ManifestWriter::toJson).toList());
    }
    ArrayNode levels = json.putArray("levels");
    for (LevelSummary level : manifest.levels()) {
      Statistics statistics = level.statistics();
      ObjectNode entry = levels.addObject().put("level", level.level()).put("tiles", level.tiles());
      if (manifest.isAdaptive()) {
        entry.put("leaves", level.leaves());
      }
      if (manifest.settings().precision().rounds()) {
        entry.put("precision", manifest.settings().step(level.level()));
      }
      entry.put("bytes", level.bytes()).put("solidAngle", statistics.solidAngle());
      entry.put("coveredSolidAngle", statistics.covered());
      entry.set("min", perBand(statistics, Statistics.Band::min));
      entry.set("max", perBand(statistics, Statistics.Band::max));
      entry.set("mean", perBand(statistics, Statistics.Band::mean));
      entry.set("integral", perBand(statistics, Statistics.Band::integral));
      entry.set("covered", perBand(statistics, Statistics.Band::covered));
    }
    return json;
  }

  public static ObjectNode toJson(LayerSummary layer) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", layer.name())
            .put("credit", layer.credit());
    json.put("maxLevel", layer.maxLevel())
        .put("tiles", layer.tiles())
        .put("files", layer.files())
        .put("pixelSize", layer.pixelSize());
    LonLatBox bounds = layer.bounds();
    return json.set(
        "bounds",
        RasterJson.numbers(List.of(bounds.west(), bounds.south(), bounds.east(), bounds.north())));
  }

  /** The first setting in which two pyramids differ, as in "tileSize 256, not 512". */
  public static Optional<String> difference(PyramidSettings existing, PyramidSettings wanted) {
    if (existing.depth() != wanted.depth()) {
      return Optional.of("depth " + existing.depth() + ", not " + wanted.depth());
    }
    JsonNode other = compared(wanted);
    return compared(existing).properties().stream()
        .filter(entry -> !entry.getValue().equals(other.get(entry.getKey())))
        .map(
            entry -> entry.getKey() + " " + entry.getValue() + ", not " + other.get(entry.getKey()))
        .findFirst();
  }

  static ObjectNode settings(PyramidSettings settings) {
    TileEncoding encoding = settings.encoding();

    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("method", settings.grid().method().toString());
    json.put("methodParameter", settings.grid().method().parameter());
    json.put("tileSize", settings.grid().tileSize()).put("border", settings.border());
    if (settings.depth() == Depth.UNIFORM) {
      json.put("maxLevel", settings.maxLevel());
      if (settings.formatVersion() > 1) {
        json.put("depth", settings.depth().toString());
      }
    } else {
      json.put("depth", settings.depth().toString()).put("levelLimit", settings.levels().limit());
    }
    json.put("resampling", settings.resampling().toString());
    json.set("fill", RasterJson.number(settings.fill()));
    json.put("format", encoding.format().toString()).put("layout", settings.layout().toString());
    RasterJson.putBands(json, encoding.bands());
    json.put("mask", encoding.mask());
    if (settings.precision().auto()) {
      json.put("precision", "auto");
    } else if (settings.precision().rounds()) {
      json.put("precision", settings.precision().step());
    }
    if (settings.quality() != TileFormat.DEFAULT_QUALITY) {
      json.put("quality", settings.quality());
    }
    if (settings.formatVersion() > 2) {
      json.put("solidAngleForm", settings.solidAngles().toString());
    }
    RasterJson.putBody(json, settings.body(), settings.figure().latitude());
    return json;
  }

  private static JsonNode perBand(Statistics statistics, Function<Statistics.Band, Double> value) {
    return RasterJson.numbers(statistics.bands().stream().map(value).toList());
  }

  /** The settings with the same keys for every pyramid of a depth. */
  private static ObjectNode compared(PyramidSettings settings) {
    ObjectNode json =
        settings(settings)
            .put("quality", settings.quality())
            .put("solidAngleForm", settings.solidAngles().toString());
    json.putIfAbsent("precision", json.textNode("none"));
    return json.without("depth");
  }
}

package org.cubetiler.use.viewer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Drape;
import org.cubetiler.pyramid.colour.Ramp;
import org.cubetiler.pyramid.colour.RampStrip;
import org.cubetiler.pyramid.colour.ScreenColours;
import org.cubetiler.pyramid.query.Resampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.StoredTile;
import org.jspecify.annotations.Nullable;

/** What the page shows: a relief, imagery, or the one draped over the other. */
public final class Scene {

  /** The pyramid whose quadtree is drawn. */
  private final TileReader shape;

  private final boolean hasRelief;
  private final @Nullable TileReader imagery;

  /** Takes one pyramid or two. Of two, the one that is no picture is the relief; else the first. */
  public Scene(List<Pyramid> pyramids) {
    List<Pyramid> ordered =
        pyramids.stream().sorted(Comparator.comparing(Scene::isPicture)).toList();
    this.shape = new TileReader(ordered.get(0));
    this.hasRelief =
        !isPicture(ordered.get(0))
            || (ordered.size() > 1 && shape.settings().encoding().bands().count() == 1);
    if (!hasRelief && ordered.size() > 1) {
      throw new BadInputException(
          "both pyramids are images; give one of heights, and one to drape over it");
    }
    this.imagery = ordered.size() > 1 ? new TileReader(ordered.get(1)) : hasRelief ? null : shape;
  }

  private static boolean isPicture(Pyramid pyramid) {
    return ScreenColours.arePicture(pyramid.settings().encoding().bands());
  }

  ObjectNode describe() throws IOException {
    PyramidSettings settings = shape.settings();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", Locations.name(shape.pyramid().folder().location()));
    json.put("body", settings.body().name())
        .put(
            "radius",
            settings.body().equals(Body.UNKNOWN) ? null : settings.body().equatorialRadius());
    json.put("method", settings.grid().method().toString())
        .put("c", settings.grid().method().parameter());
    json.put("tileSize", settings.grid().tileSize())
        .put("maxLevel", settings.maxLevel())
        .put("side", Drape.SIDE);
    json.put(
            "texelsPerSide", Math.max(finestSide(shape), imagery == null ? 0 : finestSide(imagery)))
        .put("imagery", imagery != null);
    if (hasRelief) {
      describeRelief(json.putObject("relief"));
    }
    Site.ofData(shape).describe(json);
    describeLayers(json.putArray("layers"));
    return json;
  }

  private static long finestSide(TileReader tiles) {
    return tiles.settings().finestSide();
  }

  /** The ramp comes in two halves, as it may jump at the coast. */
  private void describeRelief(ObjectNode json) {
    Manifest manifest = shape.pyramid().manifest();
    List<Statistics.Band> levels =
        manifest.levels().stream()
            .map(level -> level.statistics().bands().get(0))
            .filter(band -> band.covered() > 0)
            .toList();
    Ramp ramp = Ramp.of(manifest);

    json.put("min", levels.stream().mapToDouble(Statistics.Band::min).min().orElse(0))
        .put("max", levels.stream().mapToDouble(Statistics.Band::max).max().orElse(0));
    json.put("metresPerUnit", manifest.vertical().metresPerUnit());
    json.put("low", ramp.low()).put("pivot", ramp.pivot()).put("high", ramp.high());
    Arrays.stream(RampStrip.colours(ramp)).forEach(json.putArray("colours")::add);
  }

  /** From the bottom up, with the imagery's last. */
  private void describeLayers(ArrayNode json) {
    Stream.of(shape, imagery)
        .filter(Objects::nonNull)
        .distinct()
        .flatMap(tiles -> tiles.pyramid().manifest().layers().stream())
        .forEach(
            layer ->
                Site.of(layer.bounds())
                    .describe(
                        json.addObject().put("name", layer.name()).put("credit", layer.credit())));
  }

  /** The level that a node shows: the one that resolves it, or that of the leaf above. */
  int levelOf(TileAddress node) throws IOException {
    int level =
        Math.min(
            shape.settings().maxLevel(),
            shape.settings().grid().levelFor(Math.scalb(4.0 * Drape.SIDE, node.level())));
    return shape
        .index()
        .covering(node.ancestor(Math.min(level, node.level())))
        .filter(StoredTile::leaf)
        .map(leaf -> leaf.tile().level())
        .orElse(level);
  }

  /** A node's heights with a border of one, as little-endian floats; nothing if it has no data. */
  Optional<byte[]> relief(TileAddress node) throws IOException {
    if (!hasRelief || !shape.index().mayHaveData(node)) {
      return Optional.empty();
    }
    double[] heights =
        Resampler.of(shape, node, Drape.SIDE, shape.settings().maxLevel())
            .pixels(
                (x, y) -> TexturePoint.within(node, x / Drape.SIDE, y / Drape.SIDE),
                new PixelBox(-1, -1, Drape.SIDE + 2, Drape.SIDE + 2))[0];
    byte[] bytes = new byte[Float.BYTES * heights.length];
    Samples.write(DataType.FLOAT32, heights, heights.length, bytes, 0, Float.BYTES);
    return Optional.of(bytes);
  }

  /** A node's colours with a border of one, as a PNG; nothing if it has no data. */
  Optional<byte[]> imagery(TileAddress node) throws IOException {
    if (imagery == null || (!hasRelief && !shape.index().mayHaveData(node))) {
      return Optional.empty();
    }
    return Optional.of(
        PngWriter.encodeRgba(
            new Drape(imagery, shape.settings().grid().method()).rgba(node, 1),
            Drape.SIDE + 2,
            Drape.SIDE + 2));
  }

  /** The finest texel at a place. */
  JsonNode sample(LonLat place) throws IOException {
    return shape.sample(place, shape.settings().maxLevel()).toJson(place);
  }
}

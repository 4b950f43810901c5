package org.cubetiler.use.export.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cubetiler.base.codec.Deflate;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.WebType;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.pyramid.ownership.OutputKind;
import org.cubetiler.pyramid.query.MapSampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.FolderJob;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.TileFiles;
import org.cubetiler.use.export.job.TiledFolder;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.Simplifier;
import org.cubetiler.use.export.request.Export;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.MaxError;
import org.cubetiler.use.export.request.Terrain;

/** Terrain for Cesium's globe: geographic tiles of adaptive meshes, and layer.json. */
public final class QuantizedMeshExport implements Export, TiledFolder<MapTile> {
  private static final long serialVersionUID = 1;
  private static final long MAX_TILES = 200_000_000;

  /** With more tiles layer.json lists only the first zooms, so that it stays small. */
  private static final int MAX_LISTED_TILES = 100_000;

  /** The tiles of every so many zooms then list those below them, down to the next such zoom. */
  private static final int ZOOMS_PER_LIST = 10;

  /** The time that a tile takes, in that of a build's texel. */
  private static final double TILE_COST = 1 << 17;

  private final ExportRequest request;
  private final GeographicTiling tiling;
  private final boolean listedInTiles;

  public QuantizedMeshExport(ExportRequest request) {
    this(request, MAX_LISTED_TILES);
  }

  QuantizedMeshExport(ExportRequest request, int maxListedTiles) {
    this.request = request;

    this.tiling =
        new GeographicTiling(
            request.settings(), Objects.requireNonNullElse(request.maxError(), MaxError.AUTO));
    Terrain.requireHeights(request);
    Terrain.requireBody(request);
    request.require(
        tiling.tileCount(request.manifest(), 0) <= MAX_TILES,
        "would need over "
            + MAX_TILES
            + " tiles to keep so small a --max-error; give a larger one, or auto");
    request.requireSize(
        level ->
            tiling.zoomOf(level) <= Tiling.MAX_ZOOM
                && tiling.tileCount(request.manifest(), level) <= MAX_TILES,
        MAX_TILES + " tiles and " + Tiling.MAX_ZOOM + " zooms");

    this.listedInTiles =
        tiling.zoomOf(request.levelOrFinest()) > ZOOMS_PER_LIST && tileCount() > maxListedTiles;
  }

  private double tileCount() {
    return tiling.tileCount(request.manifest(), request.levelOrFinest());
  }

  @Override
  public double texels() {
    return TILE_COST * tileCount();
  }

  @Override
  public String describe() {
    return "quantized-mesh terrain down to zoom " + tiling.zoomOf(request.levelOrFinest());
  }

  @Override
  public Optional<Size> estimate() {
    double texels =
        request.manifest().tilesOfCut(request.levelOrFinest())
            * Math.pow(request.grid().tileSize(), 2);
    return Optional.of(new Size(tileCount(), 5 * texels + 1000 * tileCount()));
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(Terrain.meshWarnings(request.manifest()));
    DoubleSummaryStatistics heights = Terrain.range(request.manifest());
    boolean gaps = request.encoding().marksGaps();
    double rounding =
        (Math.max(heights.getMax(), gaps ? 0 : heights.getMax())
                - Math.min(heights.getMin(), gaps ? 0 : heights.getMin()))
            / QuantizedMesh.STEPS
            / 2;
    double tolerance = tiling.tolerance(request.levelOrFinest());
    if (rounding > tolerance / 2) {
      warnings.add(
          "the format has "
              + QuantizedMesh.STEPS
              + " steps of height in a tile, so one that spans over "
              + Numbers.rounded(tolerance * QuantizedMesh.STEPS, 2)
              + " m, as at a cliff or the edge of the data, may miss the error by up to "
              + Numbers.rounded(rounding, 2)
              + " m");
    }
    return warnings;
  }

  @Override
  public Optional<Size> write(Workers workers) throws IOException {
    return Optional.of(new FolderJob<>(request, this, TILE_COST).run(workers));
  }

  @Override
  public Quadtree<MapTile> tree() {
    return new MapTree(request, tiling, TileReader.forWalk(request.pyramid()));
  }

  @Override
  public TiledFolder.Writer<MapTile> writer() {
    TileReader tiles = TileReader.forWalk(request.pyramid());
    int finest = request.levelOrFinest();
    TileGround.Sources sources =
        new TileGround.Sources(
            tiles,
            new MapSampler(tiles, finest),
            new MapTree(request, tiling, tiles),
            tiling,
            finest);
    Ground ground = new Ground(QuantizedMesh.STEPS);
    Simplifier simplifier = new Simplifier();
    return (tile, children, files) -> {
      Availability below = new Availability(children);
      byte[] metadata = {};
      boolean lists = listedInTiles && tile.zoom() % ZOOMS_PER_LIST == 0;
      if (lists) {
        metadata =
            utf8(
                JsonNodeFactory.instance
                    .objectNode()
                    .set("available", below.toJson(tile.zoom() + 1, tile.zoom() + ZOOMS_PER_LIST)));
      }
      byte[] mesh =
          new QuantizedMesh(new TileGround(sources, tile, ground), simplifier)
              .encode(tiling.clientGlobe().body(), metadata);
      files.write(
          tile + ".terrain", WebType.canBeToldAt(request.output()) ? Deflate.gzip(mesh) : mesh);
      return below.summaryWith(tile, lists && tile.zoom() > 0 ? tile.zoom() : Tiling.MAX_ZOOM);
    };
  }

  @Override
  public void finish(List<JsonNode> roots, TileFiles files) throws IOException {
    Availability all = new Availability(roots);
    int maxZoom = tiling.zoomOf(request.levelOrFinest());
    ObjectNode layer =
        JsonNodeFactory.instance
            .objectNode()
            .put("tilejson", "2.1.0")
            .put("name", Locations.name(request.output()));
    layer
        .put("format", "quantized-mesh-1.0")
        .put("version", "1.0.0")
        .put("scheme", "tms")
        .put("projection", "EPSG:4326");
    layer.put("attribution", request.attribution()).put("minzoom", 0).put("maxzoom", maxZoom);
    layer.putArray("bounds").add(-180).add(-90).add(180).add(90);
    layer.putArray("tiles").add("{z}/{x}/{y}.terrain");
    ArrayNode extensions = layer.putArray("extensions").add("octvertexnormals");
    if (listedInTiles) {
      extensions.add("metadata");
      layer.put("metadataAvailability", ZOOMS_PER_LIST);
    }
    layer.set("available", all.toJson(0, maxZoom));
    Body body = tiling.clientGlobe().body();
    layer
        .putArray("radii")
        .add(body.equatorialRadius())
        .add(body.equatorialRadius())
        .add(body.polarRadius());
    files.write(OutputKind.QUANTIZED_MESH.firstFile, utf8(layer));
  }

  private static byte[] utf8(JsonNode json) {
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }
}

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
import org.cubetiler.pyramid.query.MapSampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.Export;
import org.cubetiler.use.export.job.ExportRun;
import org.cubetiler.use.export.job.FileCount;
import org.cubetiler.use.export.job.Focus;
import org.cubetiler.use.export.job.FolderJob;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.TiledFolder;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.Simplifier;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.MaxError;
import org.cubetiler.use.export.request.Terrain;

/** Terrain for Cesium's globe: geographic tiles of adaptive meshes, and layer.json. */
public final class QuantizedMeshExport implements Export, TiledFolder<MapTile> {
  private static final long serialVersionUID = 1;

  /**
   * An error that needs more tiles than this, and 16 times those of {@code auto}, is taken for a
   * mistake.
   */
  private static final long MANY_TILES = 200_000_000;

  /** With more tiles layer.json lists only the first zooms, so that it stays small. */
  private static final int MAX_LISTED_TILES = 100_000;

  /** The tiles of every so many zooms then list those below them, down to the next such zoom. */
  private static final int ZOOMS_PER_LIST = 10;

  /** The time that a tile takes, in that of a build's texel. */
  private static final double TILE_COST = 1 << 17;

  private static final String TILES = "tiles";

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
    double tiles = tiling.tileCount(request.manifest(), request.levelOrFinest());
    double usual =
        new GeographicTiling(request.settings(), MaxError.AUTO)
            .tileCount(request.manifest(), request.levelOrFinest());
    double share = Math.min(1, request.region().width() * request.region().height() / (360 * 180));
    request.require(
        tiles * share <= MANY_TILES || tiles <= 16 * usual,
        "would need over "
            + MANY_TILES
            + " tiles to keep so small a --max-error; give a larger one, or auto");
    request.requireSize(
        level -> tiling.zoomOf(level) <= Tiling.MAX_ZOOM, Tiling.MAX_ZOOM + " zooms");
    this.listedInTiles =
        tiling.zoomOf(request.levelOrFinest()) > ZOOMS_PER_LIST && tiles > maxListedTiles;
  }

  @Override
  public String describe() {
    return "quantized-mesh terrain down to zoom " + tiling.zoomOf(request.levelOrFinest());
  }

  @Override
  public Optional<Size> estimate(Workers workers) throws IOException {
    int finest = request.levelOrFinest();
    double texels =
        Math.pow(
            tiling.side(tiling.zoomOf(finest)) / request.settings().groundResolution(finest), 2);
    double files = FileCount.of(request, this, workers);
    return Optional.of(new Size(files, files * (1000 + 3 * texels)));
  }

  private boolean isGzipped() {
    return !request.options().noGzip && WebType.canBeToldAt(request.output());
  }

  @Override
  public List<String> advice() {
    if (!isGzipped()) {
      return List.of("Any web server can host it; give Cesium the folder's address.");
    }
    return List.of(
        Locations.isS3(request.output())
            ? "Its objects have their headers; for pages on another host, give the bucket a CORS"
                + " rule."
            : "Its host must send .terrain files with 'Content-Encoding: gzip'; if it cannot,"
                + " export with --no-gzip.");
  }

  @Override
  public String basis() {
    return "";
  }

  @Override
  public String shape() {
    return List.of(request.levelOrFinest(), request.manifest().evenLevel(), listedInTiles)
        .toString();
  }

  private boolean lists(MapTile tile) {
    return listedInTiles && tile.zoom() % ZOOMS_PER_LIST == 0;
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(Terrain.meshWarnings(request.manifest()));
    warnings.addAll(Terrain.gapWarnings(request.manifest()));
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
  public Outcome write(ExportRun run) throws IOException {
    return FolderJob.write(run, this, TILE_COST);
  }

  @Override
  public Quadtree<MapTile> tree(TileReader tiles) {
    return new MapTree(request, tiling, tiles) {
      @Override
      public String keyOf(MapTile tile) throws IOException {
        int finest = request.levelOrFinest();
        return super.keyOf(tile)
            + " "
            + tiling.levelAt(tile.zoom(), finest)
            + (isSplit(tile) ? "s" : "")
            + (TileGround.hasLooseSeams(tiling, tile, request.manifest(), finest) ? "e" : "")
            + (lists(tile) ? "l" : "");
      }
    };
  }

  @Override
  public TiledFolder.Writer<MapTile> writer(TileReader tiles) {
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
      Availability below = availabilityOf(children);
      String metadata =
          lists(tile)
              ? JsonNodeFactory.instance
                  .objectNode()
                  .set("available", below.toJson(tile.zoom() + 1, tile.zoom() + ZOOMS_PER_LIST))
                  .toString()
              : "";
      TileGround points = new TileGround(sources, tile, ground, Relief.under(children));
      byte[] mesh =
          new QuantizedMesh(points, simplifier)
              .encode(tiling.clientGlobe().body(), metadata.getBytes(StandardCharsets.UTF_8));
      files.write(tile + ".terrain", isGzipped() ? Deflate.gzip(mesh) : mesh);
      return points
          .relief
          .toJson()
          .set(
              TILES,
              below.summaryWith(
                  tile, lists(tile) && tile.zoom() > 0 ? tile.zoom() : Tiling.MAX_ZOOM));
    };
  }

  private static Availability availabilityOf(List<JsonNode> summaries) {
    return new Availability(summaries.stream().map(summary -> summary.path(TILES)).toList());
  }

  @Override
  public String firstFile(List<JsonNode> roots, Focus focus) {
    Availability all = availabilityOf(roots);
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
    return layer.set("view", focus.toView(body)).toString();
  }
}

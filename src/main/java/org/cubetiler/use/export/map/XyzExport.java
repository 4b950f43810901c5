package org.cubetiler.use.export.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.codec.tile.PmTiles;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.Export;
import org.cubetiler.use.export.job.ExportRun;
import org.cubetiler.use.export.job.FileCount;
import org.cubetiler.use.export.job.Focus;
import org.cubetiler.use.export.job.FolderJob;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.TiledFolder;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.Terrain;

/** A web Mercator map of images, as a folder with TileJSON or as one PMTiles archive. */
public final class XyzExport implements Export, TiledFolder<MapTile> {
  private static final long serialVersionUID = 1;

  /** The time that a tile takes, in that of a build's texel. */
  static final double TILE_COST = 1 << 20;

  final ExportRequest request;
  final MercatorTiling tiling;
  final MapImages images;

  public XyzExport(ExportRequest request) throws IOException {
    this.request = request;
    this.images = MapImages.of(request);
    this.tiling = MercatorTiling.of(request);
  }

  int maxZoom() {
    return tiling.zoomOf(request.levelOrFinest());
  }

  @Override
  public String describe() {
    return "a map of " + images.format() + " tiles down to zoom " + maxZoom();
  }

  @Override
  public Optional<Size> estimate(Workers workers) throws IOException {
    double bytesPerPixel =
        images.format().isLossy() ? 0.25 : images.format().isTerrain() ? 0.7 : 1.6;
    double files = FileCount.of(request, this, workers);
    return Optional.of(
        new Size(
            request.isFolder() ? files : 1,
            files * Math.pow(MercatorTiling.SIDE, 2) * bytesPerPixel));
  }

  @Override
  public List<String> warnings() {
    return images.format().isTerrain() ? Terrain.gapWarnings(request.manifest()) : List.of();
  }

  @Override
  public List<String> advice() {
    if (!request.isFolder()) {
      return List.of("Its host must answer range requests.");
    }
    String missing = "Its host must answer 404, and not 403, for a tile that is not there.";
    return request.options().url != null
        ? List.of(missing)
        : List.of(
            missing,
            "MapLibre needs absolute addresses in tiles.json: export with --url, or use the page"
                + " that `serve` shows.");
  }

  @Override
  public Outcome write(ExportRun run) throws IOException {
    return request.isFolder()
        ? FolderJob.write(run, this, TILE_COST)
        : new MapArchive(this, MapArchive.ROOT_ENTRIES).write(run);
  }

  @Override
  public Quadtree<MapTile> tree(TileReader tiles) {
    return new MapTree(request, tiling, tiles);
  }

  /** An archive keeps no key for each tile. */
  @Override
  public String basis() {
    return images.identity() + (request.isFolder() ? "" : request.levelOrFinest());
  }

  @Override
  public String shape() {
    return tiling.toString();
  }

  @Override
  public TiledFolder.Writer<MapTile> writer(TileReader tiles) {
    MapImages.Painter painter = images.painter(tiles);
    return (tile, children, files) -> {
      files.write(tile + "." + images.format().extension(), painter.paint(tile));
      return NullNode.instance;
    };
  }

  @Override
  public boolean nodesStandAlone() {
    return true;
  }

  /** What both TileJSON and an archive say, with MapLibre's names for the size and the encoding. */
  ObjectNode metadata() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", Locations.name(request.output()))
            .put("attribution", request.attribution())
            .put("tileSize", MercatorTiling.SIDE);
    return images.format().isTerrain()
        ? json.put(
            "encoding", images.format().asPng() == TileFormat.TERRARIUM ? "terrarium" : "mapbox")
        : json;
  }

  /** Both formats want the centre within the bounds and the zooms. */
  PmTiles.View viewOf(Focus focus) {
    LonLatBox extent = tiling.extentWithin(request.region());
    LonLat centre =
        new LonLat(
            Math.max(extent.west(), Math.min(extent.east(), focus.centre().lon())),
            Math.max(extent.south(), Math.min(extent.north(), focus.centre().lat())));
    return new PmTiles.View(extent, centre, Math.min(maxZoom(), focus.zoom()));
  }

  @Override
  public String firstFile(List<JsonNode> roots, Focus focus) {
    ObjectNode json =
        metadata()
            .put("tilejson", "3.0.0")
            .put("scheme", "xyz")
            .put("minzoom", 0)
            .put("maxzoom", maxZoom());
    PmTiles.View view = viewOf(focus);
    LonLatBox extent = view.bounds();
    json.putArray("bounds")
        .add(extent.west())
        .add(extent.south())
        .add(extent.east())
        .add(extent.north());
    json.putArray("center").add(view.centre().lon()).add(view.centre().lat()).add(view.zoom());
    String url = request.options().url;
    json.putArray("tiles")
        .add((url == null ? "" : url + "/") + "{z}/{x}/{y}." + images.format().extension());
    return json.toString();
  }
}

package org.cubetiler.use.export.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.pyramid.ownership.OutputKind;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.FolderJob;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.TileFiles;
import org.cubetiler.use.export.job.TiledFolder;
import org.cubetiler.use.export.request.Export;
import org.cubetiler.use.export.request.ExportRequest;

/** A web Mercator map of images, as a folder with TileJSON or as one PMTiles archive. */
public final class XyzExport implements Export, TiledFolder<MapTile> {
  private static final long serialVersionUID = 1;
  private static final long MAX_TILES = 200_000_000;

  /** The time that a tile takes, in that of a build's texel. */
  static final double TILE_COST = 1 << 20;

  private final ExportRequest request;
  private final MercatorTiling tiling;
  private final MapImages images;

  public XyzExport(ExportRequest request) throws IOException {
    this.request = request;
    this.images = MapImages.of(request);
    this.tiling = MercatorTiling.of(request);
    request.requireSize(
        level -> tiling.tileCount(request.manifest(), level) <= MAX_TILES, MAX_TILES + " tiles");
  }

  private double tileCount() {
    return tiling.tileCount(request.manifest(), request.levelOrFinest());
  }

  private int maxZoom() {
    return tiling.zoomOf(request.levelOrFinest());
  }

  @Override
  public double texels() {
    return TILE_COST * tileCount();
  }

  @Override
  public String describe() {
    return "a map of " + images.format() + " tiles down to zoom " + maxZoom();
  }

  @Override
  public Optional<Size> estimate() {
    double bytesPerPixel =
        images.format().isLossy() ? 0.25 : images.format().isTerrain() ? 0.7 : 1.6;
    return Optional.of(
        new Size(
            request.isFolder() ? tileCount() : 1,
            tileCount() * Math.pow(MercatorTiling.SIDE, 2) * bytesPerPixel));
  }

  @Override
  public Optional<Size> write(Workers workers) throws IOException {
    return Optional.of(
        request.isFolder()
            ? new FolderJob<>(request, this, TILE_COST).run(workers)
            : new MapArchive(request, tiling, images, MapArchive.ROOT_ENTRIES)
                .write(workers, metadata().toString()));
  }

  @Override
  public Quadtree<MapTile> tree() {
    return new MapTree(request, tiling, TileReader.forWalk(request.pyramid()));
  }

  @Override
  public TiledFolder.Writer<MapTile> writer() {
    MapImages.Painter painter = images.painter();
    return (tile, children, files) -> {
      files.write(tile + "." + images.format().extension(), painter.paint(tile));
      return NullNode.instance;
    };
  }

  /** What both TileJSON and an archive say, with MapLibre's names for the size and the encoding. */
  private ObjectNode metadata() {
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

  @Override
  public void finish(List<JsonNode> roots, TileFiles files) throws IOException {
    ObjectNode json =
        metadata()
            .put("tilejson", "3.0.0")
            .put("scheme", "xyz")
            .put("minzoom", 0)
            .put("maxzoom", maxZoom());
    LonLatBox extent = tiling.extent();
    json.putArray("bounds")
        .add(extent.west())
        .add(extent.south())
        .add(extent.east())
        .add(extent.north());
    json.putArray("tiles").add("{z}/{x}/{y}." + images.format().extension());
    files.write(OutputKind.XYZ.firstFile, json.toString().getBytes(StandardCharsets.UTF_8));
  }
}

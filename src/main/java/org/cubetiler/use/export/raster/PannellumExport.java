package org.cubetiler.use.export.raster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.codec.JpegWriter;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.codec.WebpImage;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.pyramid.colour.ScreenColours;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.StoredTile;
import org.cubetiler.use.export.job.Export;
import org.cubetiler.use.export.job.ExportRun;
import org.cubetiler.use.export.job.Focus;
import org.cubetiler.use.export.job.FolderJob;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.TiledFolder;
import org.cubetiler.use.export.record.Reach;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * Pannellum's multiresolution layout. A panorama is seen from inside as its equirectangular image
 * reads, and that is how our faces read from outside, so none is mirrored.
 */
public final class PannellumExport
    implements Export, TiledFolder<TileAddress>, Quadtree<TileAddress> {
  private static final long serialVersionUID = 1;

  /** Pannellum's name for each face, in the order of {@link Face}. */
  private static final String SIDES = "rludfb";

  /** Every tile is written, as Pannellum asks for the empty ones too. */
  private static final int MAX_LEVEL = 9;

  private final ExportRequest request;

  public PannellumExport(ExportRequest request) {
    this.request = request;
    Method method = request.grid().method();
    Bands bands = request.encoding().bands();
    request.require(
        method.toString().equals("standard"),
        "needs a plain cube map, not " + method + "; build with --method standard");
    request.require(
        ScreenColours.arePicture(bands),
        "needs colour or 8-bit grey, not "
            + bands.describe()
            + "; build from an image, or with --data-type uint8");
    request.requireSize(level -> level <= MAX_LEVEL, (6L << (2 * MAX_LEVEL)) + " tiles a level");
  }

  private String extension() {
    TileFormat format = request.encoding().format();
    return format.isLossy() ? format.extension() : "png";
  }

  @Override
  public Outcome write(ExportRun run) throws IOException {
    return FolderJob.write(run, this, Math.pow(request.grid().tileSize(), 2) + Load.REQUEST);
  }

  @Override
  public Optional<Size> estimate(Workers workers) {
    return Optional.of(
        new Size(
            Math.scalb(8.0, 2 * request.levelOrFinest()),
            8.0
                * request.side()
                * request.side()
                * (request.encoding().format().isLossy() ? 0.3 : 1.7)));
  }

  @Override
  public Quadtree<TileAddress> tree(TileReader tiles) {
    return this;
  }

  @Override
  public List<TileAddress> roots() {
    return TileAddress.FACES;
  }

  @Override
  public List<TileAddress> children(TileAddress node) {
    return node.level() < request.levelOrFinest() ? node.children() : List.of();
  }

  @Override
  public int levelsBelow(TileAddress node, int pyramid, int level) {
    return level - node.level();
  }

  @Override
  public LonLatBox bounds(TileAddress node) {
    return request.grid().bounds(node);
  }

  @Override
  public Reach reachOf(TileAddress node) {
    return new Reach(bounds(node), 4.0 * request.grid().texelsPerSide(node.level()));
  }

  @Override
  public String keyOf(TileAddress node) {
    return "";
  }

  @Override
  public String basis() {
    return new ScreenColours(request.manifest()).identity();
  }

  @Override
  public String shape() {
    return "" + request.levelOrFinest();
  }

  @Override
  public String firstFile(List<JsonNode> roots, Focus focus) {
    ObjectNode config =
        JsonNodeFactory.instance.objectNode().put("type", "multires").put("autoLoad", true);
    config
        .putObject("multiRes")
        .put("path", "/%l/%s%y_%x")
        .put("fallbackPath", "/1/%s0_0")
        .put("extension", extension())
        .put("tileResolution", request.grid().tileSize())
        .put("maxLevel", request.levelOrFinest() + 1)
        .put("cubeResolution", request.side());
    return config.toPrettyString() + "\n";
  }

  @Override
  public String describe() {
    boolean exact = ScreenColours.areExact(request.encoding().bands());
    return "a panorama with faces of "
        + request.side()
        + " pixels"
        + (exact ? "" : ", tone-mapped to 8 bits");
  }

  @Override
  public TiledFolder.Writer<TileAddress> writer(TileReader tiles) {
    ScreenColours colours = new ScreenColours(request.manifest());
    return (tile, children, files) -> {
      files.write(
          (tile.level() + 1)
              + "/"
              + SIDES.charAt(tile.face().index())
              + tile.y()
              + "_"
              + tile.x()
              + "."
              + extension(),
          image(tiles, colours, tile));
      return NullNode.instance;
    };
  }

  private byte[] image(TileReader tiles, ScreenColours colours, TileAddress tile)
      throws IOException {
    PyramidSettings settings = request.settings();
    TileFormat format = settings.encoding().format();
    Optional<StoredTile> row = tiles.index().find(tile);
    if (format.isLossy() && settings.border() == 0 && row.isPresent()) {
      return request.pyramid().readBytes(row.get());
    }
    int side = settings.grid().tileSize();
    byte[] rgba = colours.toRgba(tiles.read(settings.grid().box(tile)));
    if (format == TileFormat.WEBP) {
      return WebpImage.encodeLossy(rgba, side, 4, settings.quality());
    }
    return format == TileFormat.JPEG
        ? JpegWriter.encodeOver(rgba, side, 0, settings.quality())
        : PngWriter.encodeRgba(rgba, side, side);
  }
}

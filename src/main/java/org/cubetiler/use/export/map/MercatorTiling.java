package org.cubetiler.use.export.map;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.TileIndex;
import org.cubetiler.use.export.record.Reach;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * Web Mercator, with y running south.
 *
 * @param extent where the pyramid has tiles, within the map
 * @param zooms for each level
 */
record MercatorTiling(LonLatBox extent, List<Integer> zooms) implements Tiling {
  /** The pixels along a tile. */
  static final int SIDE = 512;

  private static final double MAX_LAT = lat(new MapTile(0, 0, 0), 0);
  private static final int FEW_TILES = 256;

  /**
   * A level gets the first zoom that is as fine as its texels, at its latitude nearest to the
   * equator.
   */
  static MercatorTiling of(ExportRequest request) throws IOException {
    Manifest manifest = request.manifest();
    LonLatBox extent = extentOf(request);
    request.require(
        extent.overlap(request.region()) > 0,
        "shows nothing beyond "
            + Numbers.rounded(MAX_LAT, 4)
            + "° of latitude, where all of "
            + (request.options().bounds == null ? "this pyramid lies" : "its --bounds lie"));
    List<Integer> zooms = new ArrayList<>();
    int zoom = 0;
    for (int level = 0; level <= request.levelOrFinest(); level++) {
      int wanted = level;
      double lat =
          manifest.layers().stream()
              .filter(
                  layer ->
                      manifest.isAdaptive()
                          && wanted > manifest.evenLevel()
                          && layer.maxLevel() >= wanted)
              .mapToDouble(layer -> layer.bounds().fromEquator())
              .min()
              .orElse(extent.fromEquator());
      double pixels =
          4.0
              * request.grid().texelsPerSide(level)
              * Math.cos(Math.toRadians(Math.min(lat, MAX_LAT)));
      while (Math.scalb((double) SIDE, zoom) < pixels) {
        zoom++;
      }
      zooms.add(zoom);
    }
    return new MercatorTiling(extent, zooms);
  }

  /**
   * Where the pyramid has tiles, by its finest level that has few. Across 180° that is all
   * longitudes.
   */
  private static LonLatBox extentOf(ExportRequest request) throws IOException {
    Manifest manifest = request.manifest();
    int level =
        (int)
            manifest.levels().stream()
                .skip(1)
                .takeWhile(each -> manifest.tilesOfCut(each.level()) <= FEW_TILES)
                .count();
    LonLatBox all =
        new TileIndex(request.pyramid())
            .cutAt(level).stream()
                .map(tile -> request.grid().bounds(tile.tile()))
                .reduce(LonLatBox::union)
                .orElseThrow();
    boolean crosses = all.west() < -180 || all.east() > 180;
    return new LonLatBox(
        crosses ? -180 : all.west(),
        Math.max(-MAX_LAT, all.south()),
        crosses ? 180 : all.east(),
        Math.min(MAX_LAT, all.north()));
  }

  /** The longitude at a share of the tile's width. */
  static double lon(MapTile tile, double share) {
    return Math.scalb(tile.x() + share, -tile.zoom()) * 360 - 180;
  }

  /** The latitude at a share of the tile's height, from its top. */
  static double lat(MapTile tile, double share) {
    return Math.toDegrees(
        Math.atan(Math.sinh(Math.PI * (1 - Math.scalb(tile.y() + share, 1 - tile.zoom())))));
  }

  @Override
  public List<MapTile> roots() {
    return List.of(new MapTile(0, 0, 0));
  }

  @Override
  public LonLatBox bounds(MapTile tile) {
    return new LonLatBox(lon(tile, 0), lat(tile, 1), lon(tile, 1), lat(tile, 0));
  }

  @Override
  public int zoomOf(int level) {
    return zooms.get(level);
  }

  @Override
  public boolean shows(MapTile tile) {
    return bounds(tile).overlap(extent) > 0;
  }

  @Override
  public boolean needsEmptyTiles() {
    return true;
  }

  @Override
  public Reach reachOf(MapTile tile) {
    LonLatBox box = bounds(tile);
    return new Reach(box, 0.99 * resolutionAt(tile.zoom(), box.fromEquator()));
  }

  @Override
  public double finestResolution(MapTile tile) {
    LonLatBox box = bounds(tile);
    return 1.01 * resolutionAt(tile.zoom(), Math.max(box.north(), -box.south()));
  }

  /** How many pixels of a zoom and latitude would go around the equator. */
  private static double resolutionAt(int zoom, double lat) {
    return Math.scalb(SIDE / Math.cos(Math.toRadians(lat)), zoom);
  }

  /** The extent that TileJSON and an archive state, which cannot cross 180°. */
  LonLatBox extentWithin(LonLatBox region) {
    LonLatBox shared = extent.clippedTo(region).near(0);
    return shared.west() < -180 || shared.east() > 180
        ? new LonLatBox(-180, shared.south(), 180, shared.north())
        : shared;
  }
}

package org.cubetiler.use.export.map;

import java.util.List;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.use.export.mesh.Globe;
import org.cubetiler.use.export.record.Reach;
import org.cubetiler.use.export.request.MaxError;

/** Cesium's tiling: two roots of 180° a side, with y running north. Latitudes are geodetic. */
record GeographicTiling(PyramidSettings settings, MaxError maxError) implements Tiling {
  /** The most texels along the side of a leaf's tile. */
  private static final int TEXELS = 128;

  /** The pyramid's figure, which gives its latitudes their meaning. */
  Globe ownGlobe() {
    return new Globe(settings.body(), settings.figure().latitude());
  }

  /** The ellipsoid that the client puts the heights on. */
  Globe clientGlobe() {
    return new Globe(
        settings.body().isSameAs(Body.EARTH) ? Body.EARTH : settings.body(), Latitude.GEODETIC);
  }

  static double degrees(int zoom) {
    return Math.scalb(180.0, -zoom);
  }

  /** The longitude at a share of the tile's width. */
  static double lon(MapTile tile, double share) {
    return (tile.x() + share) * degrees(tile.zoom()) - 180;
  }

  static double lat(MapTile tile, double share) {
    return (tile.y() + share) * degrees(tile.zoom()) - 90;
  }

  /** A tile's side at the equator, in metres. */
  double side(int zoom) {
    return Math.toRadians(degrees(zoom)) * settings.body().equatorialRadius();
  }

  @Override
  public List<MapTile> roots() {
    return List.of(new MapTile(0, 0, 0), new MapTile(0, 1, 0));
  }

  @Override
  public LonLatBox bounds(MapTile tile) {
    return new LonLatBox(
        lon(tile, 0),
        ownGlobe().fromGeodetic(lat(tile, 0)),
        lon(tile, 1),
        ownGlobe().fromGeodetic(lat(tile, 1)));
  }

  /** Cesium makes a tile that is not listed from its parent. */
  @Override
  public boolean needsEmptyTiles() {
    return false;
  }

  /** The error that a leaf of a level may have, in metres. */
  double tolerance(int level) {
    return maxError.at(settings.groundResolution(level));
  }

  /**
   * A vertex is rounded to 1/32767 of its tile, and may move a whole step each way at the border.
   * So a small error needs small tiles.
   */
  @Override
  public int zoomOf(int level) {
    return firstZoomWithin(
        Math.min(
            TEXELS * settings.groundResolution(level),
            0.6 * tolerance(level) * QuantizedMesh.STEPS));
  }

  /** The finest level, up to {@code finest}, whose texels a zoom resolves. */
  int levelAt(int zoom, int finest) {
    int level = finest;
    while (level > 0 && firstZoomWithin(TEXELS * settings.groundResolution(level)) > zoom) {
      level--;
    }
    return level;
  }

  private int firstZoomWithin(double metres) {
    int zoom = 0;
    while (zoom <= MAX_ZOOM && side(zoom) > metres) {
      zoom++;
    }
    return zoom;
  }

  /**
   * A normal on the border takes samples a lattice square beyond it. Latitudes from the centre
   * stretch a tile by up to the globe's squash.
   */
  @Override
  public Reach reachOf(MapTile tile) {
    return new Reach(
        bounds(tile).widened(degrees(tile.zoom()) / 16),
        0.999 * latticeResolution(tile) * ownGlobe().squash());
  }

  @Override
  public double finestResolution(MapTile tile) {
    return 1.001 * latticeResolution(tile) / ownGlobe().squash();
  }

  private static double latticeResolution(MapTile tile) {
    return TileGround.LATTICE * 360 / degrees(tile.zoom());
  }
}

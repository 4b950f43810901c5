package org.cubetiler.use.export.map;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.use.export.record.Reach;

/** How a map's tiles lie on the sphere, and how deep they go for each level of a pyramid. */
interface Tiling extends Serializable {
  /** Tiles are numbered in an int, and the geographic tiling has two roots. */
  int MAX_ZOOM = 29;

  List<MapTile> roots();

  /** A tile's bounds, in the pyramid's own longitude and latitude. */
  LonLatBox bounds(MapTile tile);

  /** The zoom of the tiles over a leaf of this level. It does not fall as the level rises. */
  int zoomOf(int level);

  /** Whether a client may ask for a tile. */
  default boolean shows(MapTile tile) {
    return true;
  }

  /** Whether a tile without data is written beside those that have some. */
  boolean needsEmptyTiles();

  /** The texels that a tile's file is made of. */
  Reach reachOf(MapTile tile);

  /** The most texels around the equator that a tile can make use of. */
  double finestResolution(MapTile tile);

  /** About how many tiles the whole pyramid gives, down to a level. */
  default double tileCount(Manifest manifest, int finest) {
    return zoomOf(finest)
        + IntStream.rangeClosed(0, finest)
            .mapToDouble(
                level ->
                    Math.scalb(
                        manifest.leavesAt(level, finest) / 6.0 * roots().size() * 4 / 3,
                        2 * (zoomOf(level) - level)))
            .sum();
  }
}

package org.cubetiler.use.export.map;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Footprint;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.query.TileSearch;
import org.cubetiler.pyramid.store.StoredTile;
import org.cubetiler.pyramid.store.TileIndex;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.record.Reach;
import org.cubetiler.use.export.request.ExportRequest;

/** A map's tiles: one is split if a tile of the pyramid under it needs a deeper zoom. */
class MapTree implements Quadtree<MapTile> {
  /**
   * Data this near to a tile, in its sides and beyond a footprint's own margin, may lift the
   * parent's mesh there from 0 m. Such a tile is written too.
   */
  private static final double LIFT = 0.06;

  /** The texels along a tile that tell whether it has data. */
  private static final int FEW_TEXELS = 16;

  private final ExportRequest request;
  private final Tiling tiling;
  private final TileReader tiles;
  private final TileIndex index;
  private final CubeGrid grid;

  MapTree(ExportRequest request, Tiling tiling, TileReader tiles) {
    this.request = request;
    this.tiling = tiling;
    this.tiles = tiles;
    this.index = tiles.index();
    this.grid = request.grid();
  }

  @Override
  public List<MapTile> roots() {
    return tiling.roots();
  }

  @Override
  public List<MapTile> children(MapTile tile) throws IOException {
    List<MapTile> children = new ArrayList<>();
    for (MapTile child : isSplit(tile) ? tile.children() : List.<MapTile>of()) {
      if (tiling.shows(child)
          && request.reaches(bounds(child))
          && (tiling.needsEmptyTiles() || hasDataNear(child))) {
        children.add(child);
      }
    }
    return children;
  }

  /** A coarse texel has a value if any under it has, so a few of those tell. */
  private boolean hasDataNear(MapTile tile) throws IOException {
    if (!request.encoding().marksGaps()) {
      return true;
    }
    LonLatBox bounds = tiling.bounds(tile);
    int level =
        Math.min(
            request.levelOrFinest(),
            grid.levelFor(FEW_TEXELS * 360 / (bounds.east() - bounds.west())));
    for (TexelBox box : texelsUnder(new Footprint(grid.mapping(), bounds, LIFT), level)) {
      if (tiles.hasData(box)) {
        return true;
      }
    }
    return false;
  }

  boolean isSplit(MapTile tile) throws IOException {
    OptionalInt level =
        IntStream.rangeClosed(0, request.levelOrFinest())
            .filter(each -> tiling.zoomOf(each) > tile.zoom())
            .findFirst();
    return level.isPresent() && (tile.zoom() == 0 || hasTile(footprint(tile), level.getAsInt()));
  }

  private boolean hasTile(Footprint footprint, int level) throws IOException {
    return TileSearch.first(
            TileAddress.FACES,
            level,
            node -> footprint.within(grid, node) != null && index.find(node).isPresent())
        .isPresent();
  }

  private Footprint footprint(MapTile tile) {
    return new Footprint(grid.mapping(), tiling.bounds(tile), 0);
  }

  /** The texels of the leaves under a tile, and some around it. */
  List<TexelBox> leavesUnder(MapTile tile) throws IOException {
    return texelsUnder(footprint(tile), request.levelOrFinest());
  }

  /** The texels of a footprint in the tiles of a level, and in the leaves above it. */
  private List<TexelBox> texelsUnder(Footprint footprint, int level) throws IOException {
    List<TexelBox> boxes = new ArrayList<>();
    addTexels(footprint, TileAddress.FACES, level, boxes);
    return boxes;
  }

  private void addTexels(
      Footprint footprint, List<TileAddress> nodes, int level, List<TexelBox> boxes)
      throws IOException {
    for (TileAddress node : nodes) {
      TexelBox box = footprint.within(grid, node);
      Optional<StoredTile> found = box == null ? Optional.empty() : index.find(node);
      if (found.isPresent() && (found.get().leaf() || node.level() == level)) {
        boxes.add(box);
      } else if (found.isPresent()) {
        addTexels(footprint, node.children(), level, boxes);
      }
    }
  }

  @Override
  public LonLatBox bounds(MapTile tile) {
    return tiling.bounds(tile);
  }

  @Override
  public int levelsBelow(MapTile tile, int pyramid, int level) {
    return tiling.zoomOf(Math.min(level, request.levelOrFinest())) - tile.zoom();
  }

  @Override
  public Reach reachOf(MapTile tile) {
    return tiling.reachOf(tile);
  }

  /** The key is the deepest level that the tile reads, which follows the pyramid's depth. */
  @Override
  public String keyOf(MapTile tile) throws IOException {
    return "" + Math.min(request.levelOrFinest(), grid.levelFor(tiling.finestResolution(tile)));
  }
}

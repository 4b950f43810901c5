package org.cubetiler.use.export.map;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Footprint;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.StoredTile;
import org.cubetiler.pyramid.store.TileIndex;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.request.ExportRequest;

/** A map's tiles: one is split if a tile of the pyramid under it needs a deeper zoom. */
final class MapTree implements Quadtree<MapTile> {
  private final ExportRequest request;
  private final Tiling tiling;
  private final TileIndex index;
  private final CubeGrid grid;

  MapTree(ExportRequest request, Tiling tiling, TileIndex index) {
    this.request = request;
    this.tiling = tiling;
    this.index = index;
    this.grid = request.grid();
  }

  @Override
  public List<MapTile> roots() {
    return tiling.roots();
  }

  @Override
  public List<MapTile> children(MapTile tile) throws IOException {
    return isSplit(tile) ? tile.children().stream().filter(tiling::shows).toList() : List.of();
  }

  boolean isSplit(MapTile tile) throws IOException {
    OptionalInt level =
        IntStream.rangeClosed(0, request.levelOrFinest())
            .filter(each -> tiling.zoomOf(each) > tile.zoom())
            .findFirst();
    return level.isPresent()
        && (tile.zoom() == 0 || hasTile(footprint(tile), TileAddress.FACES, level.getAsInt()));
  }

  private boolean hasTile(Footprint footprint, List<TileAddress> nodes, int level)
      throws IOException {
    for (TileAddress node : nodes) {
      if (footprint.within(grid, node) != null
          && index.find(node).isPresent()
          && (node.level() == level || hasTile(footprint, node.children(), level))) {
        return true;
      }
    }
    return false;
  }

  private Footprint footprint(MapTile tile) {
    return new Footprint(grid.mapping(), tiling.bounds(tile));
  }

  /** The texels of the leaves under a tile, and some around it. */
  List<TexelBox> leavesUnder(MapTile tile) throws IOException {
    List<TexelBox> boxes = new ArrayList<>();
    addLeaves(footprint(tile), TileAddress.FACES, boxes);
    return boxes;
  }

  private void addLeaves(Footprint footprint, List<TileAddress> nodes, List<TexelBox> boxes)
      throws IOException {
    for (TileAddress node : nodes) {
      TexelBox box = footprint.within(grid, node);
      Optional<StoredTile> found = box == null ? Optional.empty() : index.find(node);
      if (found.isPresent() && (found.get().leaf() || node.level() == request.levelOrFinest())) {
        boxes.add(box);
      } else if (found.isPresent()) {
        addLeaves(footprint, node.children(), boxes);
      }
    }
  }

  @Override
  public int levelsBelow(MapTile tile) {
    return tiling.zoomOf(
            Math.min(request.levelOrFinest(), request.manifest().likelyLevel(tiling.bounds(tile))))
        - tile.zoom();
  }
}

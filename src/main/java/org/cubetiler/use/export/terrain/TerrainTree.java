package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Drape;
import org.cubetiler.pyramid.query.TileSearch;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.TileIndex;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Which nodes have a mesh. It follows the pyramid's tree, and goes on until a mesh has a segment
 * for each texel of the leaf there. Without {@code --level} it also resolves the imagery.
 */
final class TerrainTree implements Quadtree<TileAddress> {
  private final ExportRequest request;
  private final TileIndex heights;
  private final @Nullable TileIndex imagery;

  TerrainTree(ExportRequest request, TileIndex heights) {
    this.request = request;
    this.heights = heights;
    this.imagery =
        request.imagery() == null || request.level() != null
            ? null
            : new TileIndex(request.imagery());
  }

  /** The texels along the side of a leaf's mesh. */
  static int segments(ExportRequest request) {
    return request.maxError() == null
        ? TerrainMesh.SEGMENTS
        : MeshScales.cellsFor(request.grid().tileSize());
  }

  /** The depth at which a mesh resolves a level of the heights. */
  static int depthOfHeights(ExportRequest request, int level) {
    return depthFor(request.grid().texelsPerSide(level), segments(request));
  }

  /** The depth at which its image resolves a level of the imagery. */
  static int depthOfImagery(Pyramid imagery, int level) {
    return depthFor(imagery.settings().grid().texelsPerSide(level), Drape.SIDE);
  }

  private static int depthFor(long alongFace, long alongNode) {
    int depth = 0;
    while ((alongNode << depth) < alongFace) {
      depth++;
    }
    return depth;
  }

  @Override
  public List<TileAddress> roots() throws IOException {
    return TileSearch.under(TileAddress.FACES, 0, heights::mayHaveData);
  }

  @Override
  public List<TileAddress> children(TileAddress node) throws IOException {
    return isSplit(node)
        ? TileSearch.under(node.children(), node.level() + 1, heights::mayHaveData)
        : List.of();
  }

  @Override
  public int levelsBelow(TileAddress node) {
    LonLatBox bounds = request.grid().bounds(node);
    Pyramid draped = request.imagery();
    return Math.max(
            depthOfHeights(
                request, Math.min(request.levelOrFinest(), request.manifest().likelyLevel(bounds))),
            imagery == null || draped == null
                ? 0
                : depthOfImagery(draped, draped.manifest().likelyLevel(bounds)))
        - node.level();
  }

  boolean isSplit(TileAddress node) throws IOException {
    OptionalInt level =
        IntStream.rangeClosed(0, request.levelOrFinest())
            .filter(each -> depthOfHeights(request, each) > node.level())
            .findFirst();
    if (level.isPresent()
        && hasTile(request.pyramid(), heights, level.getAsInt(), tile -> isKin(tile, node))) {
      return true;
    }
    Pyramid draped = request.imagery();
    if (imagery == null || draped == null) {
      return false;
    }
    level =
        IntStream.rangeClosed(0, draped.settings().maxLevel())
            .filter(each -> depthOfImagery(draped, each) > node.level())
            .findFirst();
    LonLatBox bounds = request.grid().bounds(node).grown(-0.001);
    return level.isPresent()
        && hasTile(
            draped,
            imagery,
            level.getAsInt(),
            tile -> draped.settings().grid().bounds(tile).intersects(bounds));
  }

  private static boolean hasTile(
      Pyramid pyramid, TileIndex index, int level, TileSearch.Wanted there) throws IOException {
    return level <= pyramid.manifest().evenLevel()
        || !TileSearch.under(
                TileAddress.FACES, level, tile -> there.test(tile) && index.find(tile).isPresent())
            .isEmpty();
  }

  private static boolean isKin(TileAddress a, TileAddress b) {
    int level = Math.min(a.level(), b.level());
    return a.ancestor(level).equals(b.ancestor(level));
  }

  /** The depth of the coarsest mesh without children that lies beside a node; at most its own. */
  int coarsestBeside(TileAddress node) throws IOException {
    int coarsest = node.level();
    boolean uneven =
        request.manifest().isAdaptive()
            || (request.imagery() != null && request.imagery().manifest().isAdaptive());
    for (TileAddress neighbour : uneven ? node.neighbours() : List.<TileAddress>of()) {
      while (coarsest > 0 && !isSplit(neighbour.ancestor(coarsest - 1))) {
        coarsest--;
      }
    }
    return coarsest;
  }
}

package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Drape;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.query.TileSearch;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.TileIndex;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.record.Reach;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Which nodes have a mesh. It follows the pyramid's tree, and goes on until a mesh has a segment
 * for each texel of the leaf there. Without {@code --level} it also resolves the imagery.
 */
final class TerrainTree implements Quadtree<TileAddress> {
  private static final int LEVELS_PER_TILESET = 4;

  private final ExportRequest request;
  private final TileReader tiles;
  private final int leafDepth;
  private final TileIndex heights;
  private final @Nullable TileIndex imagery;

  TerrainTree(ExportRequest request, TileReader tiles, int leafDepth) {
    this.tiles = tiles;
    this.leafDepth = leafDepth;
    this.request = request;
    this.heights = tiles.index();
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
    return TileSearch.under(TileAddress.FACES, 0, this::isWanted);
  }

  @Override
  public List<TileAddress> children(TileAddress node) throws IOException {
    return isSplit(node)
        ? TileSearch.under(node.children(), node.level() + 1, this::isWanted)
        : List.of();
  }

  @Override
  public LonLatBox bounds(TileAddress node) {
    return request.grid().bounds(node);
  }

  @Override
  public int levelsBelow(TileAddress node, int pyramid, int level) {
    if (pyramid == 0) {
      return depthOfHeights(request, level) - node.level();
    }
    return imagery == null
        ? -1
        : depthOfImagery(request.pyramids().get(pyramid), level) - node.level();
  }

  /** A skirt is measured against the seams of some ancestors, and of the neighbours. */
  @Override
  public Reach reachOf(TileAddress node) throws IOException {
    int coarsest = Skirt.coarsestDepth(this, node);
    return new Reach(
        bounds(node.ancestor(coarsest)).widened(bounds(node).side()),
        Math.scalb(4.0 * Math.min(segments(request), Drape.SIDE), coarsest));
  }

  @Override
  public String keyOf(TileAddress node) throws IOException {
    return (isSplit(node) ? "s" : "")
        + coarsestBeside(node)
        + " "
        + new Digest().add(creditsOf(node)).shortHex();
  }

  @Override
  public int filesOf(TileAddress node) throws IOException {
    return tiles.hasData(node) ? (hasTileset(node) ? 2 : 1) : 0;
  }

  /** Whether a node's tile, with those below, is in a file of its own. */
  boolean hasTileset(TileAddress node) {
    return node.level() == 0 || (leafDepth + 1 - node.level()) % LEVELS_PER_TILESET == 0;
  }

  /**
   * The credits of the layers that reach a node, for glTF's copyright, which clients read as HTML.
   */
  String creditsOf(TileAddress node) {
    LonLatBox bounds = bounds(node);
    return request
        .credits(layer -> layer.bounds().intersects(bounds))
        .map(credit -> credit.replace(';', ',').replace('<', '‹').replace('>', '›'))
        .collect(Collectors.joining(";"));
  }

  private boolean isWanted(TileAddress node) throws IOException {
    return heights.mayHaveData(node)
        && (request.options().bounds == null || request.reaches(bounds(node)));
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
        || TileSearch.first(
                TileAddress.FACES, level, tile -> there.test(tile) && index.find(tile).isPresent())
            .isPresent();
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

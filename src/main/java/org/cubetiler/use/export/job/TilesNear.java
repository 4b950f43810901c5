package org.cubetiler.use.export.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.use.export.record.Inventory;
import org.cubetiler.use.export.record.InventorySearch;
import org.cubetiler.use.export.record.Reach;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * Relates an export's nodes to some tiles of its pyramids: all of them, or the changed ones. An
 * instance serves one thread.
 */
public final class TilesNear<N extends Serializable> {
  private final ExportRequest request;
  private final Quadtree<N> tree;
  private final List<InventorySearch> searches;

  /** Takes an inventory for each of the request's pyramids, or none. */
  public TilesNear(ExportRequest request, Quadtree<N> tree, List<Inventory> inventories) {
    this.request = request;
    this.tree = tree;
    this.searches =
        IntStream.range(0, inventories.size())
            .mapToObj(i -> new InventorySearch(request.pyramids().get(i), inventories.get(i)))
            .toList();
  }

  /** Whether a node's own files may be made of one of the tiles. */
  public boolean bearOnFiles(N node) throws IOException {
    return hasAnyIn(tree.reachOf(node));
  }

  /**
   * Whether one of the tiles may bear on any file at or under a node, or on which nodes there are.
   * Tiles up to two nodes away decide that.
   */
  boolean bearOnSubtree(N node) throws IOException {
    return hasAnyIn(tree.reachOf(node).widened(2 * tree.bounds(node).side()));
  }

  private boolean hasAnyIn(Reach reach) throws IOException {
    for (InventorySearch search : searches) {
      if (search.hasAnyIn(reach)) {
        return true;
      }
    }
    return false;
  }

  /** About how many nodes are made of the tiles, at and under a node. */
  public double nodesUnder(N node) {
    LonLatBox bounds = tree.bounds(node);
    double area = 0;
    for (int i = 0; i < searches.size() && request.reaches(bounds); i++) {
      int pyramid = i;
      area +=
          searches
              .get(i)
              .weightedArea(
                  bounds.clippedTo(request.region()),
                  level -> {
                    int below = tree.levelsBelow(node, pyramid, level);
                    return below < 0 ? 0 : Math.scalb(1.0, 2 * below);
                  });
    }
    return Math.max(1, area / (bounds.width() * bounds.height()));
  }
}

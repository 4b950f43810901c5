package org.cubetiler.tiling.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.Depth;

/**
 * What one block needs for its tiles and their borders: parts of other blocks' quarters, and the
 * layers under some nodes. Every such block is deeper, so no two wait for each other.
 */
final class BlockNeeds {
  /**
   * How a pyramid is cut into blocks.
   *
   * @param lowest the roots of the blocks that have leaves
   * @param upper the other roots
   * @param inner the nodes above the lowest blocks
   */
  record Cut(
      BuildPlan plan, Set<TileAddress> lowest, Set<TileAddress> upper, Set<TileAddress> inner) {
    boolean isRoot(TileAddress node) {
      return lowest.contains(node) || upper.contains(node);
    }
  }

  /** The parts of each other root's quarter. */
  final Map<TileAddress, List<TexelBox>> quarterParts = new HashMap<>();

  /** The nodes in and around which it resamples the layers. */
  final Set<TileAddress> resampled = new HashSet<>();

  /** The nodes outside it whose subtrees it follows by itself. */
  final Set<TileAddress> followed = new HashSet<>();

  private final Cut cut;
  private final CubeGrid grid;
  private final boolean lowest;
  private int deepestLevel;

  BlockNeeds(Cut cut, TileAddress root) {
    this.cut = cut;
    this.grid = cut.plan.settings().grid();
    this.lowest = cut.lowest.contains(root);
    if (lowest) {
      deepestLevel = Math.max(root.level(), cut.plan.tree().deepestUnder(root));
      resampled.add(root);
      // The borders of its finer tiles lie within those of its root.
      addBorders(root, deepestLevel);
    } else {
      addUpperTile(root);
    }
  }

  /** The deepest level of which it writes tiles. */
  int deepestLevel() {
    return deepestLevel;
  }

  private void addUpperTile(TileAddress tile) {
    deepestLevel = Math.max(deepestLevel, tile.level());
    for (TileAddress child : tile.children()) {
      if (cut.isRoot(child)) {
        addQuarterPart(child, grid.quarter(child));
      } else if (cut.inner.contains(child)) {
        addUpperTile(child);
      }
    }
    addBorders(tile, tile.level());
  }

  private void addBorders(TileAddress tile, int deepest) {
    int border = cut.plan.settings().border();
    for (TileAddress neighbour : border == 0 ? List.<TileAddress>of() : tile.neighbours()) {
      for (int side = 0; side < 9; side++) {
        int dx = side % 3 - 1;
        int dy = side / 3 - 1;
        if (tile.equals(neighbour.neighbour(dx, dy))) {
          addStrip(neighbour, grid.box(neighbour).strip(dx, dy, border), deepest);
        }
      }
    }
  }

  /**
   * Follows {@code Regions}, which makes a strip of a node on its level and those down to {@code
   * deepest}.
   */
  private void addStrip(TileAddress node, TexelBox strip, int deepest) {
    if (!cut.inner.contains(node)) {
      if (cut.plan.settings().depth() == Depth.ADAPTIVE) {
        followed.add(node);
      }
      if (!lowest && cut.plan.tree().mayHaveData(node)) {
        resampled.add(node);
      }
      return;
    }
    for (TileAddress child : node.children()) {
      TexelBox part = grid.quarter(child).intersection(strip);
      if (part != null) {
        // Lowest blocks run side by side, each computing the little that it needs of the others.
        boolean sent = cut.upper.contains(child) || (!lowest && cut.lowest.contains(child));
        if (sent) {
          addQuarterPart(child, part);
        }
        if (!sent || deepest >= child.level()) {
          addStrip(child, part.finer(), deepest);
        }
      }
    }
  }

  private void addQuarterPart(TileAddress root, TexelBox box) {
    List<TexelBox> boxes = quarterParts.computeIfAbsent(root, absent -> new ArrayList<>());
    if (boxes.stream().noneMatch(other -> other.contains(box))) {
      boxes.removeIf(box::contains);
      boxes.add(box);
    }
  }
}

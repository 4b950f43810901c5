package org.cubetiler.tiling.plan;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cubetiler.geometry.cube.TileAddress;

/** Cuts the tiles above the blocks that read the layers into blocks of their own. */
final class UpperBlocks {
  private UpperBlocks() {}

  /** Two levels a block: a task then gathers sixteen quarters, whatever the pyramid's size. */
  static Set<TileAddress> ofEvenTree(List<SourceBlock> blocks) {
    Set<TileAddress> roots = new HashSet<>();
    for (SourceBlock block : blocks) {
      TileAddress root = block.whole();
      if (block.isPart()) {
        roots.add(root);
      }
      while (root.level() > 0) {
        root = root.ancestor(Math.max(0, root.level() - 2));
        roots.add(root);
      }
    }
    return roots;
  }

  /**
   * Each block reaches down as far as it can with {@code maxGathered} quarters, so that a deep,
   * narrow tree takes few rounds.
   *
   * @param inner the nodes above the blocks that read the layers
   */
  static Set<TileAddress> ofUnevenTree(Set<TileAddress> inner, int maxGathered) {
    Set<TileAddress> roots = new HashSet<>();
    for (TileAddress face : TileAddress.FACES) {
      if (inner.contains(face)) {
        gather(face, inner, maxGathered, roots);
        roots.add(face);
      }
    }
    return roots;
  }

  /** Returns how many quarters a node's block gathers under it. */
  private static int gather(
      TileAddress node, Set<TileAddress> inner, int maxGathered, Set<TileAddress> roots) {
    int gathered = 0;
    for (TileAddress child : node.children()) {
      gathered += inner.contains(child) ? gather(child, inner, maxGathered, roots) : 1;
    }
    if (gathered <= maxGathered) {
      return gathered;
    }
    node.children().stream().filter(inner::contains).forEach(roots::add);
    return 4;
  }
}

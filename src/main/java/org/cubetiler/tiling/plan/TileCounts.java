package org.cubetiler.tiling.plan;

import java.util.Arrays;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;

/** At most how many tiles a plan has. No-data within a file can make them fewer. */
public final class TileCounts {
  /** Below a level with more tiles than this, each that is split counts as split to the end. */
  private static final int MAX_COUNTED = 30_000;

  public final long[] byLevel;

  /** The tiles that each layer's files reach. */
  public final long[] byLayer;

  public TileCounts(BuildPlan plan) {
    TileTree tree = plan.tree();
    byLevel = new long[tree.maxLevel() + 1];
    byLayer = new long[plan.stack().layers().size()];
    List<TileAddress> level = TileAddress.FACES.stream().filter(tree::mayHaveData).toList();
    while (!level.isEmpty()) {
      boolean last = level.size() >= MAX_COUNTED;
      level.forEach(
          tile ->
              add(
                  plan,
                  tile,
                  last ? Math.max(tile.level(), tree.deepestUnder(tile)) : tile.level()));
      level =
          last
              ? List.of()
              : level.parallelStream()
                  .filter(tree::isSplit)
                  .flatMap(tile -> tile.children().stream())
                  .filter(tree::mayHaveData)
                  .toList();
    }
  }

  private void add(BuildPlan plan, TileAddress root, int deepest) {
    long tiles = 0;
    for (int level = root.level(); level <= deepest; level++) {
      byLevel[level] += 1L << (2 * (level - root.level()));
      tiles += 1L << (2 * (level - root.level()));
    }
    for (int layer = 0; layer < byLayer.length; layer++) {
      boolean reaches =
          byLayer.length == 1
              || plan.stack().layers().get(layer).isNear(plan.settings().grid().bounds(root));
      byLayer[layer] += reaches ? tiles : 0;
    }
  }

  public long total() {
    return Arrays.stream(byLevel).sum();
  }
}

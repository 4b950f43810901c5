package org.cubetiler.tiling.plan;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.cubetiler.input.layer.LayerStack;

/**
 * What a task gets of a plan's files: only those near its blocks, and the tree's shape there. The
 * blocks' tiles are the same as from the whole plan.
 */
public record Vicinity(LayerStack stack, TileTree tree) implements Serializable {
  /** That of no block, which leaves a plan only its settings. */
  public static Vicinity none(BuildPlan plan) {
    return new Vicinity(
        plan.stack().near(List.of()), plan.tree().near(List.of(), Set.of(), Set.of()));
  }

  /** About how many descriptions of files it holds. */
  public int files() {
    return tree.files();
  }
}

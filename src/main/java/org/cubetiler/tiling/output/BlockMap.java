package org.cubetiler.tiling.output;

import java.io.Serializable;
import java.util.Map;
import org.cubetiler.geometry.cube.TileAddress;
import org.jspecify.annotations.Nullable;

/**
 * Which block writes which tile.
 *
 * @param leafLevels by each block's root, the deepest level that it writes
 */
public record BlockMap(Map<TileAddress, Integer> leafLevels) implements Serializable {
  public static final BlockMap NONE = new BlockMap(Map.of());

  /** The root of the block that writes a tile, if any does. */
  public @Nullable TileAddress blockOf(TileAddress tile) {
    for (int level = Math.min(tile.level(), Integer.SIZE - 1); level >= 0; level--) {
      Integer leafLevel = leafLevels.get(tile.ancestor(level));
      if (leafLevel != null) {
        return tile.level() <= leafLevel ? tile.ancestor(level) : null;
      }
    }
    return null;
  }
}

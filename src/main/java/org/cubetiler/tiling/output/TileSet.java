package org.cubetiler.tiling.output;

import java.io.Serializable;
import java.util.Map;
import org.cubetiler.geometry.cube.TileAddress;

/** The tiles of a pyramid, by their blocks. */
public record TileSet(BlockMap blocks, Map<TileAddress, BlockTiles> byRoot)
    implements Serializable {
  boolean has(TileAddress tile) {
    TileAddress root = blocks.blockOf(tile);
    BlockTiles block = root == null ? null : byRoot.get(root);
    return block != null && block.has(tile);
  }
}

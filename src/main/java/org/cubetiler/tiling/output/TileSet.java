package org.cubetiler.tiling.output;

import java.io.Serializable;
import java.util.Map;
import org.cubetiler.geometry.cube.TileAddress;

/** The tiles of a pyramid, by their blocks. */
public record TileSet(BlockMap blocks, Map<TileAddress, BlockTiles> byRoot)
    implements Serializable {
  boolean has(TileAddress tile) {
    BlockTiles block = byRoot.get(blocks.blockOf(tile));
    return block != null && block.has(tile);
  }
}

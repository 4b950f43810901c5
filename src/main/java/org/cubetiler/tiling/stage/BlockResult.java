package org.cubetiler.tiling.stage;

import java.io.Serializable;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.tiling.reduce.QuarterPart;

/**
 * What a block leaves: its tiles' index rows, and its root for the blocks above.
 *
 * @param written how many of the tiles this run wrote
 */
record BlockResult(
    TileAddress root, List<IndexRow> rows, List<QuarterPart> quarterParts, long written)
    implements Serializable {
  BlockResult withoutQuarter() {
    return new BlockResult(root, rows, List.of(), written);
  }
}

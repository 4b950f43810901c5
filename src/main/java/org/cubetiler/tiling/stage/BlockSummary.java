package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Preview;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.RowBytes;
import org.cubetiler.tiling.output.BlockTiles;
import org.jspecify.annotations.Nullable;

/**
 * The little that the driver hears of a block.
 *
 * @param tiles those that have data
 * @param archive where they are, in the packed layout
 * @param digest of the index rows
 */
record BlockSummary(
    TileAddress root,
    BlockTiles tiles,
    long written,
    @Nullable String archive,
    String digest,
    List<IndexRow> previewRows)
    implements Serializable {
  static BlockSummary of(BlockResult result, PyramidSettings settings) throws IOException {
    List<IndexRow> rows = result.rows();

    int previewLevel = Preview.level(settings);
    return new BlockSummary(
        result.root(),
        BlockTiles.of(result.root(), rows),
        result.written(),
        settings.layout() == Layout.PACKED && !rows.isEmpty() ? rows.get(0).path() : null,
        RowBytes.digest(rows),
        rows.stream()
            .filter(
                row ->
                    row.tile().level() == previewLevel
                        || (row.leaf() && row.tile().level() < previewLevel))
            .toList());
  }

  boolean isEmpty() {
    return tiles.count() == 0;
  }
}

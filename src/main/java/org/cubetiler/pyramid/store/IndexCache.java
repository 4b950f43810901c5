package org.cubetiler.pyramid.store;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.geometry.cube.TileAddress;

/** Finds index rows, reading them a range of columns at a time. */
final class IndexCache {
  private static final int COLUMNS = 64;
  private static final int MAX_ROWS = 100_000;

  private record Key(int parts, int part, int level, int firstX) {}

  private Pyramid pyramid;
  private final RecentlyUsed<Key, Map<TileAddress, IndexRow>> ranges =
      new RecentlyUsed<>(rows -> (1.0 + rows.size()) / MAX_ROWS, rows -> {});

  IndexCache(Pyramid pyramid) {
    this.pyramid = pyramid;
  }

  /** A tile's row; empty if the tile has no data. */
  Optional<IndexRow> row(TileAddress tile) throws IOException {
    int parts = pyramid.manifest().indexParts();
    Key key =
        new Key(
            parts,
            IndexTable.partOf(tile.level(), tile.x(), tile.y(), parts),
            tile.level(),
            tile.x() / COLUMNS * COLUMNS);
    Map<TileAddress, IndexRow> range = ranges.find(key);
    if (range == null) {

      range =
          pyramid
              .readIndex(
                  key.part,
                  new IndexTable.Range(
                      key.level,
                      key.level,
                      key.firstX,
                      key.firstX + COLUMNS - 1,
                      0,
                      Integer.MAX_VALUE))
              .stream()
              .collect(Collectors.toMap(IndexRow::tile, row -> row));
      Pyramid latest = pyramid.latest();
      if (latest.manifest().indexParts() != key.parts) {
        // An update in place has spread the rows over another number of files.
        pyramid = latest;
        return row(tile);
      }
      ranges.put(key, range);
    }
    return Optional.ofNullable(range.get(tile));
  }
}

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

  /** The first levels are read at once up to so many rows, as each read takes milliseconds. */
  private static final int ROWS_OF_FIRST_LEVELS = 2048;

  private record Key(int parts, int part, IndexTable.Range range) {}

  private final int firstLevels;
  private Pyramid pyramid;
  private final RecentlyUsed<Key, Map<TileAddress, IndexRow>> ranges =
      new RecentlyUsed<>(rows -> (1.0 + rows.size()) / MAX_ROWS, rows -> {});

  IndexCache(Pyramid pyramid) {
    this.pyramid = pyramid;
    long rows = 0;
    int levels = 0;
    for (LevelSummary level : pyramid.manifest().levels()) {
      rows += level.tiles();
      levels += rows <= ROWS_OF_FIRST_LEVELS ? 1 : 0;
    }
    this.firstLevels = levels;
  }

  private IndexTable.Range rangeOf(TileAddress tile) {
    int firstX = tile.x() / COLUMNS * COLUMNS;
    return tile.level() < firstLevels
        ? IndexTable.Range.levels(0, firstLevels - 1)
        : new IndexTable.Range(
            tile.level(), tile.level(), firstX, firstX + COLUMNS - 1, 0, Integer.MAX_VALUE);
  }

  /** A tile's row; empty if the tile has no data. */
  Optional<IndexRow> row(TileAddress tile) throws IOException {
    int parts = pyramid.manifest().indexParts();
    Key key =
        new Key(parts, IndexTable.partOf(tile.level(), tile.x(), tile.y(), parts), rangeOf(tile));
    Map<TileAddress, IndexRow> range = ranges.find(key);
    if (range == null) {
      range =
          pyramid.readIndex(key.part, key.range).stream()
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

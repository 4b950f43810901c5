package org.cubetiler.use.export.record;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.StoredTile;

/**
 * The checksums of one level's leaves, or of its other tiles, summed by place. A <em>cell</em> is
 * one tile, or on a level of very many tiles all those under one coarser node, so the size has a
 * bound.
 */
final class TileSums implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_CELLS = 1 << 15;

  private record Sum(long digest, long tiles) implements Serializable {
    Sum plus(Sum other) {
      return new Sum(digest + other.digest, tiles + other.tiles);
    }
  }

  final int level;
  final boolean leaves;
  private int cellLevel;

  /**
   * A cell's key is its node's {@link TileAddress#curveIndex}, so the cells under a node lie
   * together.
   */
  private TreeMap<Long, Sum> cells = new TreeMap<>();

  TileSums(int level, boolean leaves) {
    this.level = level;
    this.leaves = leaves;
    this.cellLevel = level;
  }

  int cellLevel() {
    return cellLevel;
  }

  void add(StoredTile tile) {
    long place = tile.tile().curveIndex();
    add(
        level,
        place,
        new Sum(mixed(mixed(place) + (tile.crc32c() << Integer.SIZE | tile.length())), 1));
  }

  /** SplitMix64's last step: sums of its results do not cancel. */
  private static long mixed(long value) {
    long bits = (value ^ value >>> 30) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ bits >>> 27) * 0x94d049bb133111ebL;
    return bits ^ bits >>> 31;
  }

  private void add(int keyLevel, long key, Sum sum) {
    cells.merge(key >> (2 * (keyLevel - cellLevel)), sum, Sum::plus);
    while (cells.size() > MAX_CELLS) {
      coarsenTo(cellLevel - 1);
    }
  }

  void addAll(TileSums other) {
    coarsenTo(other.cellLevel);
    other.cells.forEach((key, sum) -> add(other.cellLevel, key, sum));
  }

  private void coarsenTo(int coarser) {
    if (coarser < cellLevel) {
      int shift = 2 * (cellLevel - coarser);
      TreeMap<Long, Sum> merged = new TreeMap<>();
      cells.forEach((key, sum) -> merged.merge(key >> shift, sum, Sum::plus));
      cells = merged;
      cellLevel = coarser;
    }
  }

  /** The cells in which a tile has changed, come or gone. */
  TileSums differingFrom(TileSums other) {
    TileSums changed = at(other.cellLevel);
    other
        .at(cellLevel)
        .cells
        .forEach(
            (key, sum) -> {
              if (!changed.cells.remove(key, sum)) {
                changed.cells.putIfAbsent(key, sum);
              }
            });
    return changed;
  }

  private TileSums at(int coarser) {
    TileSums copy = new TileSums(level, leaves);
    copy.coarsenTo(coarser);
    copy.addAll(this);
    return copy;
  }

  /** The cells under a node, or the one above it. */
  private SortedMap<Long, Sum> cellsAt(TileAddress node) {
    int shift = 2 * Math.max(0, cellLevel - node.level());
    long first = node.ancestor(Math.min(node.level(), cellLevel)).curveIndex() << shift;
    return cells.subMap(first, first + (1L << shift));
  }

  boolean hasAny(TileAddress node) {
    return !cellsAt(node).isEmpty();
  }

  /** The share of a node, no deeper than the cells, that the tiles cover. */
  double shareOf(TileAddress node) {
    long tiles = cellsAt(node).values().stream().mapToLong(Sum::tiles).sum();
    return Math.scalb((double) tiles, 2 * (node.level() - level));
  }

  byte[] toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(3 + 3 * Long.BYTES * cells.size());
    bytes.put((byte) level).put((byte) (leaves ? 1 : 0)).put((byte) cellLevel);
    cells.forEach((key, sum) -> bytes.putLong(key).putLong(sum.digest).putLong(sum.tiles));
    return bytes.array();
  }

  static TileSums of(byte[] stored) {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    TileSums sums = new TileSums(bytes.get(), bytes.get() == 1);
    sums.cellLevel = bytes.get();
    while (bytes.hasRemaining()) {
      sums.cells.put(bytes.getLong(), new Sum(bytes.getLong(), bytes.getLong()));
    }
    return sums;
  }
}

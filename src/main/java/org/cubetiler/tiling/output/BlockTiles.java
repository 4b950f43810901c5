package org.cubetiler.tiling.output;

import java.io.Serializable;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;

/**
 * Which tiles a block has: a bit for each node near its root, and the addresses of any deeper ones.
 */
public record BlockTiles(TileAddress root, BitSet near, Set<TileAddress> deep)
    implements Serializable {
  private static final int NEAR_DEPTH = 5;

  public static BlockTiles of(TileAddress root, List<IndexRow> rows) {
    BlockTiles tiles = new BlockTiles(root, new BitSet(), new HashSet<>());
    for (IndexRow row : rows) {
      if (tiles.isNear(row.tile())) {
        tiles.near.set(tiles.bit(row.tile()));
      } else {
        tiles.deep.add(row.tile());
      }
    }
    return tiles;
  }

  private boolean isNear(TileAddress tile) {
    return tile.level() - root.level() <= NEAR_DEPTH;
  }

  /** A leading 1, and then the bits of the tile's place under the root. */
  private int bit(TileAddress tile) {
    int depth = tile.level() - root.level();
    int mask = (1 << depth) - 1;
    return ((1 << depth | (tile.y() & mask)) << depth) | (tile.x() & mask);
  }

  boolean has(TileAddress tile) {
    return isNear(tile) ? near.get(bit(tile)) : deep.contains(tile);
  }

  public int count() {
    return near.cardinality() + deep.size();
  }

  /** A text that tells this set of tiles from any other, and is the same in every JVM. */
  public String identity() {
    return root
        + " "
        + near
        + deep.stream().map(TileAddress::toString).sorted().collect(Collectors.joining(" "));
  }
}

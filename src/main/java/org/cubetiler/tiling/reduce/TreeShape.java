package org.cubetiler.tiling.reduce;

import org.cubetiler.geometry.cube.TileAddress;

/** Which nodes of the six quadtrees are tiles. It is the same on every machine. */
public interface TreeShape {
  /** Whether a tile is made from its children. False for a leaf, and for every node under one. */
  boolean isSplit(TileAddress tile);

  /** False only if no texel of a tile, or of one under it, can be valid. */
  boolean mayHaveData(TileAddress tile);
}

package org.cubetiler.tiling.plan;

import java.io.Serializable;
import org.cubetiler.geometry.cube.TileAddress;

/**
 * A block that reads the source, with what it costs. {@link BlockPlanner} makes them.
 *
 * @param cost its expected time, in units of the time that a texel takes
 * @param whole its root; or if it is a part of a block that was too heavy, that block's root
 */
public record SourceBlock(TileAddress root, double cost, TileAddress whole)
    implements Serializable {
  boolean isPart() {
    return !root.equals(whole);
  }
}

package org.cubetiler.tiling.reduce;

import java.io.Serializable;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.tiling.texel.Texels;
import org.jspecify.annotations.Nullable;

/**
 * All or a part of a block's quarter, on its way to a block that needs it. A tile's
 * <em>quarter</em> is the tile reduced to the quarter of its parent that it covers. An empty
 * block's has no texels, but is still sent, so that the block above runs and is recorded.
 *
 * @param layers the names of the layers that gave the block's root a texel
 */
public record QuarterPart(
    TileAddress origin, TileAddress destination, @Nullable Texels texels, List<String> layers)
    implements Serializable {}

package org.cubetiler.tiling.reduce;

import java.io.Serializable;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.tiling.texel.Texels;
import org.jspecify.annotations.Nullable;

/**
 * All or a part of the quarter that a block's root makes of its parent, on its way to another
 * block. That of an empty block has no texels, but is still sent, so that the other runs and is
 * recorded.
 *
 * @param layers the names of those that gave the root a texel
 */
public record QuarterPart(
    TileAddress origin, TileAddress destination, @Nullable Texels texels, List<String> layers)
    implements Serializable {}

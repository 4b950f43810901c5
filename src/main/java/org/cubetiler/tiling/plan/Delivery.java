package org.cubetiler.tiling.plan;

import java.io.Serializable;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;

/** A part of a block's quarter, or all of it, that a block above needs. */
public record Delivery(TileAddress destination, TexelBox box) implements Serializable {}

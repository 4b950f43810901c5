package org.cubetiler.pyramid.colour;

import java.io.IOException;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.pyramid.query.Resampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.PyramidSettings;

/** Lays a pyramid's colours over the nodes of a quadtree, which may have another method. */
public final class Drape {
  /** The pixels a side of a node's image. */
  public static final int SIDE = 256;

  private final TileReader imagery;
  private final Method target;
  private final ScreenColours colours;

  public Drape(TileReader imagery, Method target) {
    this.imagery = imagery;
    this.target = target;
    this.colours = new ScreenColours(imagery.pyramid().manifest());
  }

  /** Four bytes a pixel, with {@code border} more pixels on each side. */
  public byte[] rgba(TileAddress node, int border) throws IOException {
    PyramidSettings settings = imagery.settings();
    Method own = settings.grid().method();
    Resampler.Places places =
        (x, y) -> {
          TexturePoint point = TexturePoint.within(node, x / SIDE, y / SIDE);
          return own.equals(target)
              ? point
              : TexturePoint.of(own.mapping(), point.gnomonic(target.mapping()));
        };
    long side = SIDE + 2L * border;
    return colours.toRgba(
        Resampler.of(imagery, node, SIDE, settings.maxLevel())
            .pixels(places, new PixelBox(-border, -border, side, side)));
  }
}

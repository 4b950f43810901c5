package org.cubetiler.use.export.texture;

import java.io.IOException;
import java.io.Reader;
import org.cubetiler.base.raster.Samples;

/**
 * A cube map with x turned round. Every method is symmetric about a face's axes, so no texel is
 * resampled.
 *
 * @param vectors whether the first plane is a direction's x, which turns too
 */
record MirroredMips(CubeMips own, boolean vectors) implements CubeMips {
  @Override
  public int side() {
    return own.side();
  }

  @Override
  public int squareSide() {
    return own.squareSide();
  }

  @Override
  public double cost() {
    return own.cost();
  }

  @Override
  public Reader open() throws IOException {
    Reader reader = own.open();
    return box -> {
      double[][] planes = reader.read(box.mirrored(sideOf(box.level())));
      Samples.reverseRows(planes, box.width());
      for (int i = 0; vectors && i < box.area(); i++) {
        planes[0][i] = -planes[0][i];
      }
      return planes;
    };
  }
}

package org.cubetiler.use.export.texture;

import java.io.IOException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;

/** A pyramid's texels as linear red, green and blue. What is missing or transparent is dark. */
final class SkyLight {
  private final TileReader tiles;
  private final Bands bands;

  SkyLight(Pyramid pyramid) {
    this.tiles = TileReader.reusing(pyramid);
    this.bands = pyramid.settings().encoding().bands();
  }

  double[][] read(TexelBox box) throws IOException {
    double[][] planes = tiles.read(box);
    double[][] light = new double[3][box.area()];
    for (int colour = 0; colour < 3; colour++) {
      double[] values = planes[bands.colours() == 1 ? 0 : colour];
      for (int i = 0; i < values.length; i++) {
        double opacity = bands.alpha() ? planes[bands.colours()][i] / bands.opaque() : 1;
        double value = (isCoded(bands) ? bands.toLight(values[i]) : values[i]) * opacity;
        light[colour][i] = Double.isNaN(value) ? 0 : value;
      }
    }
    return light;
  }

  /** Whether the values are sRGB codes, of colour or of grey. */
  static boolean isCoded(Bands bands) {
    return bands.isBytePicture() || (bands.isSrgb() && !bands.isScaled());
  }
}

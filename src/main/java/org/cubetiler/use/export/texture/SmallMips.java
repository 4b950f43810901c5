package org.cubetiler.use.export.texture;

import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.pyramid.store.PyramidSettings;

/**
 * Shrinks a face of level 0 to any smaller side, as a build makes its levels: by solid angle, in
 * linear light, with alpha multiplied in. Of classes it takes the one in the middle.
 */
final class SmallMips {
  private final PyramidSettings settings;
  private final Bands bands;
  private final double[][] planes;
  private final double[] steradians;
  private final int size;

  SmallMips(PyramidSettings settings, double[][] planes, double[] steradians) {
    this.settings = settings;
    this.bands = settings.encoding().bands();
    this.planes = planes;
    this.steradians = steradians;
    this.size = settings.grid().tileSize();
  }

  double[][] ofSide(int side) {
    double[][] small = new double[planes.length][side * side];
    double step = (double) size / side;
    for (int band = 0; band < planes.length; band++) {
      for (int y = 0; y < side; y++) {
        for (int x = 0; x < side; x++) {
          small[band][y * side + x] =
              settings.resampling() == Resampling.MODE
                  ? planes[band][((int) ((y + 0.5) * step)) * size + (int) ((x + 0.5) * step)]
                  : mean(band, x * step, y * step, step);
        }
      }
    }
    return small;
  }

  private double mean(int band, double left, double top, double step) {
    boolean srgb = bands.isSrgb() && !bands.isScaled() && band < 3;
    boolean byAlpha = bands.alpha() && band < planes.length - 1;
    double sum = 0;
    double total = 0;
    for (int y = (int) top; y < Math.min(size, top + step); y++) {
      for (int x = (int) left; x < Math.min(size, left + step); x++) {
        int i = y * size + x;
        double weight =
            steradians[i]
                * overlap(x, left, step)
                * overlap(y, top, step)
                * (byAlpha ? planes[planes.length - 1][i] : 1);
        if (weight > 0 && !Double.isNaN(planes[band][i])) {
          sum += weight * (srgb ? bands.toLight(planes[band][i]) : planes[band][i]);
          total += weight;
        }
      }
    }
    return srgb ? bands.toCode(sum / total) : sum / total;
  }

  private static double overlap(int texel, double start, double length) {
    return Math.min(texel + 1, start + length) - Math.max(texel, start);
  }
}

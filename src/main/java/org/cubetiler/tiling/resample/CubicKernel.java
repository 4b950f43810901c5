package org.cubetiler.tiling.resample;

import org.cubetiler.base.raster.CatmullRom;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * Catmull-Rom interpolation. Next to missing pixels it gives way to bilinear: renormalising its
 * negative weights would magnify the remaining pixels up to thirty times.
 */
public final class CubicKernel implements Kernel {
  private final double[][] fields = Patch.newRows();
  private final double[] across = new double[4];
  private final double[] down = new double[4];
  private final double[] lowest;
  private final double[] highest;
  private final TentSum bilinear = new TentSum();

  CubicKernel(WarpSettings settings) {
    lowest = settings.workingLowest();
    highest = settings.workingHighest();
  }

  @Override
  public Probe.Detail detail() {
    return Probe.Detail.CENTRES;
  }

  @Override
  public PixelBox reach(double[] min, double[] max) {
    return Kernel.around(min, max, 2);
  }

  @Override
  public void resample(Patch patch, TexelBox part, Window window, Texels texels) {
    for (long row = part.row(); row < part.endRow(); row++) {
      patch.row(part.column(), row, part.width(), fields);
      int start = texels.box.indexOf(part.column(), row);
      for (int i = 0; i < part.width(); i++) {
        double x = fields[Probe.X][i];
        double y = fields[Probe.Y][i];
        int first = window.indexOf(CatmullRom.weigh(x, across), CatmullRom.weigh(y, down));
        for (int plane = 0; plane < lowest.length; plane++) {
          double value = convolve(window.planes[plane], first, window.stride);
          if (Double.isNaN(value)) {
            bilinear.evaluate(window, plane, x, y, y, 1, 1, texels, start + i);
          } else {
            texels.values[plane][start + i] =
                value < lowest[plane] || value > highest[plane]
                    ? saturate(value, window, plane, first)
                    : value;
          }
        }
      }
    }
  }

  private double convolve(double[] pixels, int first, int stride) {
    double sum = 0;
    for (int j = 0; j < 4; j++) {
      int at = first + j * stride;
      double left = across[0] * pixels[at] + across[1] * pixels[at + 1];
      sum += down[j] * (left + across[2] * pixels[at + 2] + across[3] * pixels[at + 3]);
    }
    return sum;
  }

  /** Cuts off overshoot only: pixels that are themselves out of range must still be reported. */
  private double saturate(double value, Window window, int plane, int first) {
    double low = lowest[plane];
    double high = highest[plane];
    for (int tap = 0; tap < 16; tap++) {
      double pixel = window.planes[plane][first + tap / 4 * window.stride + tap % 4];
      low = Math.min(low, pixel);
      high = Math.max(high, pixel);
    }
    return Math.max(low, Math.min(high, value));
  }
}

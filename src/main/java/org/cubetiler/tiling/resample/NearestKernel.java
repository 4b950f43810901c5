package org.cubetiler.tiling.resample;

import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;

/** The pixel under the texel's centre. */
final class NearestKernel implements Kernel {
  /** Pixels: twice what a file's edge may be off by. */
  private static final double GRAZE = 0.01;

  private final double[][] fields = Patch.newRows();

  @Override
  public Probe.Detail detail() {
    return Probe.Detail.CENTRES;
  }

  @Override
  public PixelBox reach(double[] min, double[] max) {
    return Kernel.around(min, max, 1);
  }

  @Override
  public void resample(Patch patch, TexelBox part, Window window, Texels texels) {
    for (long row = part.row(); row < part.endRow(); row++) {
      patch.row(part.column(), row, part.width(), fields);
      int start = texels.box.indexOf(part.column(), row);
      for (int plane = 0; plane < texels.values.length; plane++) {
        double[] values = texels.values[plane];
        for (int i = 0; i < part.width(); i++) {
          values[start + i] = window.under(plane, fields[Probe.X][i], fields[Probe.Y][i]);
          if (texels.shares != null && Double.isNaN(values[start + i])) {
            values[start + i] = grazed(window, plane, fields[Probe.X][i], fields[Probe.Y][i]);
            texels.shares.set(plane, start + i, 1, false);
          }
        }
      }
    }
  }

  /** A centre on the edge between two files may, by rounding, lie in neither. */
  private static double grazed(Window window, int plane, double x, double y) {
    double value = Double.NaN;
    for (int corner = 0; corner < 4 && Double.isNaN(value); corner++) {
      value =
          window.under(
              plane, x + (corner % 2 == 0 ? -GRAZE : GRAZE), y + (corner < 2 ? -GRAZE : GRAZE));
    }
    return value;
  }
}

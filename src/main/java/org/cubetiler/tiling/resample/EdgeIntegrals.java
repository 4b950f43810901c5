package org.cubetiler.tiling.resample;

import org.cubetiler.base.raster.Samples;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;

/**
 * The means of a window under a row of straight-edged texels, by Green's theorem: a texel's
 * integral is that of each row's running sum round its outline, and neighbours share each edge.
 */
final class EdgeIntegrals {
  /** A mean this small against the running sums has lost too many digits, and is not given. */
  private static final double LEAST_SHARE = 1e-7;

  /** A row of lattice points: x in the window, the area coordinate, and the window's row. */
  private static final class Corners {
    final double[] x = new double[Patch.MAX_SIDE + 1];
    final double[] y = new double[Patch.MAX_SIDE + 1];
    final int[] row = new int[Patch.MAX_SIDE + 1];

    /** Along the edge from each point to the next. */
    final double[] integral = new double[Patch.MAX_SIDE];
  }

  private final PixelAreas rows;
  private final double[][] fields = Patch.newRows();
  private Corners top = new Corners();
  private Corners bottom = new Corners();
  private double[] pixels = {};

  /** For each pixel, the sum of those to its left. */
  private double[] sums = {};

  /** The largest that a running sum of the window could be. */
  private double scale;

  private int stride;

  /** The window's rows are those that {@code rows} is using. */
  EdgeIntegrals(PixelAreas rows) {
    this.rows = rows;
  }

  /** Writes each texel's mean; NaN where the sums cannot give it, as after a missing pixel. */
  void average(Patch patch, TexelBox part, Window window, int plane, Texels texels) {
    sumRows(window, plane);
    trace(patch, part, part.row(), window);
    for (long row = part.row(); row < part.endRow(); row++) {
      Corners spare = top;
      top = bottom;
      bottom = spare;
      trace(patch, part, row + 1, window);
      averageRow(part.width(), texels.values[plane], texels.box.indexOf(part.column(), row));
    }
  }

  private void sumRows(Window window, int plane) {
    pixels = window.planes[plane];
    stride = window.stride;
    sums = sums.length < pixels.length ? new double[pixels.length] : sums;
    scale = 0;
    for (int start = 0; start < window.box.area(); start += stride) {
      double sum = 0;
      double size = 0;
      for (int i = start; i < start + stride; i++) {
        sums[i] = sum;
        sum += pixels[i];
        size += Double.isNaN(pixels[i]) ? 0 : Math.abs(pixels[i]);
      }
      scale = Math.max(scale, size);
    }
  }

  private void trace(Patch patch, TexelBox part, long latticeRow, Window window) {
    int count = part.width() + 1;
    patch.row(part.column(), latticeRow, count, fields);
    Corners corners = bottom;
    double left = (double) window.box.x();
    double lastRow = (double) window.box.endY() - 1;
    for (int i = 0; i < count; i++) {
      corners.x[i] = fields[Probe.X][i] - left;
      corners.y[i] = fields[Probe.AREA_Y][i];
      double guess = Math.floor(fields[Probe.Y][i]);
      corners.row[i] =
          rows.rowOf(
              corners.y[i], Samples.lowBits((guess < lastRow ? guess : lastRow) - window.box.y()));
    }
    for (int i = 0; i + 1 < count; i++) {
      corners.integral[i] = along(corners, i, corners, i + 1);
    }
  }

  private void averageRow(int count, double[] values, int start) {
    double left = along(top, 0, bottom, 0);
    for (int i = 0; i < count; i++) {
      double right = along(top, i + 1, bottom, i + 1);
      double fallA = bottom.y[i + 1] - top.y[i];
      double fallB = bottom.y[i] - top.y[i + 1];
      double area =
          ((bottom.x[i + 1] - top.x[i]) * fallB - (bottom.x[i] - top.x[i + 1]) * fallA) / 2;
      double integral = top.integral[i] + right - bottom.integral[i] - left;
      boolean precise =
          Math.abs(integral) >= LEAST_SHARE * scale * (Math.abs(fallA) + Math.abs(fallB));
      values[start + i] = precise ? integral / area : Double.NaN;
      left = right;
    }
  }

  /** The integral of the running sum over the area coordinate, from one corner to another. */
  private double along(Corners from, int a, Corners to, int b) {
    double x = from.x[a];
    double y = from.y[a];
    double endX = to.x[b];
    double endY = to.y[b];
    int row = from.row[a];
    int endRow = to.row[b];
    double sum = 0;
    if (row != endRow) {
      double slope = (endX - x) / (endY - y);
      int step = endRow > row ? 1 : -1;
      for (; row != endRow; row += step) {
        double edge = rows.edge(step > 0 ? row + 1 : row);
        double crossing = x + (edge - y) * slope;
        sum += (edge - y) * meanSum(row * stride, x, crossing);
        x = crossing;
        y = edge;
      }
    }
    return sum + (endY - y) * meanSum(row * stride, x, endX);
  }

  /** The running sum's mean between two positions of a row. It bends at each pixel's edge. */
  private double meanSum(int rowStart, double a, double b) {
    double middle = (a + b) / 2;
    double half = Math.abs(a - b) / 2;
    double column = Math.floor(middle + half);
    int at = rowStart + Samples.lowBits(column);
    double mean = sums[at] + pixels[at] * (middle - column);
    double before = column - (middle - half);
    if (before > 0) {
      double bends = 0;
      for (; before > 0; before--, at--) {
        bends += (pixels[at] - pixels[at - 1]) * before * before;
      }
      mean += bends / (4 * half);
    }
    return mean;
  }
}

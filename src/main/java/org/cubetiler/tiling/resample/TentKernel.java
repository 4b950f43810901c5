package org.cubetiler.tiling.resample;

import java.util.Arrays;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;

/**
 * Bilinear interpolation, plain or widened to each texel's footprint. {@link TentSum} defines the
 * weights; the loops here are its short forms for whole tents at most four pixels high.
 */
final class TentKernel implements WideKernel {
  /** Texels whose footprints differ by less than this share of their size use one tent. */
  private static final double SAME_FOOTPRINT = 0.1;

  private final boolean widened;
  private final TentSum[] sums;
  private final double[][] fields = Patch.newRows();
  private final double[] indices = new double[Patch.MAX_SIDE];
  private final Prefilter[] prefilters;
  private final double[][] smoothed;
  private final double[] min = new double[Probe.MAX_FIELDS];
  private final double[] max = new double[Probe.MAX_FIELDS];

  TentKernel(int planes, boolean widened) {
    this.widened = widened;
    this.sums = new TentSum[planes];
    Arrays.setAll(sums, plane -> new TentSum());
    this.prefilters = new Prefilter[planes];
    Arrays.setAll(prefilters, plane -> new Prefilter());
    this.smoothed = new double[planes][];
    if (!widened) {
      fields[Probe.KERNEL_Y] = fields[Probe.Y];
    }
  }

  @Override
  public Probe.Detail detail() {
    return widened ? Probe.Detail.FOOTPRINTS : Probe.Detail.CENTRES;
  }

  @Override
  public PixelBox reach(double[] min, double[] max) {
    if (!widened) {
      return Kernel.around(min, max, 2);
    }
    double marginX = Math.floor(Math.max(1, max[Probe.SIZE_X] + 1e-6)) + 0.6;
    double marginY = Math.floor(Math.max(1, max[Probe.SIZE_Y] + 1e-6)) + 0.6;
    return PixelBox.covering(
        min[Probe.X] - marginX,
        Math.min(min[Probe.Y], min[Probe.KERNEL_Y]) - marginY,
        max[Probe.X] + marginX,
        Math.max(max[Probe.Y], max[Probe.KERNEL_Y]) + marginY);
  }

  @Override
  public void resample(Patch patch, TexelBox part, Window window, Texels texels) {
    patch.range(patch.box, min, max);
    boolean shared = isShared(Probe.SIZE_X) && isShared(Probe.SIZE_Y);
    double width = (min[Probe.SIZE_X] + max[Probe.SIZE_X]) / 2;
    double height = (min[Probe.SIZE_Y] + max[Probe.SIZE_Y]) / 2;
    for (int plane = 0; shared && plane < sums.length; plane++) {
      smoothed[plane] = prefilters[plane].apply(window, plane, width, height);
    }
    for (long row = part.row(); row < part.endRow(); row++) {
      if (!shared || !interpolateRow(patch, part, row, window, texels)) {
        sumRow(patch, part, row, window, texels, shared);
      }
    }
  }

  /**
   * Interpolates the smoothed planes bilinearly. Leaves NaN, and returns false, where it meets a
   * missing pixel.
   */
  private boolean interpolateRow(
      Patch patch, TexelBox part, long row, Window window, Texels texels) {
    int count = part.width();
    patch.row(Probe.X, part.column(), row, count, fields[Probe.X]);
    patch.row(
        widened ? Probe.KERNEL_Y : Probe.Y, part.column(), row, count, fields[Probe.KERNEL_Y]);
    splitPositions(
        count,
        window.stride,
        Samples.INTEGER_SHIFT - ((double) window.box.y() * window.stride + window.box.x()));
    if (sums.length == 3) {
      return interpolateThree(
          window.stride, count, texels.values, texels.box.indexOf(part.column(), row));
    }
    boolean whole = true;
    for (int plane = 0; plane < sums.length; plane++) {
      whole &=
          interpolate(
              smoothed[plane],
              window.stride,
              count,
              texels.values[plane],
              texels.box.indexOf(part.column(), row));
    }
    return whole;
  }

  /** Sums each texel's own tent: for all texels, or those that interpolation has left as NaN. */
  private void sumRow(
      Patch patch, TexelBox part, long row, Window window, Texels texels, boolean interpolated) {
    patch.row(part.column(), row, part.width(), fields);
    int start = texels.box.indexOf(part.column(), row);
    for (int plane = 0; plane < sums.length; plane++) {
      double[] values = texels.values[plane];
      if (interpolated || !resampleWhole(window, plane, part.width(), values, start)) {
        for (int i = 0; i < part.width(); i++) {
          if (Double.isNaN(values[start + i])) {
            resampleCarefully(window, plane, i, texels, start + i);
          }
        }
      }
    }
  }

  private boolean isShared(int size) {
    // A window's margin suits the whole radius of its own texels, so that must not differ.
    boolean sameTaps = max[size] < 2 || (min[size] > 2 && max[size] < 3);
    return max[size] <= 1 || (sameTaps && max[size] - min[size] < SAME_FOOTPRINT * max[size]);
  }

  private boolean interpolate(double[] pixels, int stride, int count, double[] values, int start) {
    double[] across = fields[Probe.X];
    double[] down = fields[Probe.KERNEL_Y];
    double check = 0;
    for (int i = 0; i < count; i++) {
      double value =
          bilinear(
              pixels, (int) Double.doubleToRawLongBits(indices[i]), stride, across[i], down[i]);
      values[start + i] = value;
      check += value;
    }
    return !Double.isNaN(check);
  }

  /** Three planes, as colour has, share one pass over the positions. */
  private boolean interpolateThree(int stride, int count, double[][] values, int start) {
    double[] across = fields[Probe.X];
    double[] down = fields[Probe.KERNEL_Y];
    double[] first = smoothed[0];
    double[] second = smoothed[1];
    double[] third = smoothed[2];
    double[] red = values[0];
    double[] green = values[1];
    double[] blue = values[2];
    double check = 0;
    for (int i = 0; i < count; i++) {
      int at = (int) Double.doubleToRawLongBits(indices[i]);
      double r = bilinear(first, at, stride, across[i], down[i]);
      double g = bilinear(second, at, stride, across[i], down[i]);
      double b = bilinear(third, at, stride, across[i], down[i]);
      red[start + i] = r;
      green[start + i] = g;
      blue[start + i] = b;
      check += r + g + b;
    }
    return !Double.isNaN(check);
  }

  private static double bilinear(double[] pixels, int at, int stride, double across, double down) {
    double upper = pixels[at] + across * (pixels[at + 1] - pixels[at]);
    double lower = pixels[at + stride] + across * (pixels[at + stride + 1] - pixels[at + stride]);
    return upper + down * (lower - upper);
  }

  /**
   * Leaves each position's fractions, and its pixel's index in the low bits of a double. This
   * vectorises.
   */
  private void splitPositions(int count, double stride, double origin) {
    double[] across = fields[Probe.X];
    double[] down = fields[Probe.KERNEL_Y];
    for (int i = 0; i < count; i++) {
      double x = across[i] - 0.5;
      double y = down[i] - 0.5;
      double column = Math.floor(x);
      double row = Math.floor(y);
      indices[i] = origin + column + row * stride;
      across[i] = x - column;
      down[i] = y - row;
    }
  }

  private void resampleCarefully(Window window, int plane, int i, Texels texels, int index) {
    sums[plane].evaluate(
        window,
        plane,
        fields[Probe.X][i],
        fields[Probe.Y][i],
        fields[Probe.KERNEL_Y][i],
        fields[Probe.SIZE_X][i],
        fields[Probe.SIZE_Y][i],
        texels,
        index);
  }

  /** Leaves NaN, and returns false, where a tent is too high or meets a missing pixel. */
  private boolean resampleWhole(Window window, int plane, int count, double[] values, int start) {
    double[] pixels = window.planes[plane];
    double[] xs = fields[Probe.X];
    double[] ys = fields[Probe.KERNEL_Y];
    double[] widths = fields[Probe.SIZE_X];
    double[] heights = fields[Probe.SIZE_Y];
    int stride = window.stride;
    double left = (double) window.box.x();
    double top = (double) window.box.y();
    double check = 0;
    for (int i = 0; i < count; i++) {
      double floorX = Math.floor(xs[i] - 0.5);
      double floorY = Math.floor(ys[i] - 0.5);
      double fx = xs[i] - 0.5 - floorX;
      double fy = ys[i] - 0.5 - floorY;
      int at = Samples.lowBits((floorY - top) * stride + (floorX - left));
      double width = widths[i];
      double height = heights[i];
      double value;
      if (height <= 2) {
        double blend = height > 1 ? 0.25 * (height - 1) : 0;
        double w0 = blend * (1 - fy);
        double w3 = blend * fy;
        double w2 = fy + blend - 3 * w3;
        double w1 = 1 - fy + blend - 3 * w0;
        value = sumColumns(pixels, at, stride, fx, width > 1 ? width : 1, w0, w1, w2, w3);
      } else {
        value = Double.NaN;
      }
      values[start + i] = value;
      check += value;
    }
    return !Double.isNaN(check);
  }

  private static double sumColumns(
      double[] pixels,
      int at,
      int stride,
      double fx,
      double width,
      double w0,
      double w1,
      double w2,
      double w3) {
    double whole = Math.floor(width);
    int steps = Samples.lowBits(whole);
    double inner = (whole + 1 - width) / (whole * whole);
    double outer = (width - whole) / ((whole + 1) * (whole + 1));
    double slope = inner + outer;
    double leftWeight = outer * (1 - fx);
    double rightWeight = outer * fx;
    double sum =
        leftWeight * column(pixels, at - steps, stride, w0, w1, w2, w3)
            + rightWeight * column(pixels, at + 1 + steps, stride, w0, w1, w2, w3);
    leftWeight -= inner * fx;
    rightWeight -= inner * (1 - fx);
    for (int i = steps - 1; i >= 0; i--) {
      leftWeight += slope;
      rightWeight += slope;
      sum +=
          leftWeight * column(pixels, at - i, stride, w0, w1, w2, w3)
              + rightWeight * column(pixels, at + 1 + i, stride, w0, w1, w2, w3);
    }
    return sum;
  }

  private static double column(
      double[] pixels, int at, int stride, double w0, double w1, double w2, double w3) {
    return (w0 * pixels[at - stride] + w1 * pixels[at])
        + (w2 * pixels[at + stride] + w3 * pixels[at + 2 * stride]);
  }

  @Override
  public void begin(Patch patch, long column, long row) {
    patch.row(column, row, 1, fields);
    for (TentSum sum : sums) {
      sum.begin(
          fields[Probe.X][0],
          fields[Probe.Y][0],
          fields[Probe.KERNEL_Y][0],
          fields[Probe.SIZE_X][0],
          fields[Probe.SIZE_Y][0]);
    }
  }

  @Override
  public void add(Window piece) {
    for (int plane = 0; plane < sums.length; plane++) {
      sums[plane].add(piece, plane);
    }
  }

  @Override
  public void finish(Texels texels, int index) {
    for (int plane = 0; plane < sums.length; plane++) {
      sums[plane].finish(texels, plane, index);
    }
  }
}

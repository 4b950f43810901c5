package org.cubetiler.tiling.resample;

import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;

/** The area-weighted mean of the valid pixels under the texel. */
final class AverageKernel extends CoverageKernel {

  private final double[] sum;
  private final double[] validArea;
  private final EdgeIntegrals edges = new EdgeIntegrals(covered);
  private double area;
  private double pixelArea;

  AverageKernel(int planes) {
    sum = new double[planes];
    validArea = new double[planes];
  }

  @Override
  public boolean dependsOnWindow() {
    return true;
  }

  @Override
  void resampleQuickly(Patch patch, TexelBox part, Window window, Texels texels) {
    for (int plane = 0; plane < sum.length; plane++) {
      edges.average(patch, part, window, plane, texels);
    }
  }

  @Override
  void reset(Patch patch, long column, long row) {
    for (int plane = 0; plane < sum.length; plane++) {
      sum[plane] = 0;
      validArea[plane] = 0;
    }
    area = 0;
    pixelArea = 0;
  }

  @Override
  void accumulate(Window window) {
    double noise = NOISE * Math.abs(covered.total);
    area += covered.total;
    pixelArea = covered.pixelArea > pixelArea ? covered.pixelArea : pixelArea;
    double[] areas = covered.areas;
    for (int plane = 0; plane < sum.length; plane++) {
      double[] pixels = window.planes[plane];
      double weighted = 0;
      double valid = 0;
      for (int j = 0; j < covered.rows; j++) {
        for (int i = 0; i < covered.columns; i++) {
          double weight = areas[j * (covered.columns + 1) + i];
          double pixel = pixels[covered.first + j * window.stride + i];
          if (weight > noise && !Double.isNaN(pixel)) {
            weighted += weight * pixel;
            valid += weight;
          }
        }
      }
      sum[plane] += weighted;
      validArea[plane] += valid;
    }
  }

  @Override
  public void finish(Texels texels, int index) {
    double sliver = SLIVER * (area < pixelArea ? area : pixelArea);
    for (int plane = 0; plane < sum.length; plane++) {
      texels.values[plane][index] =
          validArea[plane] > sliver ? sum[plane] / validArea[plane] : Double.NaN;
      setShare(texels, plane, index, validArea[plane], true);
      texels.setCovered(plane, index, validArea[plane] / outlineArea());
    }
  }
}

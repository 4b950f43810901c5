package org.cubetiler.tiling.resample;

import java.util.Arrays;
import org.cubetiler.tiling.texel.ClassTally;
import org.cubetiler.tiling.texel.Texels;

/** The class that covers most of the texel. The others' areas are kept for the levels above. */
final class ModeKernel extends CoverageKernel {
  private final ClassTally[] tallies;
  private final boolean[] centreValid;
  private final double[] centre = new double[Probe.MAX_FIELDS];

  ModeKernel(int planes) {
    tallies = new ClassTally[planes];
    Arrays.setAll(tallies, plane -> new ClassTally());
    centreValid = new boolean[planes];
  }

  @Override
  void reset(Patch patch, long column, long row) {
    patch.at(column + 0.5, row + 0.5, centre);
    for (int plane = 0; plane < tallies.length; plane++) {
      tallies[plane].clear();
      centreValid[plane] = false;
    }
  }

  @Override
  void accumulate(Window window) {
    double noise = NOISE * Math.abs(covered.total);
    for (int plane = 0; plane < tallies.length; plane++) {
      if (window.contains(centre[Probe.X], centre[Probe.Y])) {
        centreValid[plane] = !Double.isNaN(window.under(plane, centre[Probe.X], centre[Probe.Y]));
      }
      for (int j = 0; j < covered.rows; j++) {
        for (int i = 0; i < covered.columns; i++) {
          double area = covered.areas[j * (covered.columns + 1) + i];
          double pixel = window.planes[plane][covered.first + j * window.stride + i];
          if (area > noise && !Double.isNaN(pixel)) {
            tallies[plane].add(pixel, area);
          }
        }
      }
    }
  }

  @Override
  public void finish(Texels texels, int index) {
    for (int plane = 0; plane < tallies.length; plane++) {
      setShare(texels, plane, index, tallies[plane].total(), centreValid[plane]);
      if (!centreValid[plane] && texels.shares == null) {
        tallies[plane].clear();
      }
      texels.values[plane][index] = texels.classes[plane].store(index, tallies[plane]);
    }
  }
}

package org.cubetiler.tiling.resample;

import org.cubetiler.geometry.cube.TexelBox;

/** A few texels that are probed one by one, where no polynomial fits: at a pole or on a crease. */
final class ExactPatch extends Patch {
  /** Below this, fitting costs as many probes as it saves. */
  static final int MAX_TEXELS = 32;

  private final int extra;
  private final TexelBox points;
  private final double[][] lattice;

  ExactPatch(Probe probe, TexelBox box) {
    this(probe, box, probe.referenceLon(box));
  }

  ExactPatch(Probe probe, TexelBox box, double referenceLon) {
    super(probe, box, referenceLon);
    extra = latticeOffset == 0 ? 1 : 0;
    points = box.part(0, 0, box.width() + extra, box.height() + extra);
    lattice = new double[probe.detail.fields][points.area()];
    double[] fields = new double[Probe.MAX_FIELDS];
    for (long row = points.row(); row < points.endRow(); row++) {
      for (long column = points.column(); column < points.endColumn(); column++) {
        exactlyAt(column + latticeOffset, row + latticeOffset, fields);
        for (int field = 0; field < lattice.length; field++) {
          lattice[field][points.indexOf(column, row)] = fields[field];
        }
      }
    }
  }

  @Override
  void row(int field, long column, long row, int count, double[] values) {
    System.arraycopy(lattice[field], points.indexOf(column, row), values, 0, count);
  }

  @Override
  void at(double column, double row, double[] fields) {
    exactlyAt(column, row, fields);
  }

  @Override
  void range(TexelBox part, double[] min, double[] max) {
    for (int field = 0; field < lattice.length; field++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int j = 0; j < part.height() + extra; j++) {
        int start = points.indexOf(part.column(), part.row() + j);
        for (int i = start; i < start + part.width() + extra; i++) {
          low = Math.min(low, lattice[field][i]);
          high = Math.max(high, lattice[field][i]);
        }
      }
      // An outline may bulge past its corners.
      double bulge = extra * 0.05 * (high - low);
      min[field] = low - bulge;
      max[field] = high + bulge;
    }
  }
}

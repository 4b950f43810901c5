package org.cubetiler.tiling.resample;

import org.cubetiler.geometry.cube.Bicubic;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.jspecify.annotations.Nullable;

/** Bicubic polynomials through 16 probed points, so that a texel costs no trigonometry. */
final class FittedPatch extends Patch {

  /** For each field, with a and b from -1 to 1 over the box. */
  private final Bicubic[] fits;

  private final double centreColumn;
  private final double centreRow;
  private final double columnScale;
  private final double rowScale;

  private FittedPatch(Probe probe, TexelBox box) {
    super(probe, box, probe.referenceLon(box));
    centreColumn = box.column() + box.width() / 2.0;
    centreRow = box.row() + box.height() / 2.0;
    columnScale = 2.0 / box.width();
    rowScale = 2.0 / box.height();
    fits =
        Bicubic.fit(
            (a, b, fields) -> exactlyAt(columnAt(a), rowAt(b), fields),
            probe.detail.fields,
            new double[Probe.MAX_FIELDS]);
  }

  /** The patch for a box, or null if polynomials cannot follow it to the probe's tolerance. */
  static @Nullable FittedPatch of(Probe probe, TexelBox box) {
    CubeGrid cube = probe.cube;
    boolean smooth =
        cube.mapping()
            .isSmoothOver(
                cube.coordinate(box.level(), (double) box.column()),
                cube.coordinate(box.level(), (double) box.row()),
                cube.coordinate(box.level(), (double) box.endColumn()),
                cube.coordinate(box.level(), (double) box.endRow()));
    if (!smooth || touchesPole(probe, box)) {
      return null;
    }
    FittedPatch patch = new FittedPatch(probe, box);
    return patch.isAccurate() ? patch : null;
  }

  private boolean isAccurate() {
    double[] exact = new double[Probe.MAX_FIELDS];
    double[] fitted = new double[Probe.MAX_FIELDS];
    return Bicubic.passesEverywhere(
        (a, b) -> {
          exactlyAt(columnAt(a), rowAt(b), exact);
          at(columnAt(a), rowAt(b), fitted);
          boolean near = probe.error(exact, fitted) <= probe.tolerance;
          for (int size = Probe.SIZE_X; size < fits.length; size++) {
            near &= Math.abs(fitted[size] - exact[size]) <= 0.1 * exact[size];
          }
          return near;
        });
  }

  private double columnAt(double a) {
    return centreColumn + a * box.width() / 2;
  }

  private double rowAt(double b) {
    return centreRow + b * box.height() / 2;
  }

  @Override
  void row(int field, long column, long row, int count, double[] values) {
    fits[field].row(
        column + latticeOffset - centreColumn,
        columnScale,
        (row + latticeOffset - centreRow) * rowScale,
        count,
        values);
  }

  @Override
  void at(double column, double row, double[] fields) {
    double a = (column - centreColumn) * columnScale;
    double b = (row - centreRow) * rowScale;
    for (int field = 0; field < fits.length; field++) {
      fields[field] = fits[field].at(a, b);
    }
  }

  @Override
  void range(TexelBox part, double[] min, double[] max) {
    double a = (part.column() + part.width() / 2.0 - centreColumn) * columnScale;
    double b = (part.row() + part.height() / 2.0 - centreRow) * rowScale;
    for (int field = 0; field < fits.length; field++) {
      double[] range =
          fits[field].range(
              a, (double) part.width() / box.width(), b, (double) part.height() / box.height());
      min[field] = range[0];
      max[field] = range[1];
    }
  }
}

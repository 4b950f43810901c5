package org.cubetiler.tiling.resample;

import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * The {@link Probe}'s fields over a box of texels within one quadrant of a face.
 *
 * <p>Its lattice has a point at the centre of each texel; for outlines, at the top left corner of
 * each, and one more column and row. Longitude is continuous over a patch.
 */
public abstract class Patch {
  static final int MAX_SIDE = WarpSettings.PATCH_SIDE;

  final Probe probe;
  final TexelBox box;
  final double latticeOffset;
  private final double referenceLon;

  Patch(Probe probe, TexelBox box, double referenceLon) {
    this.probe = probe;
    this.box = box;
    this.latticeOffset = probe.detail.hasOutlines() ? 0 : 0.5;
    this.referenceLon = referenceLon;
  }

  /** Arrays that {@link #row} can write to. */
  static double[][] newRows() {
    return new double[Probe.MAX_FIELDS][MAX_SIDE + 1];
  }

  /** Writes {@code fields[field][i]} for {@code count} lattice points of a row. */
  final void row(long column, long row, int count, double[][] fields) {
    for (int field = 0; field < probe.detail.fields; field++) {
      row(field, column, row, count, fields[field]);
    }
  }

  abstract void row(int field, long column, long row, int count, double[] values);

  /** Writes the fields of any position, counted in texels from the face's top left corner. */
  abstract void at(double column, double row, double[] fields);

  /** Writes bounds that hold for each field over a part of the patch. */
  abstract void range(TexelBox part, double[] min, double[] max);

  final void exactlyAt(double column, double row, double[] fields) {
    probe.evaluate(box.face(), column, row, referenceLon, fields);
  }

  static boolean touchesPole(Probe probe, TexelBox box) {
    long middle = probe.cube.texelsPerSide(box.level()) / 2;
    return probe.spreadsPoles()
        && box.face().isPolar()
        && (box.column() == middle || box.endColumn() == middle)
        && (box.row() == middle || box.endRow() == middle);
  }
}

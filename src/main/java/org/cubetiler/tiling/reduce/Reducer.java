package org.cubetiler.tiling.reduce;

import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.ClassTally;
import org.cubetiler.tiling.texel.Texels;

/** Makes each parent texel from its four children, weighted by their covered solid angles. */
final class Reducer {
  private final ClassTally tally = new ClassTally();

  /** Writes the parents of all of {@code children} into {@code parents}, which may hold more. */
  void reduce(Texels children, TexelWeights steradians, Texels parents) {
    TexelBox target = children.box.coarser();
    for (int plane = 0; plane < children.values.length; plane++) {
      for (int row = 0; row < target.height(); row++) {

        int to = parents.box.indexOf(target.column(), target.row() + row);
        if (children.classes.length > 0
            || children.hasPartialTexels(plane)
            || !reduceWholeRow(children, steradians, plane, 2 * row, parents.values[plane], to)) {
          for (int i = 0; i < target.width(); i++) {
            reduceTexel(children, steradians, plane, 2 * i, 2 * row, parents, to + i);
          }
        }
      }
    }
  }

  /** Gives the same bits as {@link #reduceTexel}, but returns false if a child is missing. */
  private static boolean reduceWholeRow(
      Texels children, TexelWeights steradians, int plane, int row, double[] parents, int to) {
    double[] values = children.values[plane];
    int stride = children.box.width();
    double[] weights = steradians.values;
    int upper = row * steradians.rowStep;
    int lower = upper + steradians.rowStep;
    double check = 0;
    for (int i = 0; i < stride / 2; i++) {
      int top = row * stride + 2 * i;
      int bottom = top + stride;
      double a = weights[upper + 2 * i];
      double b = weights[upper + 2 * i + 1];
      double c = weights[lower + 2 * i];
      double d = weights[lower + 2 * i + 1];
      double sum =
          a * values[top] + b * values[top + 1] + c * values[bottom] + d * values[bottom + 1];
      parents[to + i] = sum / (a + b + c + d);
      check += sum;
    }
    return !Double.isNaN(check);
  }

  private void reduceTexel(
      Texels children,
      TexelWeights steradians,
      int plane,
      int column,
      int row,
      Texels parents,
      int to) {
    boolean classes = children.classes.length > 0;
    // -0 is the one start that leaves every first term as it is.
    double sum = -0.0;
    double covered = 0;
    double whole = 0;
    tally.clear();
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int x = column + (quadrant & 1);
      int y = row + (quadrant >> 1);
      int child = y * children.box.width() + x;
      double solidAngle = steradians.values[y * steradians.rowStep + x];
      double weight = solidAngle * children.coverage(plane, child);
      whole += solidAngle;
      if (weight > 0) {
        sum += weight * children.values[plane][child];
        covered += weight;
        if (classes) {
          children.classes[plane].addTo(tally, child);
        }
      }
    }
    parents.values[plane][to] = classes ? parents.classes[plane].store(to, tally) : sum / covered;
    parents.setCoverage(plane, to, covered / whole);
  }
}

package org.cubetiler.tiling.composite;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Summary;

/**
 * Summaries that are put together from the top down: what comes later fills the share of a texel
 * that is still uncovered. Which part of the texel that is, is not known. So the pile notes the
 * texels in which that matters, to be measured again on a finer level.
 */
final class SummaryPile {
  final TexelBox box;
  final Summary[] summaries;

  /** For each plane, what the blends above add to whatever comes next; empty until there is one. */
  final double[][] lifts;

  /** The share of each texel that lies within the error of the outlines that were measured. */
  final double[] slivers;

  /** For each plane, the texels that are to be measured again. */
  final BitSet[] unsettled;

  private final int[] sameTexels;
  private boolean blank = true;

  SummaryPile(TexelBox box, int planes) {
    this.box = box;
    summaries = Summary.blank(box, planes);
    lifts = new double[planes][0];
    slivers = new double[box.area()];
    unsettled = Stream.generate(BitSet::new).limit(planes).toArray(BitSet[]::new);
    sameTexels = IntStream.range(0, box.area()).toArray();
  }

  private boolean isOpen(int plane, int texel) {
    return summaries[plane].cover[texel] < Summary.WHOLE && !unsettled[plane].get(texel);
  }

  /**
   * Whether a part has room for more, in some of the planes from {@code first} up to {@code end}.
   */
  boolean isOpen(TexelBox part, int first, int end) {
    for (int plane = first; plane < end; plane++) {
      for (long row = part.row(); row < part.endRow(); row++) {
        int start = box.indexOf(part.column(), row);
        for (int texel = start; texel < start + part.width(); texel++) {
          if (isOpen(plane, texel)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  boolean isOpen(TexelBox part) {
    return isOpen(part, 0, summaries.length);
  }

  /**
   * Puts summaries under those that are here, and uses them up.
   *
   * @param mayRefine whether a texel that both have a share of is left for a finer level
   */
  void addBelow(Summary[] below, boolean mayRefine) {
    for (int plane = 0; plane < summaries.length; plane++) {
      if (blank) {
        summaries[plane] = below[plane];
      } else {
        addBelow(plane, below[plane], mayRefine);
      }
    }
    blank = false;
  }

  private void addBelow(int plane, Summary below, boolean mayRefine) {
    double[] shares = new double[box.area()];
    for (int texel = 0; texel < shares.length; texel++) {
      double covered = summaries[plane].cover[texel];
      if (isOpen(plane, texel) && below.cover[texel] > 0) {
        shares[texel] = Math.min(below.cover[texel], 1 - covered);
        if (covered > 0 && 1 - covered <= slivers[texel]) {
          below.min[texel] = Double.POSITIVE_INFINITY;
          below.max[texel] = Double.NEGATIVE_INFINITY;
        } else if (mayRefine && covered > 0) {
          unsettled[plane].set(texel);
        }
      }
    }
    summaries[plane].addAll(below, sameTexels, shares);
  }

  /** Gives the uncovered share of each texel one value, with the lifts. */
  void fillRest(double fill, Summary.Wanted wanted) {
    Summary[] below = Summary.blank(box, summaries.length);
    for (int plane = 0; plane < below.length; plane++) {
      for (int texel = 0; texel < box.area(); texel++) {
        double value = fill + (lifts[plane].length == 0 ? 0 : lifts[plane][texel]);
        below[plane].add(texel, 1, value, 0);
        below[plane].addExtremes(texel, value, value);
        below[plane].above[texel] = value > wanted.threshold() ? 1 : 0;
      }
      if (wanted.classes()) {
        Arrays.fill(below[plane].sharesOf(fill), 1);
      }
    }
    addBelow(below, false);
  }

  /** Leaves every texel that has room for a finer level. */
  void unsettleOpen() {
    for (int plane = 0; plane < summaries.length; plane++) {
      for (int texel = 0; texel < box.area(); texel++) {
        if (isOpen(plane, texel)) {
          unsettled[plane].set(texel);
        }
      }
    }
  }

  /** The planes from {@code first} on that hold some bands, for a blend of their stored values. */
  Blend.Target planesOf(Bands bands, int first) {
    int end = first + bands.colours();
    return new Blend.Target() {
      @Override
      public TexelBox box() {
        return box;
      }

      @Override
      public boolean isDone(int texel) {
        return IntStream.range(first, end)
            .noneMatch(plane -> SummaryPile.this.isOpen(plane, texel));
      }

      @Override
      public boolean isOpen(TexelBox part) {
        return SummaryPile.this.isOpen(part, first, end);
      }

      @Override
      public void lift(int texel, double[] by) {
        for (int plane = first; plane < end; plane++) {
          lifts[plane] = lifts[plane].length == 0 ? new double[box.area()] : lifts[plane];
          lifts[plane][texel] += by[plane - first] * bands.scale().get(plane - first);
        }
      }
    };
  }
}

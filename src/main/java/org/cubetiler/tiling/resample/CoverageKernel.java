package org.cubetiler.tiling.resample;

import java.util.Objects;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;
import org.jspecify.annotations.Nullable;

/** A kernel that weighs each pixel by the area that the texel covers of it. */
abstract class CoverageKernel implements WideKernel {
  /** A share of a texel's area below which a pixel's area is only rounding. */
  static final double NOISE = 1e-12;

  /** An overlap below this share of the texel and of a pixel is within the outline's own error. */
  static final double SLIVER = 2e-3;

  final PixelAreas covered = new PixelAreas();
  private final Outline outline = new Outline();
  private final double[][] top = Patch.newRows();
  private final double[][] bottom = Patch.newRows();
  private @Nullable Patch piecewise;

  /** Starts the sums of a texel. */
  abstract void reset(Patch patch, long column, long row);

  /** Sets those texels with straight edges that have a quicker way, and the others to NaN. */
  void resampleQuickly(Patch patch, TexelBox part, Window window, Texels texels) {
    texels.markMissing(part);
  }

  /** Adds the pixels that {@link #covered} describes. */
  abstract void accumulate(Window window);

  final double outlineArea() {
    return outline.area();
  }

  /** Records how much of the current texel some valid pixels cover. */
  final void setShare(Texels texels, int plane, int index, double validArea, boolean centreValid) {
    if (texels.shares != null) {
      texels.shares.set(plane, index, validArea / outline.area(), centreValid);
    }
  }

  @Override
  public Probe.Detail detail() {
    return Probe.Detail.OUTLINES;
  }

  @Override
  public final PixelBox reach(double[] min, double[] max) {
    return Kernel.around(min, max, 1);
  }

  @Override
  public final void resample(Patch patch, TexelBox part, Window window, Texels texels) {
    int steps = outline.stepsFor(patch);
    boolean straight = steps == 1 && !Patch.touchesPole(patch.probe, patch.box);
    covered.use(window, patch.probe, part.face());
    if (straight) {
      resampleQuickly(patch, part, window, texels);
    }
    for (long row = part.row(); row < part.endRow(); row++) {
      int start = texels.box.indexOf(part.column(), row);
      boolean hasCorners = false;
      for (int i = 0; i < part.width(); i++) {
        if (!straight) {
          outline.trace(patch, part.column() + i, row, steps);
        } else if (texels.isWhole(start + i)) {
          continue;
        } else {
          if (!hasCorners) {
            patch.row(part.column(), row, part.width() + 1, top);
            patch.row(part.column(), row + 1, part.width() + 1, bottom);
            hasCorners = true;
          }
          outline.setCorners(top, bottom, i);
        }
        reset(patch, part.column() + i, row);
        covered.measure(outline);
        accumulate(window);
        finish(texels, start + i);
      }
    }
  }

  @Override
  public final void begin(Patch patch, long column, long row) {
    piecewise = patch;
    outline.trace(patch, column, row, outline.stepsFor(patch));
    reset(patch, column, row);
  }

  @Override
  public final void add(Window piece) {
    Patch patch = Objects.requireNonNull(piecewise);
    covered.use(piece, patch.probe, patch.box.face());
    covered.measure(outline);
    accumulate(piece);
  }
}

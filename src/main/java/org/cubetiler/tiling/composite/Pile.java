package org.cubetiler.tiling.composite;

import java.util.function.Supplier;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Srgb;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.ClassTally;
import org.cubetiler.tiling.texel.Shares;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * Texels that are put together from the top down. What comes later fills the share of a texel that
 * is still uncovered, and shows through the rest as far as that is transparent.
 */
final class Pile implements Blend.Target {
  private static final double WHOLE = Texels.NEARLY_WHOLE;

  final Texels texels;
  private final double[][] covered;

  /**
   * How many values each texel has been offered, or -1 once one had its centre on a valid pixel.
   */
  private final byte[][] offers;

  private final Bands bands;
  private final boolean classes;

  /** Grey is filtered as plain numbers, but composited in linear light like colour. */
  private final boolean greyCodes;

  private final ClassTally tally = new ClassTally();
  private final WarpSettings settings;

  /** Per plane, what the blends above add to whatever comes next; empty until there is one. */
  private double[][] lifts = {};

  private double[] lowest = {};
  private double[] highest = {};

  Pile(WarpSettings settings, TexelBox box) {
    texels = settings.newTexels(box);
    texels.markMissing(box);
    covered = new double[texels.values.length][box.area()];
    offers = new byte[texels.values.length][box.area()];
    this.settings = settings;
    bands = settings.bands();
    classes = texels.classes.length > 0;
    greyCodes = bands.alpha() && bands.isBytePicture() && !bands.rgb();
  }

  @Override
  public TexelBox box() {
    return texels.box;
  }

  @Override
  public boolean isDone(int index) {
    for (int plane = 0; plane < covered.length; plane++) {
      if (covered[plane][index] < WHOLE || offers[plane][index] >= 0) {
        return false;
      }
    }
    return opacity(texels, index) >= WHOLE;
  }

  @Override
  public boolean isOpen(TexelBox part) {
    return isOpen(part, this);
  }

  /** Whether some texel of a part is done neither here nor in another pile of the same box. */
  boolean isOpen(TexelBox part, Pile other) {
    for (long row = part.row(); row < part.endRow(); row++) {
      int start = texels.box.indexOf(part.column(), row);
      for (int index = start; index < start + part.width(); index++) {
        if (!isDone(index) && !other.isDone(index)) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public void lift(int index, double[] by) {
    if (lifts.length == 0) {
      lifts = new double[by.length][texels.box.area()];
      lowest = settings.workingLowest();
      highest = settings.workingHighest();
    }
    for (int plane = 0; plane < by.length; plane++) {
      lifts[plane][index] += by[plane];
    }
  }

  /** A class is clear or opaque, as it cannot be mixed. */
  private double opacity(Texels of, int index) {
    if (!bands.alpha()) {
      return 1;
    }
    double alpha = of.values[of.values.length - 1][index];
    boolean packed = of.values.length == 1;
    return classes ? (packed ? alpha % 256 : alpha) > 0 ? 1 : 0 : alpha / bands.opaque();
  }

  /** Puts texels under those that are here. Returns whether any of them shows. */
  boolean addBelow(Texels below) {
    boolean shows = false;
    Shares shares = below.shares;
    for (int index = 0; index < texels.box.area(); index++) {
      if (isDone(index)) {
        continue;
      }
      double above = opacity(texels, index);
      double own = opacity(below, index);
      for (int plane = 0; plane < covered.length; plane++) {
        double share = shares == null ? 1 : shares.get(plane, index);
        if (!Double.isNaN(below.values[plane][index]) && share != 0) {
          offers[plane][index] =
              (byte)
                  (share > 0 || offers[plane][index] < 0
                      ? -1
                      : Math.min(2, offers[plane][index] + 1));
          shows |= add(below, plane, index, Math.min(1, Math.abs(share)), above, own) && own > 0;
        }
      }
    }
    return shows;
  }

  private boolean add(Texels below, int plane, int index, double share, double above, double own) {
    double before = classes && above == 0 && own > 0 ? 0 : covered[plane][index];
    double beside = before >= WHOLE ? 0 : Math.min(share, 1 - before);
    double behind = classes || !(above < WHOLE) ? 0 : (share - beside) * (1 - above);
    double after = before + beside;
    double[] values = texels.values[plane];
    double value = below.values[plane][index];
    if (plane < lifts.length && lifts[plane][index] != 0) {
      value =
          Math.max(
              lowest[plane] * own,
              Math.min(highest[plane] * own, value + lifts[plane][index] * own));
    }
    if (beside + behind == 0) {
      return false;
    }
    covered[plane][index] = after;
    if (classes) {
      tally.clear();
      if (before > 0) {
        texels.classes[plane].addTo(tally, index, before);
      }
      below.classes[plane].addTo(tally, index, beside);
      values[index] = texels.classes[plane].store(index, tally);
    } else if (before == 0) {
      values[index] = value;
    } else if (greyCodes && plane == 0 && behind > 0 && above > 0 && own > 0) {
      double top = before * above;
      double under = (beside + behind) * own;
      values[index] =
          Srgb.toCode(
                  (top * light(values[index] / above) + under * light(value / own)) / (top + under))
              * (top + under)
              / after;
    } else {
      values[index] += ((value - values[index]) * beside + value * behind) / after;
    }
    return true;
  }

  private static double light(double code) {
    return Srgb.toLinear(Math.max(0, Math.min(255, code)));
  }

  /** Gives the uncovered share of each texel one value. */
  void fillRest() {
    double[] background = settings.workingBackground();
    Texels constant = settings.newTexels(texels.box);
    for (int plane = 0; plane < covered.length; plane++) {
      constant.fill(constant.box, plane, background[plane]);
      for (int index = 0; index < texels.box.area(); index++) {
        if (classes) {
          tally.clear();
          tally.add(background[plane], 1);
          constant.classes[plane].store(index, tally);
        }
        offers[plane][index] = -1;
        add(constant, plane, index, 1, 1, 1);
      }
    }
  }

  /**
   * Ends the pile. A texel is valid if its centre is, or if that lies in a sliver between two
   * sheets that cover it together.
   */
  Texels finish(boolean withShares) {
    Shares shares = withShares ? new Shares(covered.length, texels.box.area()) : null;
    for (int plane = 0; plane < covered.length; plane++) {
      for (int index = 0; index < texels.box.area(); index++) {
        if (offers[plane][index] >= 0
            && (offers[plane][index] < 2 || covered[plane][index] < 0.9)) {
          texels.values[plane][index] = Double.NaN;
        } else if (shares != null) {
          shares.set(plane, index, covered[plane][index], true);
        }
      }
    }
    texels.shares = shares;
    return texels;
  }

  /** Ends the pile in other texels, whose classes get their areas in steradians. */
  void finishInto(Texels target, Supplier<double[]> solidAngles) {
    finish(false);
    if (!classes) {
      for (int plane = 0; plane < covered.length; plane++) {
        for (int index = 0; index < texels.box.area(); index++) {
          texels.setCovered(plane, index, covered[plane][index]);
        }
      }
      target.copy(texels);
      return;
    }
    double[] steradians = solidAngles.get();
    for (int plane = 0; plane < covered.length; plane++) {
      for (int index = 0; index < steradians.length; index++) {
        tally.clear();
        if (!Double.isNaN(texels.values[plane][index])) {
          texels.classes[plane].addTo(tally, index, steradians[index]);
        }
        target.values[plane][index] = target.classes[plane].store(index, tally);
      }
    }
  }
}

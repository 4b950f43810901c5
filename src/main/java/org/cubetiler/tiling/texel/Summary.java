package org.cubetiler.tiling.texel;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.geometry.cube.TexelBox;

/**
 * The statistics of one band's pixels in each texel of a box, row by row. A pixel weighs the area
 * that it has in the texel. Summaries are joined without sums of squares, so a small spread on a
 * large mean keeps its digits.
 */
public final class Summary {
  /** A share from this value on differs from 1 only by rounding. */
  public static final double WHOLE = 1 - 1e-9;

  public static final int MAX_CLASSES = 256;

  /**
   * What to find beside the mean, the extremes and the cover.
   *
   * @param threshold the value for {@link Summary#above}; NaN for none
   * @param classes whether to find the share of each value, in place of the mean
   */
  public record Wanted(boolean variance, double threshold, boolean classes)
      implements Serializable {}

  public final TexelBox box;

  /**
   * The share of the texel that valid pixels cover. Where it is 0, the other figures mean nothing.
   */
  public final double[] cover;

  public final double[] mean;

  /** The variance times the cover. */
  public final double[] spread;

  /** The extremes leave out slivers of pixels, and are infinite where there is nothing else. */
  public final double[] min;

  public final double[] max;

  /** The share of the texel that lies above the threshold. */
  public final double[] above;

  /** For each class that has been met, its share of each texel. */
  public final SortedMap<Double, double[]> classes = new TreeMap<>();

  public Summary(TexelBox box) {
    this.box = box;
    cover = new double[box.area()];
    mean = new double[box.area()];
    spread = new double[box.area()];
    min = new double[box.area()];
    max = new double[box.area()];
    above = new double[box.area()];
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
  }

  public static Summary[] blank(TexelBox box, int bands) {
    return Stream.generate(() -> new Summary(box)).limit(bands).toArray(Summary[]::new);
  }

  /** Adds pixels that cover a share of a texel, by the formula of Chan, Golub and LeVeque. */
  public void add(int texel, double share, double itsMean, double itsVariance) {
    double before = cover[texel];
    cover[texel] += share;
    spread[texel] += share * itsVariance;
    if (before == 0) {
      mean[texel] = itsMean;
    } else {
      double step = itsMean - mean[texel];
      double part = share / cover[texel];
      mean[texel] += step * part;
      spread[texel] += step * step * part * before;
    }
  }

  public void addExtremes(int texel, double least, double greatest) {
    min[texel] = Math.min(min[texel], least);
    max[texel] = Math.max(max[texel], greatest);
  }

  /**
   * Adds the valid pixels of each texel of another summary.
   *
   * @param targets for each of its texels, the one here that gets them
   * @param shares for each of its texels, how much of the target they cover; 0 leaves it out
   */
  public void addAll(Summary other, int[] targets, double[] shares) {
    for (int i = 0; i < targets.length; i++) {
      if (shares[i] > 0) {
        add(targets[i], shares[i], other.mean[i], other.spread[i] / other.cover[i]);
        addExtremes(targets[i], other.min[i], other.max[i]);
        above[targets[i]] += other.above[i] / other.cover[i] * shares[i];
      }
    }
    other.classes.forEach(
        (code, theirs) -> {
          for (int i = 0; i < targets.length; i++) {
            if (shares[i] > 0 && theirs[i] > 0) {
              sharesOf(code)[targets[i]] += theirs[i] / other.cover[i] * shares[i];
            }
          }
        });
  }

  /** A class's share of each texel, which starts as 0. */
  public double[] sharesOf(double code) {
    double[] shares = classes.computeIfAbsent(code + 0.0, absent -> new double[box.area()]);
    requireFewClasses(classes.size());
    return shares;
  }

  public static void requireFewClasses(int count) {
    if (count > MAX_CLASSES) {
      throw new BadInputException(
          "the inputs have more than "
              + MAX_CLASSES
              + " classes; if their values are measurements, leave out --resampling mode");
    }
  }

  /** Forgets all of a texel. */
  public void clear(int texel) {
    cover[texel] = 0;
    spread[texel] = 0;
    above[texel] = 0;
    min[texel] = Double.POSITIVE_INFINITY;
    max[texel] = Double.NEGATIVE_INFINITY;
    classes.values().forEach(shares -> shares[texel] = 0);
  }
}

package org.cubetiler.tiling.resample;

import java.util.Arrays;
import org.cubetiler.tiling.texel.Summary;
import org.cubetiler.tiling.texel.Texels;

/**
 * Makes a {@link Summary} of each plane. The areas of a texel's pixels are found once, and serve
 * all planes. A texel's bits depend on neither the window nor the other planes.
 */
public final class SummaryKernel extends CoverageKernel {
  /** True outlines are nearer to their place than others, so less of a pixel counts as a sliver. */
  private static final double THIN_SLIVER = SLIVER / 4;

  private final Summary.Wanted wanted;
  private Summary[] summaries = {};
  private double[][] offsets = {};
  private double[] slivers = {};
  private int texel;

  /** The pixels under the texel: their places in the window, and their shares of the texel. */
  private int[] places = {};

  private double[] shares = {};
  private int count;

  /** How many of those pixels, from the first on, are more than slivers. */
  private int solid;

  /** One plane's valid pixels, and their shares. */
  private double[] values = {};

  private double[] weights = {};

  public SummaryKernel(Summary.Wanted wanted) {
    this.wanted = wanted;
  }

  /**
   * Directs the results of the fills that follow, and returns the texels to fill.
   *
   * @param into blank summaries of one box, one for each plane
   * @param offsets for each plane and texel, what is added to its pixels; an empty plane adds
   *     nothing
   * @param slivers is raised to the share of each texel that lies within its outline's error
   */
  public Texels begin(Summary[] into, double[][] offsets, double[] slivers) {
    this.summaries = into;
    this.offsets = offsets;
    this.slivers = slivers;
    // The warper marks gaps in the texels' values, which nothing reads.
    double[][] unread = new double[into.length][];
    Arrays.fill(unread, new double[into[0].box.area()]);
    return new Texels(into[0].box, unread, false);
  }

  @Override
  public Probe.Detail detail() {
    return Probe.Detail.TRUE_OUTLINES;
  }

  @Override
  void reset(Patch patch, long column, long row) {
    texel = summaries[0].box.indexOf(column, row);
  }

  @Override
  void accumulate(Window window) {
    listPixels(window);
    for (int plane = 0; plane < summaries.length; plane++) {
      add(
          window.planes[plane],
          summaries[plane],
          offsets[plane].length == 0 ? 0 : offsets[plane][texel]);
    }
  }

  private void listPixels(Window window) {
    int most = covered.rows * covered.columns;
    if (places.length < most) {
      places = new int[2 * most];
      shares = new double[2 * most];
      values = new double[2 * most];
      weights = new double[2 * most];
    }
    double area = outlineArea();
    double perArea = 1 / area;
    double[] areas = covered.areas;
    int front = 0;
    int back = most;
    for (int j = 0; j < covered.rows; j++) {
      double sliver = THIN_SLIVER * Math.min(area, covered.pixelAreaIn(j));
      int start = j * (covered.columns + 1);
      int first = covered.first + j * window.stride;
      for (int i = 0; i < covered.columns; i++) {
        double overlap = areas[start + i];
        if (overlap > NOISE * area) {
          int at = overlap > sliver ? front++ : --back;
          places[at] = first + i;
          shares[at] = overlap * perArea;
        }
      }
    }
    System.arraycopy(places, back, places, front, most - back);
    System.arraycopy(shares, back, shares, front, most - back);
    solid = front;
    count = front + most - back;
    slivers[texel] =
        Math.max(slivers[texel], THIN_SLIVER * Math.min(1, covered.pixelArea * perArea));
  }

  private void add(double[] pixels, Summary summary, double offset) {
    int valid = keepValid(pixels, 0, solid, 0);
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < valid; i++) {
      least = values[i] < least ? values[i] : least;
      greatest = values[i] > greatest ? values[i] : greatest;
    }
    valid = keepValid(pixels, solid, count, valid);
    if (valid == 0) {
      return;
    }
    // Counted from one of the values, the mean of equal ones is exact.
    double origin = values[0];
    double cover = 0;
    double sum = 0;
    for (int i = 0; i < valid; i++) {
      cover += weights[i];
      sum += weights[i] * (values[i] - origin);
    }
    double mean = origin + sum / cover;
    double room = 1 - summary.cover[texel];
    if (cover > room && room < 1) {
      // Pixels on the rim of a world map reach beyond it, and so meet a texel from both sides.
      for (int i = 0; i < valid; i++) {
        weights[i] *= room / cover;
      }
      cover = room;
    }
    if (cover <= 0) {
      return;
    }
    summary.add(
        texel, cover, mean + offset, wanted.variance() ? spreadAbout(mean, valid) / cover : 0);
    summary.addExtremes(texel, least + offset, greatest + offset);
    if (!Double.isNaN(wanted.threshold())) {
      summary.above[texel] += shareAbove(wanted.threshold() - offset, valid);
    }
    if (wanted.classes()) {
      addClasses(summary, valid);
    }
  }

  /**
   * Appends the valid ones of some listed pixels to the first {@code kept}, and returns the new
   * count.
   */
  private int keepValid(double[] pixels, int from, int to, int kept) {
    for (int i = from; i < to; i++) {
      double value = pixels[places[i]];
      if (!Double.isNaN(value)) {
        values[kept] = value;
        weights[kept++] = shares[i];
      }
    }
    return kept;
  }

  private double spreadAbout(double mean, int valid) {
    double spread = 0;
    for (int i = 0; i < valid; i++) {
      spread += weights[i] * (values[i] - mean) * (values[i] - mean);
    }
    return spread;
  }

  private double shareAbove(double threshold, int valid) {
    double share = 0;
    for (int i = 0; i < valid; i++) {
      share += values[i] > threshold ? weights[i] : 0;
    }
    return share;
  }

  /** Neighbouring pixels are mostly of one class, which is then looked up once. */
  private void addClasses(Summary summary, int valid) {
    for (int i = 0; i < valid; ) {
      double code = values[i];
      double share = 0;
      for (; i < valid && values[i] == code; i++) {
        share += weights[i];
      }
      summary.sharesOf(code)[texel] += share;
    }
  }

  @Override
  public void finish(Texels texels, int index) {}
}

package org.cubetiler.tiling.resample;

/**
 * Smooths a window so that bilinear interpolation of it equals a tent of one to three pixels'
 * radius: those of radius 2 and 3 are that of radius 1 after the filters (1, 2, 1)/4 and (1, 2, 3,
 * 2, 1)/9. It works on short runs, copied so that they share an index, as only then Java 17
 * vectorises.
 */
final class Prefilter {
  private static final int RUN = 1024;

  private final double[] centre = new double[RUN];
  private final double[] before = new double[RUN];
  private final double[] after = new double[RUN];
  private double[] across = {};
  private double[] down = {};

  /** The smoothed plane, in which the window's outermost pixels are not meaningful. */
  double[] apply(Window window, int plane, double width, double height) {
    int count = (int) window.box.area();
    if (across.length < count) {
      across = new double[count + count / 2];
      down = new double[across.length];
    }
    return smooth(
        smooth(window.planes[plane], across, count, 1, width), down, count, window.stride, height);
  }

  private double[] smooth(double[] pixels, double[] into, int count, int step, double radius) {
    if (radius <= 1) {
      return pixels;
    }
    boolean wide = radius > 2;
    double far = wide ? (radius - 2) / 9 : 0;
    double near = wide ? (1 - (radius - 2)) / 4 + 2 * far : (radius - 1) / 4;
    int margin = wide ? 2 * step : step;
    for (int start = margin; start < count - margin; start += RUN) {
      int length = Math.min(RUN, count - margin - start);
      System.arraycopy(pixels, start, centre, 0, length);
      addPairs(pixels, start, step, length, 1 - 2 * (near + far), near);
      if (wide) {
        addPairs(pixels, start, 2 * step, length, 1, far);
      }
      System.arraycopy(centre, 0, into, start, length);
    }
    return into;
  }

  private void addPairs(
      double[] pixels, int start, int distance, int length, double kept, double weight) {
    System.arraycopy(pixels, start - distance, before, 0, length);
    System.arraycopy(pixels, start + distance, after, 0, length);
    for (int i = 0; i < length; i++) {
      centre[i] = kept * centre[i] + weight * (before[i] + after[i]);
    }
  }
}

package org.cubetiler.tiling.reduce;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The tile-sized planes of finished blocks, for the next blocks. Fresh ones live long enough for
 * the garbage collector to copy each, which stops every task.
 */
final class SparePlanes {
  private static final int MAX_SPARE = 16 * Runtime.getRuntime().availableProcessors();
  private static final int MAX_LENGTH = 1 << 19;
  private static final Deque<double[]> SPARE = new ArrayDeque<>();

  private SparePlanes() {}

  /** Planes with any content. */
  static double[][] take(int count, int length) {
    double[][] planes = new double[count][];
    Arrays.setAll(
        planes,
        plane -> {
          double[] spare = poll();
          return spare != null && spare.length == length ? spare : new double[length];
        });
    return planes;
  }

  private static synchronized double @Nullable [] poll() {
    return SPARE.pollFirst();
  }

  /** Takes planes that nothing reads any more. */
  static synchronized void give(double[][] planes) {
    for (double[] plane : planes) {
      if (plane.length <= MAX_LENGTH && SPARE.size() < MAX_SPARE) {
        SPARE.addFirst(plane);
      }
    }
  }
}

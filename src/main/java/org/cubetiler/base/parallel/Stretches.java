package org.cubetiler.base.parallel;

/**
 * Deals numbered tasks to threads so that each gets neighbours, and finds its caches warm. A thread
 * begins with an even stretch of them, and then takes over half of the longest that is left.
 */
final class Stretches {
  /** For each thread, its next task and the end of its stretch. */
  private final int[] next;

  private final int[] end;

  Stretches(int tasks, int threads) {
    next = new int[threads];
    end = new int[threads];
    for (int thread = 0; thread < threads; thread++) {
      next[thread] = (int) ((long) tasks * thread / threads);
      end[thread] = (int) (tasks * (thread + 1L) / threads);
    }
  }

  /** A thread's next task, or the greatest integer if none is left. */
  synchronized int take(int thread) {
    if (left(thread) == 0) {
      int longest = 0;
      for (int other = 1; other < next.length; other++) {
        longest = left(other) > left(longest) ? other : longest;
      }
      if (left(longest) == 0) {
        return Integer.MAX_VALUE;
      }
      end[thread] = end[longest];
      end[longest] = next[longest] + left(longest) / 2;
      next[thread] = end[longest];
    }
    return next[thread]++;
  }

  private int left(int thread) {
    return end[thread] - next[thread];
  }
}

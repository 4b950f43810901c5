package org.cubetiler.tiling.texel;

import java.util.Arrays;

/** Adds up the area of each class under one texel. */
public final class ClassTally {
  private static final int CAPACITY = 512;

  private final double[] values = new double[CAPACITY];
  private final double[] areas = new double[CAPACITY];
  private int size;

  public void clear() {
    size = 0;
  }

  public void add(double value, double area) {
    for (int i = size - 1; i >= 0; i--) {
      if (values[i] == value) {
        areas[i] += area;
        return;
      }
    }
    if (size == CAPACITY) {
      keepLargest(ClassAreas.KEPT);
    }
    values[size] = value;
    areas[size++] = area;
  }

  int size() {
    return size;
  }

  double value(int index) {
    return values[index];
  }

  double area(int index) {
    return areas[index];
  }

  /** The class with the most area, the lowest of them in a tie, or NaN if there is none. */
  public double largest() {
    return size == 0 ? Double.NaN : values[largestFrom(0)];
  }

  void keepLargest(int limit) {
    for (int kept = 0; size > limit && kept < limit; kept++) {
      int best = largestFrom(kept);
      double value = values[best];
      double area = areas[best];
      values[best] = values[kept];
      areas[best] = areas[kept];
      values[kept] = value;
      areas[kept] = area;
    }
    size = Math.min(size, limit);
  }

  private int largestFrom(int first) {
    int best = first;
    for (int i = first + 1; i < size; i++) {
      if (areas[i] > areas[best] || (areas[i] == areas[best] && values[i] < values[best])) {
        best = i;
      }
    }
    return best;
  }

  public double total() {
    return Arrays.stream(areas, 0, size).sum();
  }
}

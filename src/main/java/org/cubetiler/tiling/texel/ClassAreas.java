package org.cubetiler.tiling.texel;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The classes under each texel of a box, with the area of each, so that parents can add them up.
 */
public final class ClassAreas implements Serializable {
  private static final long serialVersionUID = 1;

  /** The largest classes that a texel remembers. This bounds memory when values are not classes. */
  static final int KEPT = 32;

  private final int[] start;
  private final byte[] count;
  private double[] values;
  private float[] areas;
  private int size;

  ClassAreas(int texels) {
    start = new int[texels];
    count = new byte[texels];
    values = new double[texels];
    areas = new float[texels];
  }

  /** Records a texel's classes, and returns the largest, or NaN if there is none. */
  public double store(int texel, ClassTally tally) {
    tally.keepLargest(KEPT);
    begin(texel, tally.size());
    for (int i = 0; i < tally.size(); i++) {
      values[size] = tally.value(i);
      areas[size++] = (float) tally.area(i);
    }
    return tally.largest();
  }

  void copy(int texel, ClassAreas from, int fromTexel) {
    int classes = from.count[fromTexel];
    begin(texel, classes);
    System.arraycopy(from.values, from.start[fromTexel], values, size, classes);
    System.arraycopy(from.areas, from.start[fromTexel], areas, size, classes);
    size += classes;
  }

  public void addTo(ClassTally tally, int texel) {
    for (int i = start[texel]; i < start[texel] + count[texel]; i++) {
      tally.add(values[i], areas[i]);
    }
  }

  /** Adds a texel's classes in their proportions, so that their areas sum to {@code total}. */
  public void addTo(ClassTally tally, int texel, double total) {
    double sum = 0;
    for (int i = start[texel]; i < start[texel] + count[texel]; i++) {
      sum += areas[i];
    }
    for (int i = start[texel]; i < start[texel] + count[texel]; i++) {
      tally.add(values[i], areas[i] * total / sum);
    }
  }

  void writeTo(DataOutputStream out) throws IOException {
    for (int texel = 0; texel < count.length; texel++) {
      out.writeByte(count[texel]);
      for (int i = start[texel]; i < start[texel] + count[texel]; i++) {
        out.writeDouble(values[i]);
        out.writeFloat(areas[i]);
      }
    }
  }

  void readFrom(DataInputStream in) throws IOException {
    for (int texel = 0; texel < count.length; texel++) {
      begin(texel, in.readByte());
      for (int i = 0; i < count[texel]; i++) {
        values[size] = in.readDouble();
        areas[size++] = in.readFloat();
      }
    }
  }

  private void begin(int texel, int classes) {
    if (size + classes > values.length) {
      values = Arrays.copyOf(values, 2 * (size + classes));
      areas = Arrays.copyOf(areas, values.length);
    }
    start[texel] = size;
    count[texel] = (byte) classes;
  }
}

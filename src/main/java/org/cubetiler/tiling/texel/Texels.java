package org.cubetiler.tiling.texel;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.cubetiler.base.codec.tiff.PackedDoubles;
import org.cubetiler.geometry.cube.TexelBox;
import org.jspecify.annotations.Nullable;

/** A box of unrounded texels in the working space, row by row, with NaN for a missing one. */
public final class Texels implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double[] WHOLE = {};

  /** A share this near to 1 leaves nothing uncovered. */
  public static final double NEARLY_WHOLE = 1 - 1e-6;

  public final TexelBox box;
  public final double[][] values;

  /** With {@code mode}, each plane's classes; otherwise empty. */
  public final ClassAreas[] classes;

  /** If this is set, a kernel also gives a value to texels that it only grazes. */
  public transient @Nullable Shares shares;

  /** The share of each valid texel that data covers; WHOLE while it is always 1. */
  private final double[][] coverage;

  Texels(TexelBox box, int planes, boolean withClasses) {
    this(box, new double[planes][box.area()], withClasses);
  }

  public Texels(TexelBox box, double[][] values, boolean withClasses) {
    this.box = box;
    this.values = values;
    this.coverage = new double[values.length][];
    Arrays.fill(coverage, WHOLE);
    this.classes = new ClassAreas[withClasses ? values.length : 0];
    Arrays.setAll(classes, plane -> new ClassAreas(box.area()));
  }

  /** A copy of a part of this box. */
  public Texels crop(TexelBox part) {
    Texels cropped = new Texels(part, values.length, classes.length > 0);
    cropped.copy(this);
    return cropped;
  }

  public boolean hasData() {
    for (double[] plane : values) {
      for (double value : plane) {
        if (!Double.isNaN(value)) {
          return true;
        }
      }
    }
    return false;
  }

  public boolean hasNoGap() {
    for (double[] plane : values) {
      for (double value : plane) {
        if (Double.isNaN(value)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether a texel has a value in every plane. */
  public boolean isWhole(int index) {
    for (double[] plane : values) {
      if (Double.isNaN(plane[index])) {
        return false;
      }
    }
    return true;
  }

  public boolean hasPartialTexels(int plane) {
    return coverage[plane].length > 0;
  }

  /** The share of a texel that is covered: 0 if it is missing. */
  public double coverage(int plane, int index) {
    return Double.isNaN(values[plane][index])
        ? 0
        : hasPartialTexels(plane) ? coverage[plane][index] : 1;
  }

  /** Sets a resampled texel's coverage, which counts as whole within rounding of 1. */
  public void setCovered(int plane, int index, double share) {
    if (share < NEARLY_WHOLE && !Double.isNaN(values[plane][index])) {
      setCoverage(plane, index, share);
    }
  }

  public void setCoverage(int plane, int index, double share) {
    if (share > 0 && share != 1) {
      if (!hasPartialTexels(plane)) {
        coverage[plane] = new double[box.area()];
        Arrays.fill(coverage[plane], 1);
      }
      coverage[plane][index] = share;
    }
  }

  public void fill(TexelBox part, int plane, double value) {
    for (long row = part.row(); row < part.endRow(); row++) {
      int start = box.indexOf(part.column(), row);
      Arrays.fill(values[plane], start, start + part.width(), value);
    }
  }

  public void markMissing(TexelBox part) {
    for (int plane = 0; plane < values.length; plane++) {
      fill(part, plane, Double.NaN);
    }
  }

  /** Takes over the texels that another box shares with this one. */
  public void copy(Texels other) {
    TexelBox shared = box.intersection(other.box);
    if (shared == null) {
      return;
    }
    for (int plane = 0; plane < values.length; plane++) {
      for (long row = shared.row(); row < shared.endRow(); row++) {
        int from = other.box.indexOf(shared.column(), row);
        int to = box.indexOf(shared.column(), row);
        System.arraycopy(other.values[plane], from, values[plane], to, shared.width());
        for (int i = 0; other.hasPartialTexels(plane) && i < shared.width(); i++) {
          setCoverage(plane, to + i, other.coverage(plane, from + i));
        }
        for (int i = 0; classes.length > 0 && i < shared.width(); i++) {
          classes[plane].copy(to + i, other.classes[plane], from + i);
        }
      }
    }
  }

  /** Writes every bit of these texels, but not their box. */
  public void writeTo(DataOutputStream out) throws IOException {
    out.writeInt(values.length);
    out.writeBoolean(classes.length > 0);
    for (int plane = 0; plane < values.length; plane++) {
      writeDoubles(out, values[plane]);
      writeDoubles(out, coverage[plane]);
    }
    for (ClassAreas plane : classes) {
      plane.writeTo(out);
    }
  }

  public static Texels readFrom(DataInputStream in, TexelBox box) throws IOException {
    Texels texels = new Texels(box, new double[in.readInt()][], in.readBoolean());
    for (int plane = 0; plane < texels.values.length; plane++) {
      texels.values[plane] = readDoubles(in);
      texels.coverage[plane] = readDoubles(in);
    }
    for (ClassAreas plane : texels.classes) {
      plane.readFrom(in);
    }
    return texels;
  }

  private static void writeDoubles(DataOutputStream out, double[] values) throws IOException {
    byte[] bytes = PackedDoubles.pack(values);
    out.writeInt(values.length);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static double[] readDoubles(DataInputStream in) throws IOException {
    int count = in.readInt();
    return PackedDoubles.unpack(in.readNBytes(in.readInt()), count);
  }
}

package org.cubetiler.base.raster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rectangle of source pixels. It may reach outside the raster. */
public record PixelBox(long x, long y, long width, long height) implements Serializable {
  /** The pixels that touch the ranges from left to right and from top to bottom. */
  public static PixelBox covering(double left, double top, double right, double bottom) {
    long x = (long) Math.floor(left);
    long y = (long) Math.floor(top);
    return new PixelBox(x, y, (long) Math.floor(right) + 1 - x, (long) Math.floor(bottom) + 1 - y);
  }

  public long endX() {
    return x + width;
  }

  public long endY() {
    return y + height;
  }

  public double area() {
    return (double) width * height;
  }

  public PixelBox moved(long dx, long dy) {
    return new PixelBox(x + dx, y + dy, width, height);
  }

  /** The smallest box that holds this one and another. */
  public PixelBox union(PixelBox other) {
    long left = Math.min(x, other.x);
    long top = Math.min(y, other.y);
    return new PixelBox(
        left, top, Math.max(endX(), other.endX()) - left, Math.max(endY(), other.endY()) - top);
  }

  /** This box as rows of boxes of at most this size. */
  public List<PixelBox> cut(long partWidth, long partHeight) {
    List<PixelBox> parts = new ArrayList<>();
    for (long top = y; top < endY(); top += partHeight) {
      for (long left = x; left < endX(); left += partWidth) {
        parts.add(
            new PixelBox(
                left, top, Math.min(partWidth, endX() - left), Math.min(partHeight, endY() - top)));
      }
    }
    return parts;
  }

  /** The pixels that this box shares with another, or null. */
  public @Nullable PixelBox intersection(PixelBox other) {
    long left = Math.max(x, other.x);
    long top = Math.max(y, other.y);
    long columns = Math.min(endX(), other.endX()) - left;
    long rows = Math.min(endY(), other.endY()) - top;
    return columns > 0 && rows > 0 ? new PixelBox(left, top, columns, rows) : null;
  }
}

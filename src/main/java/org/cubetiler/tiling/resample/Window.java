package org.cubetiler.tiling.resample;

import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Samples;

/** A box of source pixels in the working space, row by row, with NaN for a missing one. */
final class Window {
  final PixelBox box;
  final double[][] planes;
  final int stride;

  Window(PixelBox box, double[][] planes) {
    this.box = box;
    this.planes = planes;
    this.stride = (int) box.width();
  }

  /** Where a pixel lies in a plane. Both coordinates are whole numbers. */
  int indexOf(double x, double y) {
    return Samples.lowBits((y - box.y()) * stride + (x - box.x()));
  }

  boolean contains(double x, double y) {
    return x >= box.x() && x < box.endX() && y >= box.y() && y < box.endY();
  }

  /** The value of the pixel under a position. */
  double under(int plane, double x, double y) {
    return planes[plane][indexOf(Math.floor(x), Math.floor(y))];
  }
}

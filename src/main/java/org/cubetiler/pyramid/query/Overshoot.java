package org.cubetiler.pyramid.query;

import org.cubetiler.base.codec.tile.Quantizer;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.raster.CatmullRom;
import org.cubetiler.pyramid.store.Manifest;

/**
 * Where a Catmull-Rom value stops. As a rule it stays within the range of its sixteen texels, so
 * that a sun or a coast does not ring. In magnified heights that would flatten each summit, with a
 * crease around it, so those stay only within what a tile can hold.
 */
record Overshoot(boolean allowed, double lowest, double highest) {
  /** The limits for a level that is shown with so many pixels along a face. */
  static Overshoot of(Manifest manifest, int level, double pixelsPerSide) {
    TileEncoding encoding = manifest.settings().encoding();
    if (pixelsPerSide < CatmullRom.SMOOTH_FROM * manifest.settings().grid().texelsPerSide(level)
        || !manifest.mayHoldHeights()) {
      return new Overshoot(false, 0, 0);
    }
    Quantizer quantizer = new Quantizer(encoding.bands(), encoding);
    double first = quantizer.physical(0, quantizer.lowest(0));
    double second = quantizer.physical(0, quantizer.highest(0));
    return new Overshoot(true, Math.min(first, second), Math.max(first, second));
  }

  /** Limits the value of the 4 × 4 texels from index {@code first} on. NaN stays NaN. */
  double limit(double value, double[] texels, int first, int stride) {
    double low = allowed ? lowest : texels[first];
    double high = allowed ? highest : low;
    // The loop ends as soon as the value is known to lie within the range.
    for (int tap = 0; !allowed && tap < 16 && (value < low || value > high); tap++) {
      double texel = texels[first + tap / 4 * stride + tap % 4];
      low = texel < low ? texel : low;
      high = texel > high ? texel : high;
    }
    return value < low ? low : value > high ? high : value;
  }
}

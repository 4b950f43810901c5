package org.cubetiler.base.codec.tile;

import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;

/**
 * Rounds a run of values to samples of 8 or 16 bits, without a test for each, which saves a quarter
 * of the time.
 */
final class SmallIntegers {
  private SmallIntegers() {}

  /**
   * Returns false if a value is missing or does not fit, and has then left samples that mean
   * nothing.
   */
  static boolean pack(
      DataType type, double[] values, int start, int count, byte[] samples, int at, int stride) {
    long lowest = bitsOf(type.min());
    long all = 0;
    if (type.bytes() == 1) {
      for (int i = 0; i < count; i++) {
        long bits = bitsOf(values[start + i]);
        all |= bits - lowest;
        samples[at + i * stride] = (byte) bits;
      }
      return all >>> Byte.SIZE == 0;
    }
    int i = 0;
    for (; stride == 2 && i < count - 3; i += 4) {
      long a = bitsOf(values[start + i]) - lowest;
      long b = bitsOf(values[start + i + 1]) - lowest;
      long c = bitsOf(values[start + i + 2]) - lowest;
      long d = bitsOf(values[start + i + 3]) - lowest;
      all |= a | b | c | d;
      // The lowest value is 0 or the top bit alone, so this adds it back.
      Samples.putLong(
          samples,
          at + 2 * i,
          (a | b << 16 | c << 32 | d << 48) ^ ((lowest & 0xffff) * 0x0001000100010001L));
    }
    for (; i < count; i++) {
      long bits = bitsOf(values[start + i]);
      all |= bits - lowest;
      Samples.putShort(samples, at + i * stride, (int) bits);
    }
    return all >>> Short.SIZE == 0;
  }

  private static long bitsOf(double value) {
    return Double.doubleToRawLongBits(value + Samples.INTEGER_SHIFT);
  }

  /** Packs the three planes of 8-bit colour in one pass; false if a value does not fit. */
  static boolean packColours(double[][] planes, int start, int count, byte[] samples, int at) {
    double[] red = planes[0];
    double[] green = planes[1];
    double[] blue = planes[2];
    long zero = bitsOf(0);
    long all = 0;
    for (int i = start, to = at; i < start + count; i++, to += 3) {
      long r = bitsOf(red[i]) - zero;
      long g = bitsOf(green[i]) - zero;
      long b = bitsOf(blue[i]) - zero;
      all |= r | g | b;
      Samples.putShort(samples, to, (int) (r | g << 8));
      samples[to + 2] = (byte) b;
    }
    return all >>> Byte.SIZE == 0;
  }
}

package org.cubetiler.base.codec.tiff;

import org.cubetiler.base.raster.Samples;

/** A row of little-endian samples as one plane for each of their bytes, the highest first. */
final class BytePlanes {
  private BytePlanes() {}

  /** Writes the planes from byte {@code start} on. */
  static void split(byte[] row, byte[] planes, int start, int sampleBytes) {
    int samples = row.length / sampleBytes;
    int quick = sampleBytes == 4 ? samples & ~7 : 0;
    for (int i = 0; i < quick; i += 8) {
      long a = Samples.getLong(row, 4 * i);
      long b = Samples.getLong(row, 4 * i + 8);
      long c = Samples.getLong(row, 4 * i + 16);
      long d = Samples.getLong(row, 4 * i + 24);
      long evenLow = firsts(firsts(a, c, 32), seconds(a, c, 32), 8);
      long oddLow = seconds(firsts(a, c, 32), seconds(a, c, 32), 8);
      long evenHigh = firsts(firsts(b, d, 32), seconds(b, d, 32), 8);
      long oddHigh = seconds(firsts(b, d, 32), seconds(b, d, 32), 8);
      Samples.putLong(planes, start + 3 * samples + i, firsts(evenLow, evenHigh, 16));
      Samples.putLong(planes, start + 2 * samples + i, firsts(oddLow, oddHigh, 16));
      Samples.putLong(planes, start + samples + i, seconds(evenLow, evenHigh, 16));
      Samples.putLong(planes, start + i, seconds(oddLow, oddHigh, 16));
    }
    for (int plane = 0; plane < sampleBytes; plane++) {
      for (int i = quick; i < samples; i++) {
        planes[start + plane * samples + i] = row[(i + 1) * sampleBytes - 1 - plane];
      }
    }
  }

  /** Writes the row from byte {@code start} on. */
  static void join(byte[] planes, byte[] row, int start, int sampleBytes) {
    int samples = planes.length / sampleBytes;
    int quick = sampleBytes == 4 ? samples & ~7 : 0;
    for (int i = 0; i < quick; i += 8) {
      long first = Samples.getLong(planes, 3 * samples + i);
      long second = Samples.getLong(planes, 2 * samples + i);
      long third = Samples.getLong(planes, samples + i);
      long fourth = Samples.getLong(planes, i);
      long a = firsts(firsts(first, third, 16), firsts(second, fourth, 16), 8);
      long b = seconds(firsts(first, third, 16), firsts(second, fourth, 16), 8);
      long c = firsts(seconds(first, third, 16), seconds(second, fourth, 16), 8);
      long d = seconds(seconds(first, third, 16), seconds(second, fourth, 16), 8);
      Samples.putLong(row, start + 4 * i, firsts(a, b, 32));
      Samples.putLong(row, start + 4 * i + 8, firsts(c, d, 32));
      Samples.putLong(row, start + 4 * i + 16, seconds(a, b, 32));
      Samples.putLong(row, start + 4 * i + 24, seconds(c, d, 32));
    }
    for (int plane = 0; plane < sampleBytes; plane++) {
      for (int i = quick; i < samples; i++) {
        row[start + (i + 1) * sampleBytes - 1 - plane] = planes[plane * samples + i];
      }
    }
  }

  /** Of each two lanes of so many bits: the first of {@code a}, and then the first of {@code b}. */
  private static long firsts(long a, long b, int bits) {
    return (a & firstLanes(bits)) | (b & firstLanes(bits)) << bits;
  }

  private static long seconds(long a, long b, int bits) {
    return (a >>> bits & firstLanes(bits)) | (b & ~firstLanes(bits));
  }

  private static long firstLanes(int bits) {
    return bits == 8 ? 0x00ff00ff00ff00ffL : bits == 16 ? 0x0000ffff0000ffffL : 0xffffffffL;
  }
}

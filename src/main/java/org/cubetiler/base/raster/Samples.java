package org.cubetiler.base.raster;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Moves runs of samples between little-endian bytes and doubles. */
public final class Samples {
  /** Added to a number below 2^51, this leaves the nearest integer in the sum's low bits. */
  public static final double INTEGER_SHIFT = 0x1.8p52;

  private static final VarHandle SHORT = view(short[].class);
  private static final VarHandle INT = view(int[].class);
  private static final VarHandle LONG = view(long[].class);

  private Samples() {}

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }

  public static short getShort(byte[] bytes, int at) {
    return (short) SHORT.get(bytes, at);
  }

  public static int getInt(byte[] bytes, int at) {
    return (int) INT.get(bytes, at);
  }

  public static long getLong(byte[] bytes, int at) {
    return (long) LONG.get(bytes, at);
  }

  public static void putShort(byte[] bytes, int at, int value) {
    SHORT.set(bytes, at, (short) value);
  }

  public static void putInt(byte[] bytes, int at, int value) {
    INT.set(bytes, at, value);
  }

  public static void putLong(byte[] bytes, int at, long value) {
    LONG.set(bytes, at, value);
  }

  /** Reads {@code count} samples that start at byte {@code at} and lie {@code step} bytes apart. */
  public static void read(
      DataType type, byte[] bytes, int at, int step, double[] values, int to, int count) {
    switch (type) {
      case UINT8, INT8 -> {
        int mask = type == DataType.UINT8 ? 0xff : -1;
        for (int i = 0; i < count; i++) {
          values[to + i] = bytes[at + i * step] & mask;
        }
      }
      case UINT16, INT16 -> {
        if (step == 2) {
          Words.read(type, bytes, at, values, to, count);
          return;
        }
        int mask = type == DataType.UINT16 ? 0xffff : -1;
        for (int i = 0; i < count; i++) {
          values[to + i] = getShort(bytes, at + i * step) & mask;
        }
      }
      case UINT32, INT32 -> {
        long mask = type == DataType.UINT32 ? 0xffffffffL : -1;
        for (int i = 0; i < count; i++) {
          values[to + i] = (double) (getInt(bytes, at + i * step) & mask);
        }
      }
      case FLOAT32 -> {
        for (int i = 0; i < count; i++) {
          values[to + i] = Float.intBitsToFloat(getInt(bytes, at + i * step));
        }
      }
      case FLOAT64 -> {
        for (int i = 0; i < count; i++) {
          values[to + i] = Double.longBitsToDouble(getLong(bytes, at + i * step));
        }
      }
    }
  }

  /** Writes the first {@code count} values, which the type must hold, {@code step} bytes apart. */
  public static void write(
      DataType type, double[] values, int count, byte[] bytes, int at, int step) {
    switch (type) {
      case UINT8, INT8 -> {
        for (int i = 0; i < count; i++) {
          bytes[at + i * step] = (byte) lowBits(values[i]);
        }
      }
      case UINT16, INT16 -> {
        for (int i = 0; i < count; i++) {
          putShort(bytes, at + i * step, lowBits(values[i]));
        }
      }
      case UINT32, INT32 -> {
        for (int i = 0; i < count; i++) {
          putInt(bytes, at + i * step, lowBits(values[i]));
        }
      }
      case FLOAT32 -> {
        for (int i = 0; i < count; i++) {
          putInt(bytes, at + i * step, Float.floatToIntBits((float) values[i]));
        }
      }
      case FLOAT64 -> {
        for (int i = 0; i < count; i++) {
          putLong(bytes, at + i * step, Double.doubleToLongBits(values[i]));
        }
      }
    }
  }

  /** The low 32 bits of a whole number below 2^51, without the range checks of a cast. */
  public static int lowBits(double whole) {
    return (int) Double.doubleToRawLongBits(whole + INTEGER_SHIFT);
  }

  /** Spreads one plane's samples among those of {@code planes} planes, from byte {@code at}. */
  public static void interleave(byte[] plane, byte[] pixels, int at, int sampleBytes, int planes) {
    for (int b = 0; b < sampleBytes; b++) {
      for (int from = b, to = at + b;
          from < plane.length;
          from += sampleBytes, to += sampleBytes * planes) {
        pixels[to] = plane[from];
      }
    }
  }

  /** Reverses the bytes of each sample, in place. */
  public static void swap(byte[] bytes, int sampleBytes) {
    for (int at = 0; sampleBytes > 1 && at < bytes.length; at += sampleBytes) {
      switch (sampleBytes) {
        case 2 -> putShort(bytes, at, Short.reverseBytes(getShort(bytes, at)));
        case 4 -> putInt(bytes, at, Integer.reverseBytes(getInt(bytes, at)));
        default -> putLong(bytes, at, Long.reverseBytes(getLong(bytes, at)));
      }
    }
  }

  /** Reverses a run of values in place. */
  public static void reverse(double[] values, int start, int count) {
    for (int left = start, right = start + count - 1; left < right; left++, right--) {
      double value = values[left];
      values[left] = values[right];
      values[right] = value;
    }
  }

  /** Reverses each row of some planes in place. */
  public static void reverseRows(double[][] planes, int width) {
    for (double[] plane : planes) {
      for (int start = 0; start < plane.length; start += width) {
        reverse(plane, start, width);
      }
    }
  }
}

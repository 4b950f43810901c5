package org.cubetiler.base.codec;

/**
 * Arithmetic on the lanes of a long, with no carry from one into the next. {@code tops} has the top
 * bit of each.
 */
public final class Lanes {
  public static final long BYTE_TOPS = 0x8080808080808080L;

  private Lanes() {}

  /** The top bit of each lane, for lanes of 1, 2 or 4 bytes. */
  public static long topsOf(int bytes) {
    return bytes == 1 ? BYTE_TOPS : bytes == 2 ? 0x8000800080008000L : 0x8000000080000000L;
  }

  public static long add(long a, long b, long tops) {
    return ((a & ~tops) + (b & ~tops)) ^ ((a ^ b) & tops);
  }

  public static long subtract(long a, long b, long tops) {
    return ((a | tops) - (b & ~tops)) ^ ((a ^ ~b) & tops);
  }

  /** The mean of each pair of unsigned bytes, rounded down. */
  static long meanOfBytes(long a, long b) {
    return (a & b) + (((a ^ b) >>> 1) & ~BYTE_TOPS);
  }
}

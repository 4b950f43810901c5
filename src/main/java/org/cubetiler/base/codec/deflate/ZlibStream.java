package org.cubetiler.base.codec.deflate;

import java.util.Arrays;
import java.util.zip.Adler32;

/**
 * The bits of a zlib stream of dynamic blocks (RFC 1950 and 1951), in a buffer that is used again.
 */
final class ZlibStream {
  static final int END_OF_BLOCK = 256;
  static final int LITERAL_SYMBOLS = 286;
  static final int DISTANCE_SYMBOLS = 30;
  static final int MAX_HEADER_BYTES = 400;

  private static final int[] CODE_LENGTH_ORDER = {
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15
  };
  private static final int CHECKSUM_STEP = 1024;

  /** An encoder's inner loop takes these four into locals, and leaves fewer than 8 bits pending. */
  byte[] bytes = {};

  int at;
  long pending;
  int pendingBits;

  void start(int inputBytes, int blockBytes) {
    // No code is longer than 15 bits.

    int bound =
        Math.toIntExact(2L * inputBytes + (long) MAX_HEADER_BYTES * (inputBytes / blockBytes + 2));
    bytes = bytes.length < bound ? new byte[bound] : bytes;
    at = 0;
    putBits(0x0178, 16);
  }

  byte[] finish(byte[] input) {
    putBits(0, -pendingBits & 7);
    // In many small steps: only code that is hot enough to be optimised gets the fast Adler-32.
    Adler32 checksum = new Adler32();
    for (int from = 0; from < input.length; from += CHECKSUM_STEP) {
      checksum.update(input, from, Math.min(CHECKSUM_STEP, input.length - from));
    }
    putBits(Integer.reverseBytes((int) checksum.getValue()) & 0xffffffffL, 32);
    return Arrays.copyOf(bytes, at);
  }

  static int lengthExtraBits(int length) {
    return length == 258 ? 0 : 29 - Integer.numberOfLeadingZeros((length - 3) | 4);
  }

  static int lengthExtra(int length) {
    return (length - 3) & ((1 << lengthExtraBits(length)) - 1);
  }

  static int lengthSymbol(int length) {
    return length == 258
        ? 285
        : 257 + 4 * lengthExtraBits(length) + ((length - 3) >> lengthExtraBits(length));
  }

  /** The code lengths, with runs of unused symbols shortened by code 18. */
  void writeHeader(boolean last, HuffmanCode literals, HuffmanCode distances) {
    int[] lengths = new int[LITERAL_SYMBOLS + DISTANCE_SYMBOLS];
    Arrays.setAll(
        lengths,
        i -> i < LITERAL_SYMBOLS ? literals.length(i) : distances.length(i - LITERAL_SYMBOLS));
    int[] runs = new int[lengths.length];
    int[] counts = new int[CODE_LENGTH_ORDER.length];
    for (int i = 0; i < lengths.length; i += runs[i]) {
      int zeros = 0;
      while (zeros < 138 && i + zeros < lengths.length && lengths[i + zeros] == 0) {
        zeros++;
      }
      runs[i] = zeros >= 11 ? zeros : 1;
      counts[zeros >= 11 ? 18 : lengths[i]]++;
    }
    HuffmanCode code = new HuffmanCode(counts, 7);
    putBits(last ? 0b101 : 0b100, 3);
    putBits(LITERAL_SYMBOLS - 257, 5);
    putBits(DISTANCE_SYMBOLS - 1, 5);
    putBits(CODE_LENGTH_ORDER.length - 4, 4);
    for (int symbol : CODE_LENGTH_ORDER) {
      putBits(code.length(symbol), 3);
    }
    for (int i = 0; i < lengths.length; i += runs[i]) {
      putSymbol(code, runs[i] > 1 ? 18 : lengths[i]);
      if (runs[i] > 1) {
        putBits(runs[i] - 11L, 7);
      }
    }
  }

  /** Repeats another's bits. This one must be at the end of a byte. */
  void append(ZlibStream other) {
    System.arraycopy(other.bytes, 0, bytes, at, other.at);
    at += other.at;
    putBits(other.pending, other.pendingBits);
  }

  /** A block of up to 65,535 bytes as they are. It ends at the end of a byte. */
  void writeStored(boolean last, byte[] input, int from, int length) {
    putBits(last ? 1 : 0, 3);
    putBits(0, -pendingBits & 7);
    putBits(length | (~length & 0xffffL) << 16, 32);
    System.arraycopy(input, from, bytes, at, length);
    at += length;
  }

  void putSymbol(HuffmanCode code, int symbol) {
    putBits(code.bits(symbol), code.length(symbol));
  }

  void putBits(long bits, int count) {
    pending |= bits << pendingBits;
    for (pendingBits += count; pendingBits >= 8; pendingBits -= 8) {
      bytes[at++] = (byte) pending;
      pending >>>= 8;
    }
  }
}

package org.cubetiler.base.codec.deflate;

import java.util.Arrays;
import org.cubetiler.base.raster.Samples;

/** Collects 16-bit literals and matches, and writes them as dynamic blocks of RFC 1951. */
final class DeflateBlock {

  /** A token's first symbol is a low byte, or this plus a match's length in samples. */
  private static final int MATCH = 256;

  /**
   * A token's second symbol is a high byte, or this plus a distance symbol. The extra bits follow
   * it.
   */
  private static final int DISTANCE = 256;

  private static final int SYMBOL_BITS = 9;
  private static final int SYMBOL_MASK = (1 << SYMBOL_BITS) - 1;

  private final int[] tokens;
  private final int[] firstCounts = new int[1 << SYMBOL_BITS];
  private final int[] secondCounts = new int[1 << SYMBOL_BITS];
  private int size;

  private final ZlibStream out;

  DeflateBlock(ZlibStream out, int maxTokens) {
    this.out = out;
    tokens = new int[maxTokens];
  }

  void addSample(int sample) {
    add(sample & 255, sample >> 8 & 255, 0);
  }

  /** The length and the distance are counted in samples. */
  void addMatch(int length, int distance) {
    int code = 2 * distance - 1;
    int extraBits = 30 - Integer.numberOfLeadingZeros(code | 2);
    add(
        MATCH + length,
        DISTANCE + 2 * extraBits + (code >> extraBits),
        code & ((1 << extraBits) - 1));
  }

  private void add(int first, int second, int extra) {
    firstCounts[first]++;
    secondCounts[second]++;
    tokens[size++] = (extra << SYMBOL_BITS | second) << SYMBOL_BITS | first;
  }

  void write(boolean last) {
    int[] literalCounts = new int[ZlibStream.LITERAL_SYMBOLS];
    Arrays.setAll(
        literalCounts, symbol -> symbol < 256 ? firstCounts[symbol] + secondCounts[symbol] : 0);
    literalCounts[ZlibStream.END_OF_BLOCK] = 1;
    for (int length = 2; length <= 129; length++) {
      literalCounts[ZlibStream.lengthSymbol(2 * length)] += firstCounts[MATCH + length];
    }
    HuffmanCode literals = new HuffmanCode(literalCounts, 15);
    HuffmanCode distances =
        new HuffmanCode(
            Arrays.copyOfRange(secondCounts, DISTANCE, DISTANCE + ZlibStream.DISTANCE_SYMBOLS), 15);
    out.writeHeader(last, literals, distances);

    // Each entry is bits << 16 | code length << 8 | length with the extra bits.
    long[] first = new long[1 << SYMBOL_BITS];
    long[] second = new long[1 << SYMBOL_BITS];
    for (int value = 0; value < 256; value++) {
      first[value] = entry(literals, value, 0, 0);
      second[value] = first[value];
    }
    for (int length = 2; length <= 129; length++) {

      first[MATCH + length] =
          entry(
              literals,
              ZlibStream.lengthSymbol(2 * length),
              ZlibStream.lengthExtraBits(2 * length),
              ZlibStream.lengthExtra(2 * length));
    }
    for (int symbol = 0; symbol < ZlibStream.DISTANCE_SYMBOLS; symbol++) {
      second[DISTANCE + symbol] = entry(distances, symbol, Math.max(0, symbol / 2 - 1), 0);
    }
    writeTokens(first, second);
    out.putSymbol(literals, ZlibStream.END_OF_BLOCK);
    size = 0;
    Arrays.fill(firstCounts, 0);
    Arrays.fill(secondCounts, 0);
  }

  private static long entry(HuffmanCode code, int symbol, int extraBits, int extra) {
    int length = code.length(symbol);
    return (long) (code.bits(symbol) | extra << length) << 16 | length << 8 | (length + extraBits);
  }

  /** As {@link ZlibStream#putBits}, with the state in locals: a token has at most 48 bits. */
  private void writeTokens(long[] first, long[] second) {
    byte[] bytes = out.bytes;
    int at = out.at;
    long bits = out.pending;
    int count = out.pendingBits;
    for (int i = 0; i < size; i++) {
      int token = tokens[i];
      long a = first[token & SYMBOL_MASK];
      long b = second[token >> SYMBOL_BITS & SYMBOL_MASK];
      long tail = b >> 16 | (long) (token >>> (2 * SYMBOL_BITS)) << (b >> 8 & 63);
      bits |= (a >> 16 | tail << (a & 63)) << count;
      count += (int) (a + b) & 255;
      Samples.putLong(bytes, at, bits);
      at += count >> 3;
      bits >>>= count & ~7;
      count &= 7;
    }
    out.at = at;
    out.pending = bits;
    out.pendingBits = count;
  }
}

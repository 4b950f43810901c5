package org.cubetiler.base.codec.deflate;

import java.util.Arrays;
import org.cubetiler.base.raster.Samples;

/**
 * A zlib encoder for noisy bytes, in which a search for matches finds little. It gives each byte
 * its Huffman code, and matches only runs of zeros, eight at a time. An instance serves one thread.
 */
public final class LiteralDeflater {
  private static final int BLOCK = 1 << 18;

  /** Four codes and seven pending bits then fit a long. */
  private static final int MAX_CODE_BITS = 14;

  /**
   * Every so many words are counted for the codes: an odd number, so that it does not keep step
   * with rows.
   */
  private static final int SAMPLING = 5;

  private static final int MAX_RUN = 256;

  /** Every match is at distance 1, whose code is the one bit 0. */
  private static final HuffmanCode DISTANCES =
      new HuffmanCode(new int[ZlibStream.DISTANCE_SYMBOLS], 1);

  private final ZlibStream out = new ZlibStream();

  /** For each byte its code, shifted by 8, over its length. */
  private final int[] codes = new int[256];

  public byte[] compress(byte[] bytes) {
    out.start(bytes.length, BLOCK);
    for (int start = 0; start == 0 || start < bytes.length; start += BLOCK) {
      int end = Math.min(bytes.length, start + BLOCK);
      HuffmanCode code = codeFor(estimate(bytes, start, end));
      out.writeHeader(end == bytes.length, code, DISTANCES);
      writeBlock(bytes, start, end, code);
    }
    return out.finish(bytes);
  }

  /**
   * For rows that end in pure noise, as the low bytes of floats are. That is stored as it is, and
   * the rest of each row is a block of its own, all with the same codes.
   */
  public byte[] compressRows(byte[] bytes, int rowBytes, int noiseBytes) {
    int coded = rowBytes - noiseBytes;
    int[] counts = new int[ZlibStream.LITERAL_SYMBOLS];
    for (int start = 0; start < bytes.length; start += rowBytes) {
      count(bytes, start, start + coded, counts);
    }
    HuffmanCode code = codeFor(counts);
    out.start(bytes.length, rowBytes);
    ZlibStream header = new ZlibStream();
    header.bytes = new byte[ZlibStream.MAX_HEADER_BYTES];
    header.writeHeader(false, code, DISTANCES);
    for (int start = 0; start < bytes.length; start += rowBytes) {
      out.append(header);
      writeBlock(bytes, start, start + coded, code);
      out.writeStored(start + rowBytes == bytes.length, bytes, start + coded, noiseBytes);
    }
    return out.finish(bytes);
  }

  private HuffmanCode codeFor(int[] counts) {
    HuffmanCode code = new HuffmanCode(counts, MAX_CODE_BITS);
    Arrays.setAll(codes, value -> code.bits(value) << 8 | code.length(value));
    return code;
  }

  private void writeBlock(byte[] bytes, int start, int end, HuffmanCode code) {
    int at = start;
    while (at + 8 <= end) {
      at = writeRun(bytes, writeLiterals(bytes, at, end), end, code);
    }
    for (; at < end; at++) {
      out.putSymbol(code, bytes[at] & 255);
    }
    out.putSymbol(code, ZlibStream.END_OF_BLOCK);
  }

  /** Counts each symbol that {@link #writeBlock} will write. */
  private static void count(byte[] bytes, int start, int end, int[] counts) {
    int at = start;
    for (; at + 8 <= end; at += 8) {
      long word = Samples.getLong(bytes, at);
      countBytes(word, counts, 1);
      int run = word == 0 ? endOfZeros(bytes, at + 8, end) - at - 8 : 0;
      for (int left = run; left > 0; left -= MAX_RUN) {
        counts[ZlibStream.lengthSymbol(Math.min(MAX_RUN, left))]++;
      }
      at += run;
    }
    for (; at < end; at++) {
      counts[bytes[at] & 255]++;
    }
    counts[ZlibStream.END_OF_BLOCK]++;
  }

  private static void countBytes(long word, int[] counts, int weight) {
    for (int shift = 0; shift < 64; shift += 8) {
      counts[(int) (word >>> shift) & 255] += weight;
    }
  }

  private static int endOfZeros(byte[] bytes, int from, int end) {
    int to = from;
    while (to + 8 <= end && Samples.getLong(bytes, to) == 0) {
      to += 8;
    }
    return to;
  }

  /** Every symbol gets a code, as the sample may have missed it. */
  private static int[] estimate(byte[] bytes, int start, int end) {
    int[] counts = new int[ZlibStream.LITERAL_SYMBOLS];
    Arrays.fill(counts, 1);
    for (int at = start + 8; at + 8 <= end; at += 8 * SAMPLING) {
      long word = Samples.getLong(bytes, at);
      if ((word | Samples.getLong(bytes, at - 8)) != 0) {
        countBytes(word, counts, SAMPLING);
      } else if (at % MAX_RUN == 0) {
        counts[ZlibStream.lengthSymbol(MAX_RUN)] += SAMPLING;
      }
    }
    return counts;
  }

  /** Goes on to the end of the last whole word, or to a word of zeros after another. */
  private int writeLiterals(byte[] bytes, int from, int end) {
    int[] table = codes;
    byte[] target = out.bytes;
    int to = out.at;
    long bits = out.pending;
    int count = out.pendingBits;
    long before = -1;
    int at = from;
    for (; at <= end - 8; at += 8) {
      long word = Samples.getLong(bytes, at);
      if ((word | before) == 0) {
        break;
      }
      before = word;
      for (int half = 0; half < 2; half++, word >>>= 32) {
        int a = table[(int) word & 255];
        int b = table[(int) word >> 8 & 255];
        int c = table[(int) word >> 16 & 255];
        int d = table[(int) word >>> 24];
        // A shift takes only the low bits of its distance, which are the length.
        int first = a >>> 8 | (b >>> 8) << a;
        int second = c >>> 8 | (d >>> 8) << c;
        bits |= (first | (long) second << (a + b)) << count;
        count += (a + b + c + d) & 255;
        Samples.putLong(target, to, bits);
        to += count >> 3;
        bits >>>= count & ~7;
        count &= 7;
      }
    }
    out.at = to;
    out.pending = bits;
    out.pendingBits = count;
    return at;
  }

  /** Goes on for as long as the words are zeros, as the byte before them is. */
  private int writeRun(byte[] bytes, int from, int end, HuffmanCode code) {
    int to = endOfZeros(bytes, from, end);
    for (int at = from; at < to; at += MAX_RUN) {
      int length = Math.min(MAX_RUN, to - at);
      out.putSymbol(code, ZlibStream.lengthSymbol(length));
      out.putBits(ZlibStream.lengthExtra(length), ZlibStream.lengthExtraBits(length) + 1);
    }
    return to;
  }
}

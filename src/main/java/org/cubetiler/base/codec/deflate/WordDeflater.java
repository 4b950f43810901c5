package org.cubetiler.base.codec.deflate;

import java.util.Arrays;
import org.cubetiler.base.raster.Samples;

/**
 * A zlib encoder for 16-bit differences. It matches whole samples, takes the nearest repeat of
 * three of them or else of two, and so spends fewer bits on distances than a byte matcher does.
 * docs/performance.md compares it with libdeflate. An instance serves one thread.
 */
public final class WordDeflater {
  /** Deflate's 32 KiB window and longest match, in samples. */
  private static final int WINDOW = 16384;

  private static final int MAX_MATCH = 129;

  /** Samples in a Deflate block. Each block has its own codes. */
  private static final int BLOCK = 1 << 15;

  private static final int TRIPLE_BITS = 15;
  private static final int PAIR_BITS = 12;

  /** The latest position, modulo 65536, of each hash of three samples and of two. */
  private final char[] triples = new char[1 << TRIPLE_BITS];

  private final char[] pairs = new char[1 << PAIR_BITS];

  /** For each sample of the block, the distances to those two positions. */
  private final int[] candidates = new int[BLOCK];

  private final ZlibStream out = new ZlibStream();
  private final DeflateBlock block = new DeflateBlock(out, BLOCK);

  public byte[] compress(byte[] samples) {
    int count = samples.length / 2;
    Arrays.fill(triples, (char) 0);
    Arrays.fill(pairs, (char) 0);
    out.start(samples.length, BLOCK);
    for (int start = 0; start == 0 || start < count; start += BLOCK) {
      int end = Math.min(count, start + BLOCK);
      // Four samples are read at once, so the last three start no match.
      int matchable = Math.max(start, Math.min(end, count - 3));
      findCandidates(samples, start, matchable);
      for (int at = parse(samples, start, matchable, end); at < end; at++) {
        block.addSample(Samples.getShort(samples, 2 * at));
      }
      block.write(end == count);
    }
    return out.finish(samples);
  }

  private void findCandidates(byte[] samples, int start, int end) {
    for (int at = start; at < end; at++) {
      long next = Samples.getLong(samples, 2 * at);
      int triple = (int) (((next << 16) * 0x9E3779B97F4A7C15L) >>> (64 - TRIPLE_BITS));
      int pair = ((int) next * 0x9E3779B1) >>> (32 - PAIR_BITS);
      candidates[at - start] = (at - triples[triple]) << 16 | (char) (at - pairs[pair]);
      triples[triple] = (char) at;
      pairs[pair] = (char) at;
    }
  }

  /** Returns the position after the last sample that it has coded. */
  private int parse(byte[] samples, int start, int matchable, int end) {
    int at = start;
    while (at < matchable) {
      long next = Samples.getLong(samples, 2 * at);
      int both = candidates[at - start];
      // The length, then the nearness: the larger of the two is the better match.
      int best =
          Math.max(rank(samples, at, next, both >>> 16), rank(samples, at, next, both & 0xffff));
      int length = best >> 16;
      int distance = ~best & 0xffff;
      if (length == 4) {
        int limit = Math.min(MAX_MATCH, end - at);
        while (length < limit
            && Samples.getShort(samples, 2 * (at + length))
                == Samples.getShort(samples, 2 * (at + length - distance))) {
          length++;
        }
      }
      length = Math.min(length, end - at);
      if (length < 2) {
        block.addSample((int) next);
        at++;
      } else {
        block.addMatch(length, distance);
        at += length;
      }
    }
    return at;
  }

  /** Up to 4 matching samples, shifted by 16, over the inverted distance; 0 if out of reach. */
  private static int rank(byte[] samples, int at, long next, int distance) {
    // All ones for a distance from 1 to the window: a branch here would be taken at random.
    int usable = ~((distance - 1) | (WINDOW - distance)) >> 31;
    long differences = next ^ Samples.getLong(samples, 2 * (at - (distance & usable)));
    return (Long.numberOfTrailingZeros(differences) >> 4 << 16 | (~distance & 0xffff)) & usable;
  }
}

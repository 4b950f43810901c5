package org.cubetiler.base.codec.deflate;

import java.util.Arrays;
import org.cubetiler.base.raster.Samples;

/**
 * A zlib encoder for 16-bit differences. It matches whole samples, takes the nearest repeat of
 * three of them or else of two, and so spends fewer bits on distances than a byte matcher does.
 * After a block of noise, where matches are short anyway, it goes on in fixed steps of three, in
 * two thirds of the time. An instance serves one thread.
 */
public final class WordDeflater {
  /** Deflate's 32 KiB window and longest match, in samples. */
  private static final int WINDOW = 16384;

  private static final int MAX_MATCH = 129;

  /** Samples in a Deflate block. Each block has its own codes. */
  private static final int BLOCK = 1 << 15;

  /** The codes of noise change little, so it has longer blocks. */
  private static final int NOISE_BLOCK = 5 << 14;

  /** A block that takes more bits for each sample is noise. */
  private static final int NOISE_BITS = 4;

  private static final int TRIPLE_BITS = 15;
  private static final int PAIR_BITS = 12;

  /** The latest position, modulo 65536, of each hash of three samples and of two. */
  private final char[] triples = new char[1 << TRIPLE_BITS];

  private final char[] pairs = new char[1 << PAIR_BITS];

  /** For each sample of the block, the distances to those two positions. */
  private final int[] candidates = new int[BLOCK];

  private final ZlibStream out = new ZlibStream();
  private final DeflateBlock block = new DeflateBlock(out, NOISE_BLOCK);

  public byte[] compress(byte[] samples) {
    int count = samples.length / 2;
    Arrays.fill(triples, (char) 0);
    Arrays.fill(pairs, (char) 0);
    out.start(samples.length, BLOCK);
    boolean noisy = false;
    for (int start = 0, end = -1; end < count; start = end) {
      end = Math.min(count, start + (noisy ? NOISE_BLOCK : BLOCK));
      for (int at = noisy ? parseInThrees(samples, start, end) : search(samples, start, end);
          at < end;
          at++) {
        block.addSample(Samples.getShort(samples, 2 * at));
      }
      int before = out.at;
      block.write(end == count);
      noisy = 8L * (out.at - before) > (long) NOISE_BITS * (end - start);
    }
    return out.finish(samples);
  }

  /** Each way of parsing returns the position after the last sample that it has coded. */
  private int search(byte[] samples, int start, int end) {
    // Four samples are read at once, so the last three start no match.
    int matchable = Math.max(start, Math.min(end, samples.length / 2 - 3));
    findCandidates(samples, start, matchable);
    return parse(samples, start, matchable, end);
  }

  private static int tripleOf(long next) {
    return (int) ((next * (0x9E3779B97F4A7C15L << 16)) >>> (64 - TRIPLE_BITS));
  }

  private static int pairOf(long next) {
    return ((int) next * 0x9E3779B1) >>> (32 - PAIR_BITS);
  }

  private int parseInThrees(byte[] samples, int start, int end) {
    int at = start;
    while (at < end - 6) {
      long next = Samples.getLong(samples, 2 * at);
      long later = Samples.getLong(samples, 2 * at + 4);
      int toTriple = (char) (at - triples[tripleOf(next)]);
      int toPair = (char) (at - pairs[pairOf(next)]);
      triples[tripleOf(next)] = (char) at;
      triples[tripleOf(next >>> 16)] = (char) (at + 1);
      triples[tripleOf(later)] = (char) (at + 2);
      pairs[pairOf(next)] = (char) at;
      int length = 3;
      if (isInReach(toTriple)
          && ((next ^ Samples.getLong(samples, 2 * (at - toTriple))) << 16) == 0) {
        length =
            later == Samples.getLong(samples, 2 * (at - toTriple) + 4)
                ? extend(samples, at, toTriple, end)
                : 3;
        block.addMatch(length, toTriple);
      } else {
        if (isInReach(toPair) && (int) next == Samples.getInt(samples, 2 * (at - toPair))) {
          block.addMatch(2, toPair);
        } else {
          block.addSample((int) next);
          block.addSample((int) next >> 16);
        }
        block.addSample((int) later);
      }
      at += length;
    }
    return at;
  }

  private static boolean isInReach(int distance) {
    return ((distance - 1) & -WINDOW) == 0;
  }

  /** The whole length of a match of at least four samples. */
  private static int extend(byte[] samples, int at, int distance, int end) {
    int limit = Math.min(MAX_MATCH, end - at);
    int length = 4;
    while (length < limit
        && Samples.getShort(samples, 2 * (at + length))
            == Samples.getShort(samples, 2 * (at + length - distance))) {
      length++;
    }
    return length;
  }

  private void findCandidates(byte[] samples, int start, int end) {
    for (int at = start; at < end; at++) {
      long next = Samples.getLong(samples, 2 * at);
      int triple = tripleOf(next);
      int pair = pairOf(next);
      candidates[at - start] = (at - triples[triple]) << 16 | (char) (at - pairs[pair]);
      triples[triple] = (char) at;
      pairs[pair] = (char) at;
    }
  }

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
      length = Math.min(length == 4 ? extend(samples, at, distance, end) : length, end - at);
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

package org.cubetiler.base.codec;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.InflaterInputStream;
import org.cubetiler.base.codec.deflate.LiteralDeflater;
import org.cubetiler.base.codec.deflate.WordDeflater;
import org.cubetiler.base.failure.BadInputException;

/** zlib streams through libdeflate, or through the JDK where its native library does not load. */
public final class Deflate {
  /** On terrain, higher levels take several times as long and save a few percent. */
  private static final int LEVEL = 1;

  /** A map of noisy heights is 4% smaller at this level than at 2, and level 6 is much slower. */
  private static final int WEB_LEVEL = 5;

  private static final int TIGHT_LEVEL = 6;

  private static final int TRIAL_BYTES = 1 << 14;

  /** How much larger than libdeflate's trial the quick one's may be. */
  private static final double MAX_EXCESS = 1.06;

  private static final boolean NATIVE = nativeLibraryLoads();

  /** A compressor for each level that a thread has used. */
  private static final ThreadLocal<Map<Integer, LibdeflateCompressor>> COMPRESSORS =
      ThreadLocal.withInitial(HashMap::new);

  private static final ThreadLocal<LibdeflateDecompressor> DECOMPRESSOR =
      ThreadLocal.withInitial(LibdeflateDecompressor::new);

  private static final ThreadLocal<WordDeflater> WORD_COMPRESSOR =
      ThreadLocal.withInitial(WordDeflater::new);

  private static final ThreadLocal<LiteralDeflater> LITERAL_COMPRESSOR =
      ThreadLocal.withInitial(LiteralDeflater::new);

  private Deflate() {}

  private static boolean nativeLibraryLoads() {
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError | RuntimeException e) {
      return false;
    }
  }

  /** Compresses bytes that a predictor has turned into differences. */
  public static byte[] compress(byte[] bytes) {
    return quickerIfAsSmall(bytes, 8, LITERAL_COMPRESSOR.get()::compress);
  }

  /** Compresses rows that have a plane for each byte of their floats, the lowest last. */
  public static byte[] compressPlanes(byte[] rows, int rowBytes, int planes) {
    int planeBytes = rowBytes / planes;
    int noise = 0;
    while (noise + planeBytes < Math.min(rowBytes, 1 << 16)
        && isNoise(rows, rowBytes, rowBytes - noise - planeBytes, planeBytes)) {
      noise += planeBytes;
    }
    int noiseBytes = noise;
    return noise == 0
        ? compress(rows)
        : quickerIfAsSmall(
            rows,
            rowBytes,
            part -> LITERAL_COMPRESSOR.get().compressRows(part, rowBytes, noiseBytes));
  }

  /**
   * Whether two bytes of a plane, in every 32nd row, are equal less than twice as often as by
   * chance.
   */
  private static boolean isNoise(byte[] rows, int rowBytes, int offset, int length) {
    long[] counts = new long[256];
    for (int start = offset; start < rows.length; start += 32 * rowBytes) {
      for (int at = start; at < start + length; at++) {
        counts[rows[at] & 255]++;
      }
    }
    long total = Arrays.stream(counts).sum();
    return Arrays.stream(counts).map(count -> count * (count - 1)).sum()
        < 2.0 * total * total / 256;
  }

  /** Tries an encoder that needs no search on some whole units from the middle. */
  private static byte[] quickerIfAsSmall(byte[] bytes, int unit, UnaryOperator<byte[]> quick) {
    int length = (TRIAL_BYTES + unit - 1) / unit * unit;
    if (bytes.length / 4 < length) {
      return compressWithMatches(bytes);
    }
    int start = bytes.length / 2 / unit * unit;
    byte[] trial = Arrays.copyOfRange(bytes, start, start + length);
    return quick.apply(trial).length <= MAX_EXCESS * compressWithMatches(trial).length
        ? quick.apply(bytes)
        : compressWithMatches(bytes);
  }

  private static byte[] compressWithMatches(byte[] bytes) {
    return compress(bytes, LEVEL);
  }

  private static byte[] compress(byte[] bytes, int level) {
    return NATIVE ? compressor(level).zlibCompress(bytes) : compressWithJdk(bytes, level);
  }

  private static LibdeflateCompressor compressor(int level) {
    return COMPRESSORS.get().computeIfAbsent(level, absent -> new LibdeflateCompressor(level));
  }

  /** Compresses a map's tile, which is written once and fetched often. */
  public static byte[] compressForWeb(byte[] bytes) {
    return compress(bytes, WEB_LEVEL);
  }

  /** A gzip file, for bytes that are written once and fetched often. */
  public static byte[] gzip(byte[] bytes) throws IOException {
    if (NATIVE) {
      return compressor(LEVEL).gzipCompress(bytes);
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(file, 1 << 16)) {
      out.write(bytes);
    }
    return file.toByteArray();
  }

  /**
   * Compresses terrain codes, which browsers fetch: rounded ones become 15% smaller, in twice the
   * time.
   */
  public static byte[] compressTightly(byte[] bytes) {
    return compress(bytes, TIGHT_LEVEL);
  }

  /** Compresses 16-bit differences, one a pixel. */
  public static byte[] compressWords(byte[] samples) {
    return WORD_COMPRESSOR.get().compress(samples);
  }

  /** Fills {@code into} from the start of a stream. */
  public static void decompress(byte[] stream, byte[] into) {
    if (NATIVE) {
      try {
        DECOMPRESSOR.get().zlibDecompress(stream, 0, stream.length, into, 0, into.length);
        return;
      } catch (LibdeflateException longerOrDamaged) {
        // Some writers pad a last strip. The JDK reads that, and names any real fault.
      }
    }
    decompressWithJdk(stream, into);
  }

  static byte[] compressWithJdk(byte[] bytes, int level) {
    Deflater deflater = new Deflater(level);
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(stream, deflater, 1 << 16)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return stream.toByteArray();
  }

  static void decompressWithJdk(byte[] stream, byte[] into) {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stream))) {
      if (in.readNBytes(into, 0, into.length) < into.length) {
        throw new EOFException("it ends early");
      }
      // The checksum is at the end.
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new BadInputException("has damaged Deflate data (" + e.getMessage() + ")");
    }
  }
}

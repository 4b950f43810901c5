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
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.InflaterInputStream;
import org.cubetiler.base.codec.deflate.WordDeflater;
import org.cubetiler.base.raster.BadInputException;

/** zlib streams through libdeflate, or through the JDK where its native library does not load. */
public final class Deflate {
  /** On terrain, higher levels take several times as long and save a few percent. */
  private static final int LEVEL = 1;

  private static final boolean NATIVE = nativeLibraryLoads();
  private static final ThreadLocal<LibdeflateCompressor> COMPRESSOR =
      ThreadLocal.withInitial(() -> new LibdeflateCompressor(LEVEL));
  private static final ThreadLocal<LibdeflateDecompressor> DECOMPRESSOR =
      ThreadLocal.withInitial(LibdeflateDecompressor::new);

  private static final ThreadLocal<WordDeflater> WORD_COMPRESSOR =
      ThreadLocal.withInitial(WordDeflater::new);

  private Deflate() {}

  private static boolean nativeLibraryLoads() {
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError | RuntimeException e) {
      return false;
    }
  }

  public static byte[] compress(byte[] bytes) {
    return NATIVE ? COMPRESSOR.get().zlibCompress(bytes) : compressWithJdk(bytes);
  }

  /** A gzip file, for bytes that are written once and fetched often. */
  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(file, 1 << 16)) {
      out.write(bytes);
    }
    return file.toByteArray();
  }

  /** For a stream of 16-bit differences, one a pixel. */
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

  static byte[] compressWithJdk(byte[] bytes) {
    Deflater deflater = new Deflater(LEVEL);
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

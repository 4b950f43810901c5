package org.cubetiler.base.codec.tiff;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.InflaterInputStream;
import org.cubetiler.base.codec.Deflate;
import org.cubetiler.base.codec.SpareBuffers;
import org.cubetiler.base.failure.BadInputException;

/** The compressions that are read from TIFF, each with the most that it can expand. */
public enum Compression {
  NONE(1),
  LZW(4096),
  DEFLATE(1032),
  PACKBITS(64),
  JPEG(2048),
  ZSTANDARD(1 << 16),
  LERC(Integer.MAX_VALUE),
  WEBP(Integer.MAX_VALUE);

  private final int maxRatio;

  Compression(int maxRatio) {
    this.maxRatio = maxRatio;
  }

  static Compression withCode(long code) {
    return switch ((int) code) {
      case 1 -> NONE;
      case 5 -> LZW;
      case 7 -> JPEG;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACKBITS;
      case 50000, 34926 -> ZSTANDARD;
      case 34887 -> LERC;
      case 50001 -> WEBP;
      default ->
          throw new BadInputException(
              "uses TIFF compression "
                  + code
                  + otherName((int) code)
                  + ", which is not read; rewrite it with gdal_translate -co COMPRESS=DEFLATE");
    };
  }

  private static String otherName(int code) {
    return switch (code) {
      case 2, 3, 4 -> " (CCITT)";
      case 6 -> " (JPEG in its old form)";

      case 34925 -> " (LZMA)";

      case 50002, 52546 -> " (JPEG XL)";
      default -> "";
    };
  }

  boolean canExpand(long stored, long decoded) {
    return (double) stored * maxRatio >= decoded;
  }

  boolean takesPredictor() {
    return this == LZW || this == DEFLATE || this == ZSTANDARD;
  }

  /** The decoded bytes as a stream, for data too large to hold. */
  InputStream open(InputStream stored) throws IOException {
    return switch (this) {
      case NONE -> stored;
      case JPEG, LERC, WEBP ->
          throw new IllegalStateException(this + " is decoded a whole chunk at a time");
      case LZW -> new LzwInputStream(stored);
      case DEFLATE -> new InflaterInputStream(stored);
      case PACKBITS -> new PackBitsInputStream(stored);
      case ZSTANDARD -> new ZstdInputStreamNoFinalizer(stored);
    };
  }

  byte[] decode(byte[] stored, int length) {
    if (this == NONE && stored.length == length) {
      return stored;
    }
    if (this == DEFLATE) {
      byte[] decoded = SpareBuffers.take(length);
      Deflate.decompress(stored, decoded);
      return decoded;
    }
    try (InputStream in = open(new ByteArrayInputStream(stored))) {
      return read(in, length, false);
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  /** Decodes data of unknown length, and leaves out what lies beyond the limit. */
  byte[] decodeUpTo(byte[] stored, int limit) {
    try (InputStream in = open(new ByteArrayInputStream(stored))) {
      return in.readNBytes(limit);
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  /** Whether it codes a chunk as a picture, and not as a run of bytes. */
  boolean isOfImages() {
    return this == JPEG || this == LERC || this == WEBP;
  }

  /** Reads from a stream of {@link #open}; with {@code last}, on to Deflate's checksum. */
  byte[] read(InputStream decoded, int length, boolean last) {
    try {
      byte[] bytes = new byte[length];
      if (decoded.readNBytes(bytes, 0, length) < length) {
        throw new EOFException("it ends early");
      }
      if (last && this == DEFLATE) {
        decoded.transferTo(OutputStream.nullOutputStream());
      }
      return bytes;
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private BadInputException damaged(IOException cause) {
    return new BadInputException("has damaged " + this + " data (" + cause.getMessage() + ")");
  }
}

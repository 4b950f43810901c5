package org.cubetiler.base.codec.tiff;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.JpegImage;
import org.cubetiler.base.codec.WebpImage;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.OddSamples;
import org.jspecify.annotations.Nullable;

/**
 * Takes the stored bytes of a TIFF tile or strip to little-endian samples of a whole byte or more.
 */
final class ChunkDecoder {
  private static final int YCBCR = 6;

  private final int width;
  private final int samples;
  private final int bits;
  private final DataType type;
  private final @Nullable OddSamples odd;
  private final @Nullable LercChunks lerc;
  private final ByteOrder order;
  private final Compression compression;
  private final Predictor predictor;
  private final byte[] jpegTables;
  private final boolean ycbcr;

  /** For chunks that have {@code samples} samples in each of {@code width} pixels a row. */
  ChunkDecoder(TiffDirectory directory, int width, int samples) throws IOException {
    this.width = width;
    this.samples = samples;
    long declaredBits = shared(directory, Tags.BITS_PER_SAMPLE);
    long format = shared(directory, Tags.SAMPLE_FORMAT);
    if (format < 1 || format > 4) {
      throw new BadInputException(
          "has complex or unknown samples (TIFF format " + format + "), which are not read");
    }
    boolean packed = format == 1 && (declaredBits == 1 || declaredBits == 2 || declaredBits == 4);
    odd = OddSamples.of(declaredBits, format == 3, format == 2).orElse(null);
    type =
        odd != null ? odd.readAs : DataType.of(packed ? 8 : declaredBits, format == 3, format == 2);
    bits = (int) declaredBits;
    order = directory.order();
    compression = Compression.withCode(directory.integer(Tags.COMPRESSION, 1));
    ycbcr = directory.integer(Tags.PHOTOMETRIC, 1) == YCBCR;
    jpegTables = directory.bytes(Tags.JPEG_TABLES);
    if (compression == Compression.JPEG ? bits != 8 || (ycbcr && samples != 3) : ycbcr) {
      throw new BadInputException(
          "has YCbCr without JPEG, or JPEG that is not 8-bit, which is not read");
    }
    long code = compression.takesPredictor() ? directory.integer(Tags.PREDICTOR, 1) : 1;
    if (code < 1 || code > (packed ? 1 : 3) || directory.integer(Tags.FILL_ORDER, 1) != 1) {
      throw new BadInputException("uses a TIFF predictor or bit order that is not read");
    }
    if (compression == Compression.WEBP
        ? type != DataType.UINT8 || packed || samples < 3 || samples > 4
        : compression == Compression.LERC && (packed || odd != null)) {
      throw new BadInputException("has " + compression + " with samples that it cannot hold");
    }
    lerc = compression == Compression.LERC ? LercChunks.of(directory, width, samples, type) : null;
    predictor = new Predictor((int) code, Math.max(1, bits / 8), samples, (int) storedRowBytes());
  }

  private static long shared(TiffDirectory directory, int tag) throws IOException {
    long[] ofBands = directory.integers(tag);
    for (long value : ofBands) {
      BadInputException.require(value == ofBands[0], "has bands of different types");
    }
    return directory.integer(tag, 1);
  }

  DataType type() {
    return type;
  }

  /** Rows start on whole bytes. */
  long storedRowBytes() {
    return ((long) width * samples * bits + 7) / 8;
  }

  boolean isRaw() {
    return compression == Compression.NONE && bits >= 8 && odd == null;
  }

  boolean canStream() {
    return !compression.isOfImages();
  }

  boolean canHold(long storedBytes, int rows) {
    return compression.canExpand(storedBytes, storedRowBytes() * rows);
  }

  byte[] decode(byte[] stored, int rows) throws IOException {
    if (lerc != null) {
      return finish(lerc.decode(stored, rows));
    }
    if (compression == Compression.WEBP) {
      return WebpImage.decode(stored, width, rows, samples);
    }
    return compression == Compression.JPEG
        ? decodeJpeg(stored, rows)
        : finish(compression.decode(stored, rows * predictor.rowBytes()));
  }

  InputStream open(InputStream stored) throws IOException {
    return compression.open(stored);
  }

  /** The next row of a stream from {@link #open}. After the last, a checksum may follow. */
  byte[] nextRow(InputStream strip, boolean last) {
    return finish(compression.read(strip, predictor.rowBytes(), last));
  }

  private byte[] finish(byte[] rows) {
    predictor.undo(rows, order);
    if (bits >= 8) {
      return odd == null ? rows : odd.convert(rows);
    }
    int count = width * samples;
    byte[] unpacked = new byte[rows.length / predictor.rowBytes() * count];
    for (int row = 0; row < unpacked.length / count; row++) {
      for (int i = 0; i < count; i++) {
        int packed = rows[row * predictor.rowBytes() + i * bits / 8];
        unpacked[row * count + i] =
            (byte) (packed >> (8 - bits - i * bits % 8) & ((1 << bits) - 1));
      }
    }
    return unpacked;
  }

  private byte[] decodeJpeg(byte[] stored, int rows) throws IOException {
    // The shared tables are a stream of their own: its end and the chunk's start are left out.
    ByteSource stream = ByteSource.of(stored);
    JpegImage image =
        new JpegImage(
            jpegTables.length > 4 && stored.length > 2
                ? stream.replacingStart(2, Arrays.copyOf(jpegTables, jpegTables.length - 2))
                : stream);
    if (image.width() != width
        || image.height() < rows
        || image.height() > 65500
        || image.components() != samples) {
      throw new BadInputException("has a JPEG of another size or other bands than its tags say");
    }
    byte[] pixels = Arrays.copyOf(image.decodeComponents(), rows * width * samples);
    for (int at = 0; ycbcr && at < pixels.length; at += 3) {
      int luma = pixels[at] & 0xff;
      int blue = (pixels[at + 1] & 0xff) - 128;
      int red = (pixels[at + 2] & 0xff) - 128;
      pixels[at] = toByte(luma + 1.402 * red);
      pixels[at + 1] = toByte(luma - 0.344136 * blue - 0.714136 * red);
      pixels[at + 2] = toByte(luma + 1.772 * blue);
    }
    return pixels;
  }

  private static byte toByte(double value) {
    return (byte) Math.max(0, Math.min(255, (int) (value + 0.5)));
  }
}

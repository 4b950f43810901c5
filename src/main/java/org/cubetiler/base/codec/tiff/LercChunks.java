package org.cubetiler.base.codec.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.base.codec.lerc.Lerc;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;

/**
 * LERC as libtiff stores it. Its mask stands for NaN in floats, and for an alpha band in bytes.
 *
 * @param outer the compression around it
 */
record LercChunks(Compression outer, int width, int samples, DataType type) {
  static LercChunks of(TiffDirectory directory, int width, int samples, DataType type)
      throws IOException {
    long[] parameters = Arrays.copyOf(directory.integers(Tags.LERC_PARAMETERS), 2);
    if (parameters[1] < 0 || parameters[1] > 2) {
      throw new BadInputException("has LERC inside the unknown compression " + parameters[1]);
    }
    return new LercChunks(
        List.of(Compression.NONE, Compression.DEFLATE, Compression.ZSTANDARD)
            .get((int) parameters[1]),
        width,
        samples,
        type);
  }

  byte[] decode(byte[] stored, int rows) {
    int size = type.bytes();
    byte[] pixels = new byte[width * rows * samples * size];
    ByteBuffer blobs =
        ByteBuffer.wrap(outer.decodeUpTo(stored, pixels.length + pixels.length / 3 + 4096));
    byte[] nan = new byte[size];
    Samples.write(type, new double[] {type.isFloat() ? Double.NaN : 0}, 1, nan, 0, 0);
    Lerc blob = null;
    for (int band = 0; band < samples; band += blob.depth()) {
      blob = Lerc.read(blobs, width, rows, samples - band, type, blob);
      boolean alpha =
          type == DataType.UINT8 && band + blob.depth() == samples - 1 && !blobs.hasRemaining();
      int run = blob.depth() * size;
      for (int pixel = 0; pixel < width * rows; pixel++) {
        int to = (pixel * samples + band) * size;
        System.arraycopy(blob.samples(), pixel * run, pixels, to, run);
        for (int at = 0; !blob.isValid(pixel) && at < run; at += size) {
          System.arraycopy(nan, 0, pixels, to + at, size);
        }
        if (alpha) {
          pixels[to + run] = (byte) (blob.isValid(pixel) ? 255 : 0);
        }
      }
      if (alpha) {
        break;
      }
    }
    return pixels;
  }
}

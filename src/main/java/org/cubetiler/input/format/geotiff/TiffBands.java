package org.cubetiler.input.format.geotiff;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.codec.tiff.TiffImage;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;

/** What a TIFF's samples mean: colour, alpha, a palette, and what GDAL's tags add. */
final class TiffBands {
  private static final int RGB = 2;
  private static final int PALETTE = 3;
  private static final int YCBCR = 6;
  private static final int PREMULTIPLIED_ALPHA = 1;
  private static final int PLAIN_ALPHA = 2;

  private final Bands bands;
  private final boolean premultiplied;

  /** An overview has only some of the tags, so they are taken from the {@code first} image. */
  TiffBands(TiffDirectory first, TiffImage image) throws IOException {
    long model = first.integer(Tags.PHOTOMETRIC, 1);
    if (model < 0 || (model > PALETTE && model != YCBCR)) {
      throw new BadInputException(
          "has TIFF colour model " + model + ", such as CMYK or Lab, which is not read");
    }
    boolean rgb = model == RGB || model == YCBCR;
    long[] extra = first.integers(Tags.EXTRA_SAMPLES);
    long last = extra.length == 0 ? 0 : extra[extra.length - 1];
    premultiplied = last == PREMULTIPLIED_ALPHA;
    Bands plain =
        Bands.of(image.type(), image.samples())
            .withColour(rgb, premultiplied || last == PLAIN_ALPHA);
    Bands tagged =
        GdalTags.apply(first, model == PALETTE ? plain.withPalette(palette(first)) : plain);
    // A scale marks measurements, such as reflectance.
    bands =
        tagged.withDeepSrgb(
            rgb && !tagged.isScaled() && !IccProfiles.isLinear(first.bytes(Tags.ICC_PROFILE)));
  }

  /** All reds, then all greens, then all blues: 16-bit, though old writers put in 8. */
  private static List<Integer> palette(TiffDirectory directory) throws IOException {
    long[] map = directory.integers(Tags.COLOUR_MAP);
    int size = map.length / 3;
    if (size == 0 || size > 1 << 16) {
      throw new BadInputException("is damaged: its palette has " + size + " colours");
    }
    int shift = Arrays.stream(map).anyMatch(value -> value > 255) ? 8 : 0;
    // TIFF pads a palette with black to a power of two.
    int used = size;
    while (used > 256 && map[used - 1] + map[size + used - 1] + map[2 * size + used - 1] == 0) {
      used--;
    }
    return IntStream.range(0, used)
        .mapToObj(
            i ->
                Bands.argb(
                    255,
                    (int) map[i] >> shift,
                    (int) map[size + i] >> shift,
                    (int) map[2 * size + i] >> shift))
        .toList();
  }

  Bands bands() {
    return bands;
  }

  boolean isPremultiplied() {
    return premultiplied;
  }

  void divideOutAlpha(byte[] samples) {
    DataType type = bands.type();
    double[] pixel = new double[bands.count()];
    for (int at = 0; premultiplied && at < samples.length; at += bands.pixelBytes()) {
      Samples.read(type, samples, at, type.bytes(), pixel, 0, pixel.length);
      double alpha = pixel[pixel.length - 1];
      for (int band = 0; alpha > 0 && band < pixel.length - 1; band++) {
        pixel[band] =
            Math.max(
                type.min(), Math.min(type.max(), type.round(pixel[band] * bands.opaque() / alpha)));
      }
      Samples.write(type, pixel, pixel.length, samples, at, type.bytes());
    }
  }
}

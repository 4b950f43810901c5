package org.cubetiler.pyramid.colour;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Srgb;
import org.cubetiler.pyramid.store.PyramidSettings;

/** Colours an image of physical values: colour as it is, anything else as shaded relief. */
public final class Colouring {
  private final Bands bands;
  private final double[][] planes;
  private final int width;
  private final Ramp ramp;

  public Colouring(PyramidSettings settings, double[][] planes, int width) {
    this.bands = settings.encoding().bands();
    this.planes = planes;
    this.width = width;
    // A sample of the pixels finds a range that a few extremes do not stretch.
    double[] sorted =
        IntStream.range(0, planes[0].length / 13)
            .mapToDouble(i -> planes[0][13 * i])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double low = sorted.length == 0 ? 0 : sorted[sorted.length / 500];
    double high = sorted.length == 0 ? 0 : sorted[sorted.length - 1 - sorted.length / 500];
    ramp = Ramp.between(low, high, settings.body());
  }

  public byte[] toRgba() {
    ByteBuffer rgba = ByteBuffer.allocate(4 * planes[0].length);
    IntStream.range(0, planes[0].length / width)
        .parallel()
        .forEach(row -> colourRow(row * width, rgba));
    return rgba.array();
  }

  private void colourRow(int start, ByteBuffer rgba) {
    for (int i = start; i < start + width; i++) {
      if (!Double.isNaN(planes[0][i]) && !bands.palette().isEmpty()) {
        rgba.putInt(4 * i, ofClass(bands, planes[0][i]));
      } else if (!Double.isNaN(planes[0][i])) {
        int alpha =
            bands.alpha() && bands.count() <= 4
                ? toByte(255 * planes[bands.count() - 1][i] / bands.opaque())
                : 255;
        rgba.putInt(4 * i, (bands.rgb() ? colour(i) : relief(i)) << 8 | alpha);
      }
    }
  }

  private int colour(int index) {
    int rgb = 0;
    for (int band = 0; band < 3; band++) {
      double value = planes[band][index];
      // Other colour is taken as linear light, with its bright end as white.
      rgb =
          rgb << 8
              | toByte(
                  bands.isSrgb() ? value / bands.codesPerByte() : Srgb.toCode(value / ramp.high()));
    }
    return rgb;
  }

  private int relief(int index) {
    double range = ramp.high() - ramp.low();
    // Lit from the top left.
    double slope = range == 0 ? 0 : 7 * (rise(index, 1) + rise(index, width)) / range;
    return ramp.colour(planes[0][index], 1 + 0.45 * Math.max(-1, Math.min(1, slope)));
  }

  private double rise(int index, int step) {
    double[] values = planes[0];
    double rise =
        index < step || index + step >= values.length
            ? 0
            : values[index + step] - values[index - step];
    return Double.isNaN(rise) ? 0 : rise;
  }

  /** A class's colour, as 0xRRGGBBAA. */
  static int ofClass(Bands bands, double value) {
    return Integer.rotateLeft(bands.colourOf((int) Math.round(bands.stored(0, value))), 8);
  }

  static int toByte(double value) {
    return (int) Math.max(0, Math.min(255, value + 0.5));
  }
}

package org.cubetiler.use.export.texture;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.pyramid.colour.ScreenColours;
import org.cubetiler.pyramid.store.Manifest;

/** Turns the planes of {@link CubeMips} into little-endian texels. */
interface Packing extends Serializable {
  /** The largest half float. */
  double MAX_HALF = 65504;

  /** Returns the texels' bytes, and may change the planes. */
  byte[] pack(double[][] planes);

  /** 8-bit sRGB with alpha. */
  static Packing ofColours(Manifest manifest) {
    ScreenColours colours = new ScreenColours(manifest);
    return colours::toRgba;
  }

  /** Normals as n/2 + 1/2 in 8 bits, with alpha. */
  static Packing ofNormalBytes() {
    return planes -> {
      byte[] rgba = new byte[4 * planes[0].length];
      for (int i = 0; i < rgba.length; i++) {
        rgba[i] =
            (byte)
                Math.round(255 * (i % 4 == 3 ? planes[3][i / 4] : planes[i % 4][i / 4] / 2 + 0.5));
      }
      return rgba;
    };
  }

  /** One band in 16 unsigned bits over a range. A missing value becomes the nearest to 0. */
  static Packing ofRange(double min, double max) {
    return planes -> {
      byte[] bytes = new byte[2 * planes[0].length];
      for (int i = 0; i < planes[0].length; i++) {
        double share = ((Double.isNaN(planes[0][i]) ? 0 : planes[0][i]) - min) / (max - min);
        Samples.putShort(
            bytes, 2 * i, share > 0 ? (int) Math.round(65535 * Math.min(1, share)) : 0);
      }
      return bytes;
    };
  }

  /** This packing, of the linear light of three planes of sRGB codes. */
  default Packing afterDecoding(Bands bands) {
    return planes -> {
      for (int band = 0; band < 3; band++) {
        bands.toLight(planes[band], planes[band].length);
      }
      return pack(planes);
    };
  }

  /**
   * Floats or half floats, which stop at the largest that there is. A channel without a plane is 1.
   *
   * @param opaque what the last plane is divided by
   * @param clearsGaps whether a missing texel is all 0, and not NaN, which filtering would spread
   */
  static Packing ofFloats(TexelFormat format, double opaque, boolean clearsGaps) {
    return planes -> {
      byte[] bytes = new byte[planes[0].length * format.blockBytes()];
      ByteBuffer texels = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < planes[0].length; i++) {
        boolean clear = clearsGaps && Double.isNaN(planes[0][i]);
        for (int channel = 0; channel < format.channels; channel++) {
          double value =
              clear
                  ? 0
                  : channel >= planes.length
                      ? 1
                      : planes[channel][i] / (channel == planes.length - 1 ? opaque : 1);
          if (format.channelBytes == 2) {
            texels.putShort(toHalf(value));
          } else {
            texels.putFloat((float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value)));
          }
        }
      }
      return bytes;
    };
  }

  /** Rounds to the nearest half float, and in a tie to the even one. */
  static short toHalf(double value) {
    if (Double.isNaN(value)) {
      return 0x7e00;
    }
    double size = Math.min(MAX_HALF, Math.abs(value));
    int exponent = Math.max(-14, Math.getExponent(size));
    // The leading 1 of the fraction carries into the exponent's bits.
    int bits = ((exponent + 14) << 10) + (int) Math.rint(Math.scalb(size, 10 - exponent));
    return (short) (value < 0 ? bits | 0x8000 : bits);
  }
}

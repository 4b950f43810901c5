package org.cubetiler.pyramid.colour;

import java.io.Serializable;
import java.nio.ByteBuffer;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Srgb;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.pyramid.store.Manifest;

/** Turns the texels of any pyramid into 8-bit sRGB with alpha, each on its own. */
public final class ScreenColours implements Serializable {
  private static final long serialVersionUID = 1;

  /** Where deeper colour's mean light is put, before its bright end is rolled off. */
  private static final double MEAN_LIGHT = 0.45;

  private final Bands bands;
  private final Ramp ramp;
  private final double exposure;

  public ScreenColours(Manifest manifest) {
    this.bands = manifest.settings().encoding().bands();
    this.ramp = Ramp.of(manifest);
    double mean =
        manifest.levels().get(0).statistics().bands().stream()
            .limit(3)
            .mapToDouble(Statistics.Band::mean)
            .average()
            .orElseThrow();
    this.exposure = mean > 0 ? MEAN_LIGHT / mean : 1;
  }

  /**
   * Whether these bands are colours, or 8-bit grey, so that no ramp or exposure is chosen for them.
   */
  public static boolean areExact(Bands bands) {
    int colours = bands.count() - (bands.alpha() ? 1 : 0);
    return !bands.palette().isEmpty()
        || (bands.type() == DataType.UINT8 && !bands.isScaled() && (colours == 1 || colours == 3));
  }

  /** Whether these bands are a picture, and not measurements. */
  public static boolean arePicture(Bands bands) {
    return bands.rgb() || areExact(bands);
  }

  /** What the colours take from the pyramid's statistics, and so from all its tiles. */
  public String identity() {
    if (!arePicture(bands)) {
      return ramp.toString();
    }
    return areExact(bands) || bands.isSrgb() ? "" : Double.toHexString(exposure);
  }

  /** Four bytes a texel; all 0 where it is missing. */
  public byte[] toRgba(double[][] planes) {
    byte[] rgba = new byte[4 * planes[0].length];
    ByteBuffer texels = ByteBuffer.wrap(rgba);
    for (int i = 0; i < planes[0].length; i++) {
      texels.putInt(Double.isNaN(planes[0][i]) ? 0 : colour(planes, i));
    }
    return rgba;
  }

  private int colour(double[][] planes, int i) {
    if (!bands.palette().isEmpty()) {
      return Colouring.ofClass(bands, planes[0][i]);
    }
    int rgb = 0;
    for (int band = 0; band < 3; band++) {
      double value = planes[bands.count() < 3 ? 0 : band][i];
      rgb =
          rgb << 8
              | Colouring.toByte(
                  bands.type() == DataType.UINT8 || bands.deepSrgb()
                      ? value / bands.codesPerByte()
                      : Srgb.toCode(value * exposure / (1 + Math.abs(value) * exposure)));
    }
    int alpha =
        bands.alpha() ? Colouring.toByte(255 * planes[bands.count() - 1][i] / bands.opaque()) : 255;
    return (arePicture(bands) ? rgb : ramp.colour(planes[0][i], 1)) << 8 | alpha;
  }
}

package org.cubetiler.base.codec.tile;

import java.io.IOException;
import org.cubetiler.base.codec.JpegWriter;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.codec.WebpImage;

/** Encodes the samples of a square tile as the image that its format names. */
public final class TileImages {
  private TileImages() {}

  /**
   * Takes what {@link Quantizer#pack} gives, and may overwrite it. TIFF is for {@link TiffTiles}.
   */
  public static byte[] encode(TileEncoding encoding, int quality, byte[] samples, int side)
      throws IOException {
    int channels = encoding.channels();
    return switch (encoding.format()) {
      case TIFF -> throw new IllegalArgumentException("a TIFF needs its tile's place");
      case JPEG -> JpegWriter.encode(samples, side, channels, quality);
      case WEBP -> WebpImage.encodeLossy(samples, side, channels, quality);
      case TERRAIN_RGB_WEBP, TERRARIUM_WEBP -> WebpImage.encodeLossless(samples, side, channels);
      case TERRAIN_RGB, TERRARIUM -> PngWriter.encodeTerrain(samples, side, channels);
      case PNG ->
          PngWriter.encode(
              samples, side, side, channels, encoding.channelType(), encoding.pngPalette());
    };
  }

  /** Refuses a format that this machine can neither write nor read. */
  public static void requireSupport(TileFormat format) {
    if (format.isWebp()) {
      WebpImage.requireLibrary(
          "it is needed for " + format + " tiles, but not for " + format.asPng());
    }
  }
}

package org.cubetiler.base.codec.tile;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.SpareBuffers;
import org.cubetiler.base.codec.WebpImage;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.codec.tiff.TiffImage;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TileAddress;

/** Turns a tile's samples into its file, and the file back into values. */
public final class TileCodec {
  private final TileEncoding encoding;
  private final int side;
  private final int quality;
  private final TiffTiles tiff;

  public TileCodec(TileEncoding encoding, int quality, CubeGrid grid, int border, Body body) {
    TileImages.requireSupport(encoding.format());
    this.quality = quality;
    this.encoding = encoding;
    this.side = grid.tileSize() + 2 * border;
    this.tiff = new TiffTiles(encoding, grid, border, body);
  }

  /** Texels a side, with the border. */
  public int side() {
    return side;
  }

  /** Takes what {@link Quantizer#pack} gives, and may overwrite it. */
  public byte[] encode(TileAddress tile, byte[] samples) throws IOException {
    return encoding.format() == TileFormat.TIFF
        ? tiff.encode(tile, samples)
        : TileImages.encode(encoding, quality, samples, side);
  }

  /** The physical values, a plane a band, with NaN where they are missing. */
  public double[][] decode(byte[] file) throws IOException {
    return decode(file, new double[0][]);
  }

  /** Decodes into the {@code spare} planes of another tile, as far as there are any. */
  public double[][] decode(byte[] file, double[][] spare) throws IOException {
    double[][] channels = Arrays.copyOf(spare, encoding.channels());
    Arrays.setAll(channels, c -> c < spare.length ? spare[c] : new double[side * side]);
    if (encoding.format() == TileFormat.TIFF) {
      readTiff(file, channels);
    } else if (encoding.format().isWebp()) {
      spread(WebpImage.decode(file, side, side, channels.length), DataType.UINT8, channels);
    } else {
      readImage(file, channels);
    }
    Bands bands = encoding.bands();
    double nodata = Objects.requireNonNullElse(bands.nodata(), Double.NaN);
    double[][] planes = Arrays.copyOf(channels, bands.count());
    boolean plain = !encoding.marksGaps() && !bands.isScaled() && !encoding.format().isTerrain();
    for (int band = 0; !plain && band < planes.length; band++) {
      double scale = bands.scale().get(band);
      double offset = bands.offset().get(band);
      for (int i = 0; i < side * side; i++) {
        double value = channels[band][i];
        if (value == nodata || (encoding.mask() && channels[channels.length - 1][i] == 0)) {
          planes[band][i] = Double.NaN;
        } else if (encoding.format().isTerrain()) {
          planes[band][i] =
              encoding.format().height(value * 65536 + channels[1][i] * 256 + channels[2][i]);
        } else {
          planes[band][i] = value * scale + offset;
        }
      }
    }
    return planes;
  }

  private void readTiff(byte[] file, double[][] channels) throws IOException {
    TiffImage image = new TiffImage(TiffDirectory.first(ByteSource.of(file)));
    requireShape(image.width(), image.height(), image.samples());
    byte[] samples = Objects.requireNonNull(image.readTile(0, 0, 0));
    spread(samples, image.type(), channels);
    SpareBuffers.give(samples);
  }

  private void spread(byte[] samples, DataType type, double[][] channels) {
    for (int c = 0; c < channels.length; c++) {
      Samples.read(
          type,
          samples,
          c * type.bytes(),
          channels.length * type.bytes(),
          channels[c],
          0,
          side * side);
    }
  }

  private void readImage(byte[] file, double[][] channels) throws IOException {
    BufferedImage image =
        ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)));
    if (image == null) {
      throw new BadInputException("is not a " + encoding.format() + " tile");
    }
    requireShape(image.getWidth(), image.getHeight(), image.getRaster().getNumBands());

    for (int c = 0; c < channels.length; c++) {
      image.getRaster().getSamples(0, 0, side, side, c, channels[c]);
    }
  }

  private void requireShape(int width, int height, int count) {
    if (width != side || height != side || count != encoding.channels()) {
      throw new BadInputException("has another size or other bands than pyramid.json says");
    }
  }
}

package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.codec.tiff.TiffWriter;
import org.cubetiler.base.codec.tile.Quantizer;
import org.cubetiler.base.codec.tile.TiffTiles;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.job.FileInParts;

/** Writes a picture as a PNG, or as a tiled TIFF of any size, with the pyramid's own values. */
record PictureFile(Pyramid pyramid, Picture picture, TileEncoding encoding)
    implements Serializable {
  /** A PNG is put together in memory. */
  static final long MAX_PNG_BYTES = 1 << 28;

  /** The most pixels a side of a TIFF, whose table of tiles is held in memory. */
  static final int MAX_TIFF_SIDE = 1 << 22;

  private static final int SIDE = 512;
  private static final int BAND_ROWS = 8;

  /** The time that a pixel takes, in that of a build's texel. */
  private static final double PIXEL_COST = 4;

  /**
   * Pixels a side of the squares: smaller for a small picture, and a multiple of 16 as TIFF asks.
   */
  private int side() {
    return (int) Math.min(SIDE, (picture.width() + 15) / 16 * 16);
  }

  private int columns() {
    return (int) ((picture.width() + side() - 1) / side());
  }

  private int squares() {
    return columns() * (int) ((picture.height() + side() - 1) / side());
  }

  private int pixelBytes() {
    return encoding.channels() * encoding.channelType().bytes();
  }

  /**
   * The square that is made at a turn, counted row by row. They go down the columns of a band of
   * rows, so that the tiles that two share are still at hand.
   */
  private int squareAt(int turn) {
    int first = turn / (BAND_ROWS * columns()) * BAND_ROWS;
    int rows = Math.min(BAND_ROWS, squares() / columns() - first);
    int inBand = turn - first * columns();
    return (first + inBand % rows) * columns() + inBand / rows;
  }

  /** Gives the samples of the square of each turn, which are valid until the next. */
  private Workers.Worker<byte[]> painter() {
    Picture.Painter painter = picture.painter(TileReader.reusing(pyramid));
    Bands bands = pyramid.settings().encoding().bands();
    Quantizer quantizer = new Quantizer(bands, encoding);
    int side = side();
    double[][] planes = new double[bands.count()][side * side];
    // A format that cannot mark a gap has them only beyond the picture's edge.
    double blank = encoding.canMarkMissing() ? Double.NaN : 0;
    return turn -> {
      int square = squareAt(turn);
      Arrays.stream(planes).forEach(plane -> Arrays.fill(plane, Double.NaN));
      painter.paint(
          (long) (square % columns()) * side, (long) (square / columns()) * side, side, planes);
      boolean overhangs =
          (square % columns() + 1L) * side > picture.width()
              || (square / columns() + 1L) * side > picture.height();
      for (int band = 0; band < planes.length; band++) {
        double[] plane = planes[band];
        double offset = bands.offset().get(band);
        double scale = bands.scale().get(band);
        for (int i = 0; (scale != 1 || offset != 0) && i < plane.length; i++) {
          plane[i] = (plane[i] - offset) / scale;
        }
        for (int i = 0; overhangs && i < plane.length; i++) {
          plane[i] = Double.isNaN(plane[i]) ? blank : plane[i];
        }
      }
      return quantizer.pack(planes, side);
    };
  }

  void writePng(String location, Workers workers) throws IOException {
    int width = (int) picture.width();
    int height = (int) picture.height();
    byte[] samples = new byte[width * height * pixelBytes()];
    AtomicInteger next = new AtomicInteger();
    workers.forEach(
        new Load(squares(), PIXEL_COST * side() * side()),
        (double) side() * side() * pixelBytes(),
        () -> {
          Workers.Worker<byte[]> painter = painter();
          return turn -> painter.run(turn).clone();
        },
        square -> {
          int left = squareAt(next.get()) % columns() * side();
          int top = squareAt(next.getAndIncrement()) / columns() * side();
          for (int row = 0; row < Math.min(side(), height - top); row++) {
            System.arraycopy(
                square,
                row * side() * pixelBytes(),
                samples,
                ((top + row) * width + left) * pixelBytes(),
                Math.min(side(), width - left) * pixelBytes());
          }
        });
    pyramid
        .folder()
        .storage()
        .write(
            location,
            PngWriter.encode(
                samples,
                width,
                height,
                encoding.channels(),
                encoding.channelType(),
                encoding.pngPalette()));
  }

  private TiffWriter tiffWriter() {
    TiffWriter writer =
        TiffTiles.writerFor(encoding, (int) picture.width(), (int) picture.height());
    writer.tiled(side(), side());
    return writer;
  }

  private Workers.Worker<byte[]> compressor() {
    Workers.Worker<byte[]> painter = painter();
    TiffWriter writer = tiffWriter();
    return square -> writer.compress(painter.run(square));
  }

  void writeTiff(String location, Workers workers, Consumer<TiffWriter> moreTags)
      throws IOException {
    TiffWriter writer = tiffWriter();
    moreTags.accept(writer);
    new FileInParts(pyramid.folder().storage(), location)
        .write(
            workers,
            new Load(squares(), PIXEL_COST * side() * side()),
            (long) side() * side() * pixelBytes(),
            this::compressor,
            lengths -> writer.head(lengths, this::squareAt));
  }
}

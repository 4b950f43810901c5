package org.cubetiler.input.reader;

import java.io.Serializable;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.text.Numbers;

/**
 * What a raster file holds. It is read in chunks, which tile it from its first pixel.
 *
 * @param masked whether pixels can be missing for another reason than the no-data value
 * @param sequential whether it can only be decoded from its start, and so is one chunk
 */
public record Header(
    String format,
    int width,
    int height,
    Bands bands,
    boolean masked,
    int chunkWidth,
    int chunkHeight,
    boolean sequential)
    implements Serializable {
  /** The most decoded bytes that are held as one piece: a tile, a row, or a whole image. */
  public static final int MAX_PIECE_BYTES = 256 << 20;

  /** A file up to this size is cheaper to decode whole, wherever it is needed, than to cut up. */
  public static final int SMALL_FILE_BYTES = 32 << 20;

  /** Up to this width, a block of texels needs most of any row that it reads. */
  private static final int NARROW_PIXELS = 4096;

  public Header {
    side(width, "width");
    side(height, "height");
    side(chunkWidth, "tile width");
    side(chunkHeight, "tile height");
    if ((double) chunkWidth * (sequential ? 1 : chunkHeight) * bands.pixelBytes()
        > MAX_PIECE_BYTES) {
      throw new BadInputException(
          "has rows or tiles of "
              + chunkWidth
              + " × "
              + (sequential ? 1 : chunkHeight)
              + " pixels, above the limit of 256 MiB");
    }
  }

  public static Header sequential(
      String format, int width, int height, Bands bands, boolean masked) {
    return new Header(format, width, height, bands, masked, width, height, true);
  }

  public Header with(Bands other, boolean isMasked) {
    return new Header(format, width, height, other, isMasked, chunkWidth, chunkHeight, sequential);
  }

  /** Refuses a number of pixels that no raster has. */
  public static int side(double pixels, String name) {
    if (!(pixels >= 1 && pixels <= Grid.MAX_SIDE && pixels == Math.rint(pixels))) {
      throw new BadInputException(
          "has a " + name + " of " + Numbers.exact(pixels) + "; it must be 1 to " + Grid.MAX_SIDE);
    }
    return (int) pixels;
  }

  public double bytes() {
    return box().area() * bands.pixelBytes();
  }

  /**
   * Whether reading a small area costs so much more than the area that it pays to tile the file.
   */
  public boolean needsPartition() {
    return bytes() > SMALL_FILE_BYTES
        && (sequential || (chunkWidth >= width && width > NARROW_PIXELS));
  }

  public PixelBox box() {
    return new PixelBox(0, 0, width, height);
  }

  /** The pixels of a chunk that lie in the raster. */
  public PixelBox chunkBox(int column, int row) {
    long x = (long) column * chunkWidth;
    long y = (long) row * chunkHeight;
    return new PixelBox(x, y, Math.min(chunkWidth, width - x), Math.min(chunkHeight, height - y));
  }

  /** The columns and rows of the chunks that a box of pixels reaches into. */
  public PixelBox chunksUnder(PixelBox pixels) {
    long column = pixels.x() / chunkWidth;
    long row = pixels.y() / chunkHeight;
    return new PixelBox(
        column,
        row,
        (pixels.endX() - 1) / chunkWidth + 1 - column,
        (pixels.endY() - 1) / chunkHeight + 1 - row);
  }
}

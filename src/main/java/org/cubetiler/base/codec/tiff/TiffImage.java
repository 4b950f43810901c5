package org.cubetiler.base.codec.tiff;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.codec.SpareBuffers;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Samples;
import org.jspecify.annotations.Nullable;

/** The pixels of one TIFF directory. A chunk is a tile or a strip, of one plane. */
public final class TiffImage {
  private static final int MAX_CHUNK_BYTES = 256 << 20;

  /** A strip above this size is decoded as a stream. */
  private static final int MAX_WHOLE_STRIP_BYTES = 32 << 20;

  private final TiffDirectory directory;
  private final int width;
  private final int height;
  private final int samples;
  private final boolean tiled;
  private final int chunkWidth;
  private final int chunkHeight;
  private final int planes;
  private final ChunkDecoder decoder;
  private final ChunkTable chunks;

  public TiffImage(TiffDirectory directory) throws IOException {
    this.directory = directory;
    width = size(Tags.WIDTH, "width");
    height = size(Tags.HEIGHT, "height");
    samples = Bands.of(DataType.UINT8, directory.integer(Tags.SAMPLES_PER_PIXEL, 1)).count();
    planes = directory.integer(Tags.PLANAR_CONFIGURATION, 1) == 2 ? samples : 1;
    tiled = directory.has(Tags.TILE_WIDTH);
    chunkWidth = tiled ? size(Tags.TILE_WIDTH, "tile width") : width;
    long rowsPerStrip = directory.integer(Tags.ROWS_PER_STRIP, height);
    chunkHeight =
        tiled
            ? size(Tags.TILE_HEIGHT, "tile height")
            : (int) (rowsPerStrip < 1 ? height : Math.min(height, rowsPerStrip));
    decoder = new ChunkDecoder(directory, chunkWidth, samples / planes);
    int rowsAtOnce = tiled || !decoder.canStream() ? chunkHeight : 1;
    if ((double) chunkWidth * rowsAtOnce * samples * type().bytes() > MAX_CHUNK_BYTES) {
      throw new BadInputException(
          "has "
              + chunkName()
              + "s of "
              + chunkWidth
              + " × "
              + chunkHeight
              + " pixels, above the limit of 256 MiB");
    }
    chunks = new ChunkTable(directory, tiled, chunkIndex(planes, 0, 0));
  }

  private int size(int tag, String name) throws IOException {
    long size = directory.integer(tag, 0);
    if (size < 1 || size > Grid.MAX_SIDE) {
      throw new BadInputException(
          "has a " + name + " of " + size + "; it must be 1 to " + Grid.MAX_SIDE);
    }
    return (int) size;
  }

  public TiffDirectory directory() {
    return directory;
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public int samples() {
    return samples;
  }

  public DataType type() {
    return decoder.type();
  }

  public boolean isTiled() {
    return tiled;
  }

  public int chunkWidth() {
    return chunkWidth;
  }

  public int chunkHeight() {
    return chunkHeight;
  }

  public boolean isInterleaved() {
    return planes == 1;
  }

  public boolean hasHugeStrips() {
    return !tiled
        && decoder.canStream()
        && (double) width * chunkHeight * samples * type().bytes() > MAX_WHOLE_STRIP_BYTES;
  }

  /** Whether its strips hold the samples as they are, and the first and last are not left out. */
  public boolean isRaw() throws IOException {
    return !tiled
        && decoder.isRaw()
        && chunks.length(0) != 0
        && chunks.length(chunks.size() - 1) != 0;
  }

  /** Where a row of a raw image starts; -1 if the file leaves its strip out. */
  public long rowPosition(int plane, int row) throws IOException {
    long chunk = chunkIndex(plane, 0, row / chunkHeight);
    return chunks.length(chunk) == 0
        ? -1
        : chunks.offset(chunk) + (long) (row % chunkHeight) * decoder.storedRowBytes();
  }

  /** Checks that every chunk lies in the file. Returns the box of those that are not left out. */
  public @Nullable PixelBox checkChunks() throws IOException {
    PixelBox present = null;
    long across = chunkIndex(0, 0, 1);
    for (long chunk = 0; chunk < chunks.size(); chunk++) {
      if (chunks.length(chunk) != 0) {
        checkChunk(chunk);
        PixelBox box =
            new PixelBox(
                chunk % across * chunkWidth,
                chunk % chunkIndex(1, 0, 0) / across * chunkHeight,
                chunkWidth,
                chunkHeight);
        present = present == null ? box : present.union(box);
      }
    }
    return present == null ? null : present.intersection(new PixelBox(0, 0, width, height));
  }

  private void checkChunk(long chunk) throws IOException {
    long length = chunks.length(chunk);
    directory.file().require(chunks.offset(chunk), length, chunkName());
    if (!decoder.canHold(length, rowsOf(chunk))
        || (!hasHugeStrips() && length > 2L * MAX_CHUNK_BYTES)) {
      throw new BadInputException(
          "is damaged: "
              + chunkName()
              + " "
              + chunk
              + " has "
              + length
              + " bytes for "
              + chunkWidth
              + " × "
              + rowsOf(chunk)
              + " pixels");
    }
  }

  /**
   * A tile's little-endian samples, pixel by pixel in rows of {@link #chunkWidth}; null if the file
   * leaves it out. A plane that alone is left out reads as {@code absent}.
   */
  public byte @Nullable [] readTile(int column, int row, double absent) throws IOException {
    List<byte @Nullable []> decoded = new ArrayList<>();
    for (int plane = 0; plane < planes; plane++) {
      long chunk = chunkIndex(plane, column, row);
      decoded.add(chunks.length(chunk) == 0 ? null : decode(chunk, directory.file()));
    }
    if (decoded.stream().allMatch(Objects::isNull)) {
      return null;
    }
    int rows = rowsOf(chunkIndex(0, column, row));
    return interleaved(
        decoded.stream().map(plane -> plane == null ? filled(rows, absent) : plane).toList());
  }

  private byte[] decode(long chunk, ByteSource file) throws IOException {
    checkChunk(chunk);
    byte[] stored = file.read(chunks.offset(chunk), (int) chunks.length(chunk), chunkName());
    try {
      return decoder.decode(stored, rowsOf(chunk));
    } catch (BadInputException e) {
      throw inChunk(chunk, e);
    }
  }

  private BadInputException inChunk(long chunk, BadInputException fault) {
    return new BadInputException(chunkName() + " " + chunk + " " + fault.getMessage());
  }

  private byte[] filled(int rows, double value) {
    double[] values = new double[chunkWidth * samples / planes];
    Arrays.fill(values, value);
    byte[] bytes = new byte[rows * values.length * type().bytes()];
    for (int row = 0; row < rows; row++) {
      Samples.write(
          type(),
          values,
          values.length,
          bytes,
          row * values.length * type().bytes(),
          type().bytes());
    }
    return bytes;
  }

  private byte[] interleaved(List<byte[]> decoded) {
    if (planes == 1) {
      return decoded.get(0);
    }
    byte[] pixels = new byte[decoded.get(0).length * planes];
    for (int plane = 0; plane < planes; plane++) {
      Samples.interleave(
          decoded.get(plane), pixels, plane * type().bytes(), type().bytes(), planes);
    }
    return pixels;
  }

  /** Reads a striped image's rows in order, from {@code firstRow} up to {@code endRow}. */
  public Rows rows(int firstRow, int endRow, double absent) throws IOException {
    return new Rows(firstRow, endRow, absent);
  }

  /** A position in a striped image. */
  public final class Rows implements Closeable {
    private final double absent;
    private final List<ByteSource> files = new ArrayList<>();

    /** For each plane, its current strip: decoded whole, or as a stream if it is huge. */
    private final byte[][] strips = new byte[planes][];

    private final InputStream[] streams = new InputStream[planes];
    private int row;

    private Rows(int firstRow, int endRow, double absent) throws IOException {
      this.absent = absent;
      Arrays.fill(streams, InputStream.nullInputStream());
      // Neighbouring strips come in one read.
      for (int plane = 0; plane < planes; plane++) {
        long last = chunkIndex(plane, 0, (endRow - 1) / chunkHeight);
        long start = chunks.offset(chunkIndex(plane, 0, firstRow / chunkHeight));
        long span = chunks.offset(last) + chunks.length(last) - start;
        boolean near =
            start > 0
                && span > 0
                && span
                    <= Math.min(
                        MAX_WHOLE_STRIP_BYTES,
                        2.0 * (endRow - firstRow) * decoder.storedRowBytes());
        files.add(
            near && !hasHugeStrips()
                ? directory.file().holding(start, (int) span)
                : directory.file());
      }
      row = firstRow - firstRow % chunkHeight;
      while (row < firstRow) {
        next(1);
      }
    }

    /** The samples of the next rows, pixel by pixel. */
    public byte[] next(int count) throws IOException {
      int rowBytes = width * samples / planes * type().bytes();
      List<byte[]> decoded = new ArrayList<>();
      for (int plane = 0; plane < planes; plane++) {
        byte[] rows = SpareBuffers.take(count * rowBytes);
        for (int y = row; y < row + count; y++) {
          copyRow(plane, y, rows, (y - row) * rowBytes, rowBytes);
        }
        decoded.add(rows);
      }
      row += count;
      return interleaved(decoded);
    }

    private void copyRow(int plane, int y, byte[] into, int offset, int rowBytes)
        throws IOException {
      long chunk = chunkIndex(plane, 0, y / chunkHeight);
      int inStrip = y % chunkHeight;
      if (chunks.length(chunk) == 0) {
        System.arraycopy(filled(1, absent), 0, into, offset, rowBytes);
      } else if (hasHugeStrips()) {
        System.arraycopy(streamedRow(plane, chunk, inStrip), 0, into, offset, rowBytes);
      } else {
        if (inStrip == 0) {
          strips[plane] = decode(chunk, files.get(plane));
        }
        System.arraycopy(strips[plane], inStrip * rowBytes, into, offset, rowBytes);
        if (inStrip == rowsOf(chunk) - 1) {
          SpareBuffers.give(strips[plane]);
        }
      }
    }

    private byte[] streamedRow(int plane, long chunk, int inStrip) throws IOException {
      if (inStrip == 0) {
        checkChunk(chunk);
        streams[plane].close();
        long start = chunks.offset(chunk);
        streams[plane] =
            decoder.open(
                new ByteSourceStream(directory.file(), start, start + chunks.length(chunk)));
      }
      try {
        return decoder.nextRow(streams[plane], inStrip == rowsOf(chunk) - 1);
      } catch (BadInputException e) {
        throw inChunk(chunk, e);
      }
    }

    @Override
    public void close() throws IOException {
      for (InputStream stream : streams) {
        stream.close();
      }
    }
  }

  private int rowsOf(long chunk) {
    return (int)
        Math.min(
            chunkHeight, tiled ? chunkHeight : height - chunk % chunkIndex(1, 0, 0) * chunkHeight);
  }

  private long chunkIndex(int plane, int column, int row) {
    long across = (width - 1L) / chunkWidth + 1;
    long down = (height - 1L) / chunkHeight + 1;
    return (plane * down + row) * across + column;
  }

  private String chunkName() {
    return tiled ? "tile" : "strip";
  }
}

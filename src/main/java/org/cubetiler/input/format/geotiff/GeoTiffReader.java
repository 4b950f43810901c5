package org.cubetiler.input.format.geotiff;

import java.io.IOException;
import java.util.Objects;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.codec.tiff.TiffImage;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.format.raw.RawRows;
import org.cubetiler.input.reader.Chunk;
import org.cubetiler.input.reader.ChunkBuffer;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/** GeoTIFF and BigTIFF, read by tile or by strip. */
public final class GeoTiffReader implements RasterReader {
  private static final String FORMAT = "GeoTIFF";

  /** Small strips are read this many decoded bytes at a time. */
  private static final int STRIP_RUN_BYTES = 1 << 20;

  private final TiffPages pages;
  private final TiffImage image;
  private final @Nullable TiffImage mask;
  private final TiffBands bands;
  private final Header header;
  private final @Nullable RawRows raw;

  /** As in GDAL, a chunk that the file leaves out is no-data, or zero if there is none. */
  private final double absent;

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    return TiffDirectory.startsLikeTiff(opening.head()) ? new GeoTiffReader(opening) : null;
  }

  private GeoTiffReader(Opening opening) throws IOException {

    pages = new TiffPages(opening);
    image = pages.image();
    mask = pages.maskOf(image);
    bands = new TiffBands(pages.first(), image);
    opening.declareUnit(GdalTags.unit(pages.first()));
    absent = Objects.requireNonNullElse(bands.bands().nodata(), 0.0);
    int width = image.width();
    int height = image.height();
    boolean isRaw = image.isRaw() && mask == null && !bands.isPremultiplied();
    if (isRaw) {
      header =
          RawRows.header(
              FORMAT, width, height, bands.bands(), Locations.isLocal(opening.location()));
    } else if (image.hasHugeStrips() || (mask != null && mask.hasHugeStrips())) {
      header = Header.sequential(FORMAT, width, height, bands.bands(), mask != null);
    } else {
      long strips =
          STRIP_RUN_BYTES / ((long) width * image.chunkHeight() * bands.bands().pixelBytes());
      int rows =
          image.isTiled()
              ? image.chunkHeight()
              : (int) Math.min(height, Math.max(1, strips) * image.chunkHeight());
      header =
          new Header(
              FORMAT, width, height, bands.bands(), mask != null, image.chunkWidth(), rows, false);
    }
    raw =
        isRaw
            ? new RawRows(
                opening.file(),
                header,
                image.directory().order(),
                image.isInterleaved(),
                image::rowPosition)
            : null;
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public @Nullable Georeference georeference() throws IOException {
    return pages.georeferenceOf(image);
  }

  @Override
  public @Nullable PixelBox check() throws IOException {
    if (mask != null) {
      mask.checkChunks();
    }
    PixelBox present = image.checkChunks();
    return header.bands().nodata() == null ? header.box() : present;
  }

  @Override
  public Chunk read(int column, int row) throws IOException {
    PixelBox box = header.chunkBox(column, row);
    if (raw != null && hasAllStrips(box)) {
      return raw.read(column, row);
    }
    if (image.isTiled()) {
      byte[] samples = image.readTile(column, row, absent);
      Chunk chunk =
          samples == null
              ? Chunk.constant(header.bands(), absent)
              : chunk(samples, image.chunkWidth());
      byte[] validity = mask == null ? new byte[0] : mask.readTile(column, row, 0);
      return chunk.masked(
          validity == null ? new byte[image.chunkWidth() * image.chunkHeight()] : validity,
          image.chunkWidth());
    }
    if (box.width() == header.width()) {
      Chunk[] whole = new Chunk[1];
      readRows(box, (int) box.height(), (chunk, place) -> whole[0] = chunk);
      return whole[0];
    }
    ChunkBuffer buffer = new ChunkBuffer(header, box);
    readRows(box, 1, buffer::put);
    return buffer.toChunk();
  }

  private boolean hasAllStrips(PixelBox box) throws IOException {
    for (int plane = 0; plane < (image.isInterleaved() ? 1 : image.samples()); plane++) {
      for (int row = (int) box.y(); row < box.endY(); row++) {
        if (image.rowPosition(plane, row) < 0) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public void stream(RowSink sink) throws IOException {
    readRows(header.box(), 1, sink);
  }

  /** Gives a sink the whole rows that a box meets, so many at a time. */
  private void readRows(PixelBox box, int count, RowSink sink) throws IOException {
    int width = header.width();
    int first = (int) box.y();
    int end = (int) box.endY();
    try (TiffImage.Rows rows = image.rows(first, end, absent);
        TiffImage.Rows validity = mask == null ? null : mask.rows(first, end, 0)) {
      for (int y = first; y < end; y += count) {
        Chunk run = chunk(rows.next(count), width);
        sink.accept(
            validity == null ? run : run.masked(validity.next(count), width),
            new PixelBox(0, y, width, count));
      }
    }
  }

  private Chunk chunk(byte[] samples, int rowPixels) {
    bands.divideOutAlpha(samples);
    return Chunk.of(header.bands(), samples, rowPixels);
  }
}

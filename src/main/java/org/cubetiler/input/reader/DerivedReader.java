package org.cubetiler.input.reader;

import java.io.IOException;
import java.util.Objects;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.crs.Georeference;
import org.jspecify.annotations.Nullable;

/** Another reader's raster, with each chunk changed on its way. */
public final class DerivedReader implements RasterReader {
  /** Makes the new chunk, of exactly its box's size. */
  public interface Change {
    Chunk apply(Chunk chunk, PixelBox box) throws IOException;
  }

  private final RasterReader base;
  private final Header header;
  private final Change change;

  public DerivedReader(RasterReader base, Bands bands, boolean masked, Change change) {
    this.base = base;
    this.header = base.header().with(bands, masked);
    this.change = change;
  }

  private DerivedReader(RasterReader base, Header header) {
    this.base = base;
    this.header = header;
    this.change = (chunk, box) -> chunk;
  }

  /**
   * The same raster, for a file that is costly to open: one task cuts it into tiles, from top to
   * bottom.
   */
  public static RasterReader inOnePass(RasterReader base) {
    Header own = base.header();
    return new DerivedReader(
        base,
        Header.sequential(own.format(), own.width(), own.height(), own.bands(), own.masked()));
  }

  /** Any box of a raster. */
  public static Chunk read(RasterReader reader, PixelBox box) throws IOException {
    ChunkBuffer buffer = new ChunkBuffer(reader.header(), box);
    for (PixelBox chunk : reader.header().chunksUnder(box).cut(1, 1)) {
      buffer.put(
          reader.read((int) chunk.x(), (int) chunk.y()),
          reader.header().chunkBox((int) chunk.x(), (int) chunk.y()));
    }
    return buffer.toChunk();
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public @Nullable Georeference georeference() throws IOException {
    return base.georeference();
  }

  @Override
  public PixelBox window() {
    return base.window();
  }

  @Override
  public @Nullable PixelBox check() throws IOException {
    PixelBox present = base.check();
    return Objects.equals(header.bands().nodata(), base.header().bands().nodata())
        ? present
        : header.box();
  }

  @Override
  public Chunk read(int column, int row) throws IOException {
    return change.apply(
        header.sequential() == base.header().sequential()
            ? base.read(column, row)
            : read(base, header.box()),
        header.chunkBox(column, row));
  }

  @Override
  public void stream(RowSink sink) throws IOException {
    if (base.header().sequential()) {
      base.stream((rows, box) -> sink.accept(change.apply(rows, box), box));
      return;
    }
    for (PixelBox rows : header.box().cut(header.width(), base.header().chunkHeight())) {
      sink.accept(change.apply(read(base, rows), rows), rows);
    }
  }
}

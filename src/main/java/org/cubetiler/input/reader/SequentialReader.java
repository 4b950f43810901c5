package org.cubetiler.input.reader;

import java.io.IOException;
import org.cubetiler.base.raster.PixelBox;

/** A raster that can only be decoded from its start, a row at a time. */
public abstract class SequentialReader implements RasterReader {
  @Override
  public final Chunk read(int column, int row) throws IOException {
    ChunkBuffer whole = new ChunkBuffer(header(), header().box());
    stream(whole::put);
    return whole.toChunk();
  }

  protected final void emit(RowSink sink, int y, byte[] samples, byte[] mask) throws IOException {
    int width = header().width();
    sink.accept(
        Chunk.of(header().bands(), samples, width).masked(mask, width),
        new PixelBox(0, y, width, 1));
  }
}

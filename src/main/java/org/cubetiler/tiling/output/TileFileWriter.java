package org.cubetiler.tiling.output;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.PyramidFolder;

/** Writes a file for each tile. Uploads run beside the task. */
final class TileFileWriter implements TileWriter {
  private final PyramidFolder folder;
  private final boolean compare;
  private final TransferQueue uploads = new TransferQueue();
  private final List<IndexRow> rows = new ArrayList<>();
  private final AtomicLong written = new AtomicLong();

  TileFileWriter(PyramidFolder folder, boolean compare) {
    this.folder = folder;
    this.compare = compare;
  }

  @Override
  public void add(IndexRow row, byte[] bytes) throws IOException {
    rows.add(row);
    uploads.add(
        folder.location(),
        () -> {
          if (folder.update(row.path(), bytes, compare)) {
            written.incrementAndGet();
          }
        });
  }

  @Override
  public Stored finish() throws IOException {
    uploads.close();
    return new Stored(rows, written.get());
  }

  @Override
  public void close() throws IOException {
    uploads.close();
  }
}

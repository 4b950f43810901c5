package org.cubetiler.use.export.job;

import java.io.Closeable;
import java.io.IOException;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.use.export.request.ExportRequest;

/** The files of one piece of an export. They are sent while the next are made, and counted. */
public final class TileFiles implements Closeable {
  private final ExportRequest request;
  private final TransferQueue transfers = new TransferQueue();
  long count;
  long bytes;

  TileFiles(ExportRequest request) {
    this.request = request;
  }

  public void write(String path, byte[] content) throws IOException {
    transfers.add(request.output(), () -> request.writeFile(path, content));
    count++;
    bytes += content.length;
  }

  @Override
  public void close() throws IOException {
    transfers.close();
  }
}

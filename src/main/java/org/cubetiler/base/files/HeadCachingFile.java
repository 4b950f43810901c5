package org.cubetiler.base.files;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Serves small reads near a file's start from one request, as parsing a header makes many. */
final class HeadCachingFile implements OpenFile {
  private static final int REMOTE_BYTES = 1 << 16;

  /** A second read of a local file costs less than copying bytes that no header needs. */
  private static final int LOCAL_BYTES = 1 << 13;

  private final OpenFile file;
  private final int headBytes;
  private byte @Nullable [] head;

  HeadCachingFile(OpenFile file, boolean local) {
    this.file = file;
    this.headBytes = local ? LOCAL_BYTES : REMOTE_BYTES;
  }

  @Override
  public long length() {
    return file.length();
  }

  @Override
  public void readAt(long position, byte[] into, int offset, int count) throws IOException {
    if (count == 0) {
      return;
    }
    if (position + count <= headBytes) {
      System.arraycopy(cachedHead(), (int) position, into, offset, count);
    } else {
      file.readAt(position, into, offset, count);
    }
  }

  private synchronized byte[] cachedHead() throws IOException {
    if (head == null) {
      head = file.head(headBytes);
    }
    return head;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}

package org.cubetiler.base.files;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A file that holds a handle only while it is read. Between reads its handles wait in a pool for
 * the whole JVM, whose oldest are closed, so the open files are bounded however many are in use.
 */
final class PooledFile implements OpenFile {
  static final int MAX_IDLE = 256;

  /** Serves one read at a time. */
  interface Handle extends Closeable {
    void readAt(long position, byte[] into, int offset, int count) throws IOException;

    /** Gives up any connection. Returns false if only closing does that. */
    boolean rest();
  }

  /** Every file's idle handles, from the oldest on. Its lock also guards each file's own. */
  private static final Map<Handle, PooledFile> POOL = new LinkedHashMap<>();

  private final long length;
  private final FileCall<Handle> opener;
  private final Deque<Handle> idle = new ArrayDeque<>();

  PooledFile(long length, FileCall<Handle> opener) {
    this.length = length;
    this.opener = opener;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void readAt(long position, byte[] into, int offset, int count) throws IOException {
    Handle handle = takeIdle();
    if (handle == null) {
      handle = opener.run();
    }
    boolean reusable = false;
    try {
      handle.readAt(position, into, offset, count);
      reusable = handle.rest();
    } finally {
      if (reusable) {
        park(handle);
      } else {
        discard(handle);
      }
    }
  }

  private @Nullable Handle takeIdle() {
    synchronized (POOL) {
      Handle handle = idle.pollLast();
      POOL.remove(handle);
      return handle;
    }
  }

  void park(Handle handle) {
    Handle oldest = null;
    synchronized (POOL) {
      idle.add(handle);
      POOL.put(handle, this);
      if (POOL.size() > MAX_IDLE) {
        oldest = POOL.values().iterator().next().idle.remove();
        POOL.remove(oldest);
      }
    }
    if (oldest != null) {
      discard(oldest);
    }
  }

  private static void discard(Handle handle) {
    try {
      handle.close();
    } catch (IOException e) {
      // It was only read from, so nothing is lost.
    }
  }

  @Override
  public void close() {
    for (Handle handle = takeIdle(); handle != null; handle = takeIdle()) {
      discard(handle);
    }
  }
}

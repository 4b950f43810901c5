package org.cubetiler.base.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RunnableFuture;
import org.cubetiler.base.digest.Digest;
import org.jspecify.annotations.Nullable;

/**
 * The files that this JVM has read whole from the web, in scratch space until it ends. Small ones
 * share a spool, so that a million of them need only one handle.
 */
final class WebCopies {
  private static final long MAX_SHARED_BYTES = 32 << 20;
  private static final int BLOCK_BYTES = 1 << 18;

  private static final Map<String, RunnableFuture<?>> DOWNLOADS = new ConcurrentHashMap<>();
  private static final Map<String, Copy> COPIES = new ConcurrentHashMap<>();
  private static @Nullable Spool shared;

  /** A file's bytes. Closing it leaves them for the next reader. */
  record Copy(Spool spool, long start, long length, String digest) implements OpenFile {
    @Override
    public void readAt(long position, byte[] into, int offset, int count) throws IOException {
      spool.readAt(start + position, into, offset, count);
    }

    @Override
    public void close() {}
  }

  private WebCopies() {}

  /** Reads a body to its end, into a spool of its own. */
  static Copy receive(InputStream body) throws IOException {
    Spool spool = new Spool();
    return Cleanup.onFailure(
        () -> {
          Digest digest = new Digest();
          for (byte[] block = body.readNBytes(BLOCK_BYTES);
              block.length > 0;
              block = body.readNBytes(BLOCK_BYTES)) {
            digest.add(block);
            spool.append(block);
            Requests.advanced();
          }
          return new Copy(spool, 0, spool.length(), digest.shortHex());
        },
        spool);
  }

  /** Keeps what was received as the content of a file. */
  static synchronized void keep(FileInfo file, Copy received) throws IOException {
    String key = keyOf(file);
    if (lacks(key) && received.length > MAX_SHARED_BYTES) {
      COPIES.put(key, received);
      return;
    }
    try (Spool own = received.spool) {
      if (lacks(key)) {
        shared = shared == null || !shared.isOpen() ? new Spool() : shared;
        COPIES.put(
            key,
            new Copy(
                shared,
                shared.append(own.head((int) own.length())),
                received.length,
                received.digest));
      }
    }
  }

  /** A file's copy. Of the threads that lack it, one downloads it and the others wait. */
  static Copy of(FileInfo file, FileCall<Copy> download) throws IOException {
    String key = keyOf(file);
    if (lacks(key)) {
      RunnableFuture<?> running =
          DOWNLOADS.computeIfAbsent(
              key,
              absent ->
                  Transfers.task(
                      () -> {
                        if (lacks(key)) {
                          keep(file, download.run());
                        }
                      }));
      try {
        Transfers.await(running);
      } finally {
        DOWNLOADS.remove(key, running);
      }
    }
    return Objects.requireNonNull(COPIES.get(key));
  }

  private static boolean lacks(String key) {
    Copy copy = COPIES.get(key);
    return copy == null || !copy.spool.isOpen();
  }

  private static String keyOf(FileInfo file) {
    return file.location() + "\n" + file.length() + "\n" + file.version();
  }
}

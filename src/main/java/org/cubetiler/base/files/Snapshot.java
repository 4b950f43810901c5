package org.cubetiler.base.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/** A small file's content at one moment, by which {@link FileStore#swap} knows it again. */
public final class Snapshot {
  static final int MAX_BYTES = 64 << 20;

  private final byte[] bytes;

  /** The object's ETag; empty where files have none. */
  final String etag;

  private Snapshot(byte[] bytes, String etag) {
    this.bytes = bytes;
    this.etag = etag;
  }

  static Snapshot read(String location, InputStream in, String etag) throws IOException {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException("is above the limit of " + MAX_BYTES + " bytes for such a file")
          .in(location);
    }
    return new Snapshot(bytes, etag);
  }

  public String text() {
    return new String(bytes, StandardCharsets.UTF_8);
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  public boolean holds(byte[] content) {
    return Arrays.equals(bytes, content);
  }

  /** Whether two snapshots have the same bytes, where null stands for an absent file. */
  static boolean same(@Nullable Snapshot a, @Nullable Snapshot b) {
    return a == null ? b == null : b != null && a.holds(b.bytes);
  }
}

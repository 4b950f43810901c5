package org.cubetiler.input.archive;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Cleanup;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Spool;
import org.cubetiler.base.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A packed file, unpacked into a temporary one when more than its start is read. That is gone once
 * it is closed.
 */
final class UnpackedFile implements OpenFile {
  private static final int HEAD_BYTES = 1 << 16;

  private final PackedFile packed;
  private final OpenFile archive;
  private final long length;
  private byte[] head = {};
  private @Nullable Spool copy;

  UnpackedFile(PackedFile packed, OpenFile archive, long length) {
    this.packed = packed;
    this.archive = archive;
    this.length = length;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public synchronized void readAt(long position, byte[] into, int offset, int count)
      throws IOException {
    if (position + count <= HEAD_BYTES) {
      if (head.length == 0) {
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        unpack(Math.min(HEAD_BYTES, length), start::write);
        head = start.toByteArray();
      }
      System.arraycopy(head, (int) position, into, offset, count);
      return;
    }
    whole().readAt(position, into, offset, count);
  }

  private Spool whole() throws IOException {
    if (copy == null) {
      Spool spool = new Spool();
      copy =
          Cleanup.onFailure(
              () -> {
                unpack(length, spool::append);
                return spool;
              },
              spool);
    }
    return copy;
  }

  /**
   * Never gives more than the length that the archive states, and at that length checks the
   * checksum.
   */
  private void unpack(long count, Workers.Sink<byte[]> out) throws IOException {
    CRC32 crc = new CRC32();
    byte[] buffer = new byte[HEAD_BYTES];
    try (InputStream in = Archives.unpack(packed, archive)) {
      for (long left = count; left > 0; left -= buffer.length) {
        int part = (int) Math.min(left, buffer.length);
        requireSound(read(in, buffer, part) == part);
        crc.update(buffer, 0, part);
        out.accept(Arrays.copyOf(buffer, part));
      }
      requireSound(
          count < length
              || (read(in, buffer, 1) == 0
                  && (packed.method() == PackedFile.GZIP || crc.getValue() == packed.crc())));
    }
  }

  private static int read(InputStream in, byte[] buffer, int count) {
    try {
      return in.readNBytes(buffer, 0, count);
    } catch (IOException e) {
      throw Archives.damaged(e);
    }
  }

  private static void requireSound(boolean sound) {
    if (!sound) {
      throw new BadInputException(
          "is damaged: it has another length or checksum than its archive states");
    }
  }

  @Override
  public synchronized void close() throws IOException {
    try (archive) {
      if (copy != null) {
        copy.close();
      }
    }
  }
}

package org.cubetiler.input.archive;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.OpenFile;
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
  private @Nullable FileChannel copy;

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
        unpack(Math.min(HEAD_BYTES, length), start);
        head = start.toByteArray();
      }
      System.arraycopy(head, (int) position, into, offset, count);
      return;
    }
    FileChannel whole = whole();
    for (ByteBuffer target = ByteBuffer.wrap(into, offset, count); target.hasRemaining(); ) {
      if (whole.read(target, position + target.position() - offset) < 0) {
        throw new EOFException("its unpacked copy ends early");
      }
    }
  }

  private FileChannel whole() throws IOException {
    if (copy == null) {
      FileChannel opened =
          FileChannel.open(
              Files.createTempFile("cubetiler-", ".unpacked"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      try {
        unpack(length, Channels.newOutputStream(opened));
      } catch (IOException | RuntimeException e) {
        opened.close();
        throw e;
      }
      copy = opened;
    }
    return copy;
  }

  /**
   * It never writes more than the length that the archive states. At that length, it checks the
   * checksum.
   */
  private void unpack(long count, OutputStream out) throws IOException {
    CRC32 crc = new CRC32();
    byte[] buffer = new byte[HEAD_BYTES];
    try (InputStream in = Archives.unpack(packed, archive)) {
      for (long left = count; left > 0; left -= buffer.length) {
        int part = (int) Math.min(left, buffer.length);
        requireSound(read(in, buffer, part) == part);
        crc.update(buffer, 0, part);
        out.write(buffer, 0, part);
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

package org.cubetiler.base.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A temporary local file for bytes that must wait. It is gone when it is closed or the JVM dies.
 */
public final class Spool implements OpenFile {
  private final Path path = Files.createTempFile("cubetiler", ".spool");
  private final FileChannel channel =
      FileChannel.open(
          path,
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
  private long length;

  public Spool() throws IOException {}

  /** Returns the position of the first of the bytes. */
  public long append(byte[] bytes) throws IOException {
    long start = length;
    try {
      for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        length += channel.write(rest, length);
      }
    } catch (IOException e) {
      throw LocalFiles.naming(path.toString(), e);
    }
    return start;
  }

  /** A thread that is interrupted while it uses the spool closes it for all. */
  boolean isOpen() {
    return channel.isOpen();
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void readAt(long position, byte[] into, int offset, int count) throws IOException {
    LocalFiles.read(channel, path.toString(), position, ByteBuffer.wrap(into, offset, count));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}

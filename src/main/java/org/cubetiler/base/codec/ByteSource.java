package org.cubetiler.base.codec;

import java.io.IOException;
import java.util.Locale;
import org.cubetiler.base.failure.BadInputException;

/** Bytes that can be read at any position. */
public interface ByteSource {
  long length();

  /** Reads exactly {@code count} bytes, which {@link #require} has found to be there. */
  void readAt(long position, byte[] into, int offset, int count) throws IOException;

  /** Refuses a range that a header promises but the file does not hold. */
  default void require(long position, long count, String what) {
    if (position < 0 || count < 0 || count > length() || position > length() - count) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "is truncated or damaged: %s needs %d bytes at offset %d, but the file has %d",
              what,
              count,
              position,
              length()));
    }
  }

  default byte[] read(long position, int count, String what) throws IOException {
    require(position, count, what);
    byte[] bytes = new byte[count];
    readAt(position, bytes, 0, count);
    return bytes;
  }

  /** The first {@code count} bytes, or all if there are fewer. */
  default byte[] head(int count) throws IOException {
    return read(0, (int) Math.min(count, length()), "the header");
  }

  /** The same bytes, with a range of them fetched now, in one read. */
  default ByteSource holding(long start, int count) throws IOException {
    byte[] held = read(start, count, "its data");
    ByteSource whole = this;
    return new ByteSource() {
      @Override
      public long length() {
        return whole.length();
      }

      @Override
      public void readAt(long position, byte[] into, int offset, int wanted) throws IOException {
        if (position >= start && position + wanted <= start + count) {
          System.arraycopy(held, (int) (position - start), into, offset, wanted);
        } else {
          whole.readAt(position, into, offset, wanted);
        }
      }
    };
  }

  /** These bytes with others in place of the first {@code count}. */
  default ByteSource replacingStart(long count, byte[] start) {
    ByteSource rest = this;
    return new ByteSource() {
      @Override
      public long length() {
        return rest.length() - count + start.length;
      }

      @Override
      public void readAt(long position, byte[] into, int offset, int wanted) throws IOException {
        int replaced = (int) Math.max(0, Math.min(wanted, start.length - position));
        System.arraycopy(start, (int) Math.min(position, start.length), into, offset, replaced);
        if (replaced < wanted) {
          rest.readAt(
              position + replaced - start.length + count,
              into,
              offset + replaced,
              wanted - replaced);
        }
      }
    };
  }

  static ByteSource of(byte[] bytes) {
    return new ByteSource() {
      @Override
      public long length() {
        return bytes.length;
      }

      @Override
      public void readAt(long position, byte[] into, int offset, int count) {
        System.arraycopy(bytes, (int) position, into, offset, count);
      }
    };
  }
}

package org.cubetiler.base.codec.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/** One image's tags in a TIFF or BigTIFF file. Values are read when asked for, and are bounded. */
public final class TiffDirectory {
  private static final int MAX_ENTRIES = 4096;
  private static final int MAX_VALUE_BYTES = 16 << 20;

  /** Bytes per value, by TIFF's number for the type; 0 where there is no such type. */
  private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private record Entry(int type, long count, long position) {}

  private final ByteSource file;
  private final ByteOrder order;
  private final boolean big;
  private final Map<Integer, Entry> entries = new HashMap<>();
  private final long nextPosition;

  public static boolean startsLikeTiff(byte[] head) {
    String magic = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    return Set.of("II*\0", "MM\0*", "II+\0", "MM\0+").contains(magic);
  }

  public static TiffDirectory first(ByteSource file) throws IOException {
    byte[] magic = file.read(0, 4, "the TIFF header");
    if (!startsLikeTiff(magic)) {
      throw new BadInputException("is not a TIFF file");
    }
    ByteOrder order = magic[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    int word = magic[2] == '+' || magic[3] == '+' ? 8 : 4;
    ByteBuffer pointer = ByteBuffer.wrap(file.read(word, word, "the TIFF header")).order(order);
    return new TiffDirectory(file, order, word == 8, unsigned(pointer, word));
  }

  private TiffDirectory(ByteSource file, ByteOrder order, boolean big, long position)
      throws IOException {
    this.file = file;
    this.order = order;
    this.big = big;
    int word = big ? 8 : 4;
    int countBytes = big ? 8 : 2;
    long count = unsigned(buffer(position, countBytes, "the TIFF directory"), countBytes);
    if (count < 1 || count > MAX_ENTRIES) {
      throw new BadInputException("is damaged: its TIFF directory claims " + count + " tags");
    }
    long start = position + countBytes;
    ByteBuffer table = buffer(start, (int) count * (4 + 2 * word) + word, "the TIFF directory");
    for (int i = 0; i < count; i++) {
      int tag = (int) unsigned(table, 2);
      int type = (int) unsigned(table, 2);
      long values = unsigned(table, word);
      long inline = start + table.position();
      long pointer = unsigned(table, word);
      boolean fits = values >= 0 && values <= word && values * bytesOf(type) <= word;
      entries.putIfAbsent(tag, new Entry(type, values, fits ? inline : pointer));
    }
    nextPosition = unsigned(table, word);
  }

  public @Nullable TiffDirectory next() throws IOException {
    return nextPosition == 0 ? null : new TiffDirectory(file, order, big, nextPosition);
  }

  ByteSource file() {
    return file;
  }

  public ByteOrder order() {
    return order;
  }

  public boolean has(int tag) {
    return count(tag) != 0;
  }

  long count(int tag) {
    Entry entry = entries.get(tag);
    return entry == null ? 0 : entry.count;
  }

  /** The tag's first value. */
  public long integer(int tag, long fallback) throws IOException {
    return has(tag) ? integers(tag, 0, 1)[0] : fallback;
  }

  public long[] integers(int tag) throws IOException {
    return integers(tag, 0, count(tag));
  }

  long[] integers(int tag, long first, long count) throws IOException {
    ByteBuffer values = values(tag, first, count, Set.of(1, 3, 4, 8, 9, 13, 16, 17, 18));
    long[] integers = new long[(int) count];
    for (int i = 0; i < count; i++) {
      integers[i] = unsigned(values, values.capacity() / integers.length);
    }
    return integers;
  }

  public double[] doubles(int tag) throws IOException {
    ByteBuffer values = values(tag, 0, count(tag), Set.of(12));
    double[] doubles = new double[values.capacity() / 8];
    values.asDoubleBuffer().get(doubles);
    return doubles;
  }

  public byte[] bytes(int tag) throws IOException {
    return values(tag, 0, count(tag), Set.of(1, 2, 7)).array();
  }

  /** A character a byte, so that offsets into the text hold; empty if the tag is absent. */
  public String text(int tag) throws IOException {
    return new String(bytes(tag), StandardCharsets.ISO_8859_1).replace('\0', ' ');
  }

  private ByteBuffer values(int tag, long first, long count, Set<Integer> types)
      throws IOException {
    Entry entry = entries.get(tag);
    if (entry == null) {
      return ByteBuffer.allocate(0);
    }
    if (!types.contains(entry.type)) {
      throw new BadInputException("is damaged: TIFF tag " + tag + " has type " + entry.type);
    }
    int size = bytesOf(entry.type);
    if (count < 0 || count > MAX_VALUE_BYTES / size) {
      throw new BadInputException("TIFF tag " + tag + " is larger than the limit of 16 MiB");
    }
    return buffer(entry.position + first * size, (int) count * size, "TIFF tag " + tag);
  }

  private ByteBuffer buffer(long position, int count, String what) throws IOException {
    return ByteBuffer.wrap(file.read(position, count, what)).order(order);
  }

  private static int bytesOf(int type) {
    return type < TYPE_BYTES.length ? TYPE_BYTES[type] : 0;
  }

  private static long unsigned(ByteBuffer buffer, int bytes) {
    return switch (bytes) {
      case 1 -> buffer.get() & 0xffL;
      case 2 -> buffer.getShort() & 0xffffL;
      case 4 -> buffer.getInt() & 0xffffffffL;
      default -> buffer.getLong();
    };
  }
}

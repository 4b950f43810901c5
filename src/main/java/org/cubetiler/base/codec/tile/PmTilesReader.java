package org.cubetiler.base.codec.tile;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/** Reads an archive that {@link PmTiles} has written. An instance serves one thread. */
public final class PmTilesReader {
  private static final int METADATA_OFFSET_FIELD = 24;
  private static final int LEAVES_OFFSET_FIELD = 40;
  private static final int DATA_OFFSET_FIELD = 56;
  private static final int COMPRESSION_FIELD = 97;

  private final ByteSource archive;
  private final ByteBuffer head;
  private List<PmTiles.Entry> root = List.of();

  /** The leaf directory that was read last, and its entry in the root. */
  private List<PmTiles.Entry> leaf = List.of();

  private PmTiles.@Nullable Entry leafEntry;

  public PmTilesReader(ByteSource archive) throws IOException {
    this.archive = archive;
    byte[] bytes = archive.head(PmTiles.MAX_HEAD_BYTES);
    int magic = PmTiles.MAGIC.length;
    if (bytes.length < PmTiles.HEADER_BYTES
        || !Arrays.equals(bytes, 0, magic, PmTiles.MAGIC, 0, magic)) {
      throw new BadInputException("is not a PMTiles archive of version 3");
    }
    this.head = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The JSON; empty for another program's archive, which is compressed. */
  public String metadata() throws IOException {
    long length = head.getLong(METADATA_OFFSET_FIELD + 8);
    return head.get(COMPRESSION_FIELD) != PmTiles.NO_COMPRESSION || length < 0 || length > 1 << 20
        ? ""
        : new String(
            archive.read(head.getLong(METADATA_OFFSET_FIELD), (int) length, "its metadata"),
            StandardCharsets.UTF_8);
  }

  private boolean hasLeaves() {
    return head.getLong(LEAVES_OFFSET_FIELD + 8) > 0;
  }

  /** The tiles, or else the leaf directories, with offsets from the archive's start. */
  public List<PmTiles.Entry> rootEntries() {
    if (head.getLong(PmTiles.MAGIC.length) != PmTiles.HEADER_BYTES
        || head.getLong(DATA_OFFSET_FIELD) + head.getLong(DATA_OFFSET_FIELD + 8)
            != archive.length()) {
      throw new BadInputException("has another length or layout than its header says");
    }
    if (root.isEmpty()) {
      root = directory(head.position(PmTiles.HEADER_BYTES), hasLeaves());
    }
    return root;
  }

  /** The bytes of a tile; none if the archive lacks it. */
  public byte[] tile(long id) throws IOException {
    PmTiles.Entry entry = lastUpTo(rootEntries(), id);
    if (hasLeaves()) {
      if (!entry.equals(leafEntry)) {
        leaf = directory(ByteBuffer.wrap(read(entry)), false);
        leafEntry = entry;
      }
      entry = lastUpTo(leaf, id);
    }
    return entry.tileId() == id ? read(entry) : new byte[0];
  }

  private byte[] read(PmTiles.Entry entry) throws IOException {
    return archive.read(entry.offset(), (int) entry.length(), "an entry of its directory");
  }

  private static PmTiles.Entry lastUpTo(List<PmTiles.Entry> entries, long id) {
    int found =
        Collections.binarySearch(
            entries, new PmTiles.Entry(id, 0, 0), Comparator.comparingLong(PmTiles.Entry::tileId));
    return entries.get(found >= 0 ? found : Math.max(0, -found - 2));
  }

  private List<PmTiles.Entry> directory(ByteBuffer in, boolean ofLeaves) {
    long count = getVarint(in);
    if (count < 1 || count > in.remaining()) {
      throw damagedDirectory();
    }
    long[][] columns = new long[4][(int) count];
    for (long[] column : columns) {
      Arrays.setAll(column, entry -> getVarint(in));
    }
    long start = head.getLong(ofLeaves ? LEAVES_OFFSET_FIELD : DATA_OFFSET_FIELD);
    List<PmTiles.Entry> entries = new ArrayList<>();
    PmTiles.Entry last = new PmTiles.Entry(0, start, 0);
    for (int i = 0; i < count; i++) {
      if (columns[1][i] != (ofLeaves ? 0 : 1)) {
        throw damagedDirectory();
      }
      long offset = columns[3][i] == 0 ? last.offset() + last.length() : start + columns[3][i] - 1;
      last = new PmTiles.Entry(last.tileId() + columns[0][i], offset, columns[2][i]);
      entries.add(last);
    }
    return entries;
  }

  private static long getVarint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; shift < 63 && in.hasRemaining(); shift += 7) {
      byte next = in.get();
      value |= (next & 127L) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw damagedDirectory();
  }

  private static BadInputException damagedDirectory() {
    return new BadInputException("has a damaged directory");
  }
}

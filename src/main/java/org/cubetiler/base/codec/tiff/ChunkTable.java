package org.cubetiler.base.codec.tiff;

import java.io.IOException;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/** Where each tile or strip lies in the file. Read a page at a time: it can have millions. */
final class ChunkTable {
  private static final int PAGE = 4096;
  private static final int PAGES_KEPT = 64;

  private final TiffDirectory directory;
  private final int offsetsTag;
  private final int lengthsTag;
  private final long size;

  /** Null if there is only one page, as in each of a survey's many files. */
  private final @Nullable RecentlyUsed<Long, long[][]> pages;

  /** The page that was last asked for, and its first chunk. */
  private long[][] latest = {};

  private long latestFirst = -1;

  ChunkTable(TiffDirectory directory, boolean tiled, long size) {
    this.directory = directory;
    this.offsetsTag = tiled ? Tags.TILE_OFFSETS : Tags.STRIP_OFFSETS;
    this.lengthsTag = tiled ? Tags.TILE_BYTE_COUNTS : Tags.STRIP_BYTE_COUNTS;
    this.size = size;
    this.pages = size > PAGE ? RecentlyUsed.holding(PAGES_KEPT) : null;
    long listed = Math.min(directory.count(offsetsTag), directory.count(lengthsTag));
    if (listed < size) {
      throw new BadInputException(
          "is damaged: it needs " + size + (tiled ? " tiles" : " strips") + " but lists " + listed);
    }
  }

  long size() {
    return size;
  }

  long offset(long chunk) throws IOException {
    return page(chunk)[0][(int) (chunk % PAGE)];
  }

  long length(long chunk) throws IOException {
    return page(chunk)[1][(int) (chunk % PAGE)];
  }

  private synchronized long[][] page(long chunk) throws IOException {
    long first = chunk - chunk % PAGE;
    if (first != latestFirst) {
      latest = pages == null ? read(first) : pages.get(first, () -> read(first));
      latestFirst = first;
    }
    return latest;
  }

  private long[][] read(long first) throws IOException {
    long count = Math.min(PAGE, size - first);
    return new long[][] {
      directory.integers(offsetsTag, first, count), directory.integers(lengthsTag, first, count)
    };
  }
}

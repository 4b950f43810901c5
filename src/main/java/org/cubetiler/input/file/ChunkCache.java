package org.cubetiler.input.file;

import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.cubetiler.base.cache.Lender;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.input.reader.Chunk;

/** The decoded chunks of the inputs, shared by the tasks of one JVM. */
final class ChunkCache {
  /** About what a block reads, and its neighbour reads again. */
  private static final long BYTES_PER_CORE = 96 << 20;

  static final ChunkCache SHARED =
      new ChunkCache(
          BYTES_PER_CORE * Runtime.getRuntime().availableProcessors(),
          Math.min(Runtime.getRuntime().maxMemory() / 4, 4L << 30));

  record Key(UUID file, int column, int row) {}

  private final long maxCapacity;
  private final AtomicLong capacity;

  /** A chunk's memory is reused once it leaves the cache, so no borrower may keep it. */
  final Lender<Key, Chunk> chunks;

  /** The cache starts small, as memory is slow the first time that it is touched. */
  ChunkCache(long firstCapacity, long maxCapacity) {
    this.maxCapacity = maxCapacity;
    this.capacity = new AtomicLong(Math.min(firstCapacity, maxCapacity));
    this.chunks =
        new Lender<>(
            new RecentlyUsed<>(
                chunk -> (double) chunk.heapBytes() / capacity.get(), Chunk::release));
  }

  /** Makes room for a chunk that one task had to load twice, as near a pole. */
  void growFor(Chunk chunk) {
    capacity.updateAndGet(bytes -> Math.min(maxCapacity, bytes + 2 * chunk.heapBytes()));
  }
}

package org.cubetiler.input.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cubetiler.base.cache.Lender;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.codec.SpareBuffers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.input.reader.Chunk;
import org.junit.jupiter.api.Test;

class ChunkCacheTest {
  private static final Bands BYTES = Bands.of(DataType.UINT8, 1);
  private static final UUID FILE = UUID.randomUUID();

  private static Chunk filled(int value) {
    byte[] samples = SpareBuffers.take(1001);
    Arrays.fill(samples, (byte) value);
    return Chunk.of(BYTES, samples, samples.length);
  }

  @Test
  void aChunkInUseIsNeverOverwritten() {
    ChunkCache cache = new ChunkCache(3000, 3000);
    IntStream.range(0, 50_000)
        .parallel()
        .map(i -> i * 7 % 11)
        .forEach(
            column -> {
              double[] values = new double[1001];
              use(
                  cache,
                  column,
                  () -> filled(column),
                  chunk -> {
                    use(cache, column + 20, () -> filled(99), other -> {});
                    chunk.read(0, 0, 0, values, 0, values.length);
                  });
              assertThat(Arrays.stream(values).allMatch(value -> value == column)).isTrue();
            });
  }

  @Test
  void theLeastRecentlyUsedMakesWayAndAFailureIsNotKept() {
    ChunkCache cache = new ChunkCache(3000, 3000);
    IntStream.of(0, 1, 0, 2)
        .forEach(column -> use(cache, column, () -> filled(column), chunk -> {}));
    assertThatThrownBy(
            () ->
                use(
                    cache,
                    3,
                    () -> {
                      throw new IOException("lost");
                    },
                    chunk -> {}))
        .hasMessageContaining("lost");
    assertThat(
            IntStream.range(0, 4)
                .filter(column -> cache.chunks.holds(new ChunkCache.Key(FILE, column, 0))))
        .containsExactly(0, 2);
  }

  private static void use(
      ChunkCache cache,
      int column,
      RecentlyUsed.Loader<Chunk, IOException> loader,
      Consumer<Chunk> user) {
    try (Lender<ChunkCache.Key, Chunk>.Loan loan =
        cache.chunks.borrow(new ChunkCache.Key(FILE, column, 0), loader)) {
      user.accept(loan.value());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

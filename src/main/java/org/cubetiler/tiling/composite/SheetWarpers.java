package org.cubetiler.tiling.composite;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.layer.Sheet;
import org.cubetiler.tiling.resample.Warper;

/**
 * The sheets that one thread has open, each with a warper for the levels that it was last used at.
 */
final class SheetWarpers implements Closeable {
  private static final int MAX_OPEN = 16;

  /** A sheet that is opened again has other pixels, and so meets none of its old warpers. */
  private record Key(OpenSource pixels, int level) {}

  private final RecentlyUsed<Sheet, OpenSource> open =
      new RecentlyUsed<>(pixels -> 1.0 / MAX_OPEN, OpenSource::close);
  private final RecentlyUsed<Key, Warper> warpers = RecentlyUsed.holding(MAX_OPEN);

  /**
   * The warper is valid until the next call. A sheet must always come with the same pixels, and a
   * sheet and a level with the same kind of warper.
   */
  Warper of(
      Sheet sheet, int level, Supplier<OpenSource> opener, Function<OpenSource, Warper> maker) {
    OpenSource pixels = open.get(sheet, opener::get);
    return warpers.get(new Key(pixels, level), () -> maker.apply(pixels));
  }

  @Override
  public void close() throws IOException {
    for (OpenSource pixels : open.values()) {
      pixels.close();
    }
  }
}

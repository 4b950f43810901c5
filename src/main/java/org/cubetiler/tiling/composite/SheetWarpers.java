package org.cubetiler.tiling.composite;

import java.io.Closeable;
import java.io.IOException;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.files.Storage;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.layer.Sheet;
import org.cubetiler.tiling.resample.Warper;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * The sheets that one thread has open, each with a warper for the levels that it was last used at.
 */
final class SheetWarpers implements Closeable {
  private static final int MAX_OPEN = 16;

  /** A sheet that is opened again has other pixels, and so meets none of its old warpers. */
  private record Key(OpenSource pixels, int level) {}

  private final Storage storage;
  private final RecentlyUsed<Sheet, OpenSource> open =
      new RecentlyUsed<>(pixels -> 1.0 / MAX_OPEN, OpenSource::close);
  private final RecentlyUsed<Key, Warper> warpers = RecentlyUsed.holding(MAX_OPEN);

  SheetWarpers(Storage storage) {
    this.storage = storage;
  }

  /**
   * The warper is valid until the next call. A sheet and a level must always come with the same
   * settings.
   */
  Warper of(Sheet sheet, int level, WarpSettings settings) {
    OpenSource pixels = open.get(sheet, () -> sheet.open(storage, sheet.grid(), settings.bands()));
    return warpers.get(new Key(pixels, level), () -> new Warper(settings, pixels, level));
  }

  @Override
  public void close() throws IOException {
    for (OpenSource pixels : open.values()) {
      pixels.close();
    }
  }
}

package org.cubetiler.tiling.composite;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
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

  private record Key(Sheet sheet, int level) {}

  private final Storage storage;
  private final Map<Sheet, OpenSource> open = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Key, Warper> warpers = new HashMap<>();

  SheetWarpers(Storage storage) {
    this.storage = storage;
  }

  /** Valid until the next call. A sheet's settings are always the same. */
  Warper of(Sheet sheet, int level, WarpSettings settings) {
    OpenSource pixels =
        open.computeIfAbsent(sheet, absent -> sheet.open(storage, sheet.grid(), settings.bands()));
    if (open.size() > MAX_OPEN) {
      Sheet oldest = open.keySet().iterator().next();
      warpers.keySet().removeIf(key -> key.sheet.equals(oldest));
      try {
        Objects.requireNonNull(open.remove(oldest)).close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    if (warpers.size() > MAX_OPEN) {
      warpers.clear();
    }
    return warpers.computeIfAbsent(
        new Key(sheet, level), key -> new Warper(settings, pixels, level));
  }

  @Override
  public void close() throws IOException {
    for (OpenSource pixels : open.values()) {
      pixels.close();
    }
  }
}

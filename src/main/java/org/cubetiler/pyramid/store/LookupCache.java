package org.cubetiler.pyramid.store;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.geometry.cube.TileAddress;
import org.jspecify.annotations.Nullable;

/** Finds tiles through the pages of a {@link LookupTable}, of which it keeps the last used. */
final class LookupCache {
  private static final int MAX_PAGES = 96;

  private final PyramidFolder folder;
  private final String table;
  private final RecentlyUsed<String, Map<TileAddress, StoredTile>> pages =
      RecentlyUsed.holding(MAX_PAGES);

  /** Read once a page turns out to be absent. */
  private @Nullable Set<String> names;

  LookupCache(PyramidFolder folder, String table) {
    this.folder = folder;
    this.table = table;
  }

  Optional<StoredTile> find(TileAddress tile) throws IOException {
    for (String name : LookupTable.pagesWith(tile)) {
      Map<TileAddress, StoredTile> page = pages.find(name);
      if (page != null) {
        return Optional.ofNullable(page.get(tile));
      }
    }
    String name = LookupTable.pageOf(tile);
    Optional<Map<TileAddress, StoredTile>> page =
        names == null || names.contains(name)
            ? LookupTable.read(folder, table, name)
            : Optional.empty();
    if (page.isEmpty()) {
      names = names == null ? LookupTable.readNames(folder, PyramidPaths.pageNames(table)) : names;
      if (names.contains(name)) {
        throw new BadInputException("no such file")
            .in(folder.locate(PyramidPaths.page(table, name)));
      }
      return Optional.empty();
    }
    pages.put(name, page.get());

    return Optional.ofNullable(page.get().get(tile));
  }
}

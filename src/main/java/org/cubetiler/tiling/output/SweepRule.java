package org.cubetiler.tiling.output;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Sweeper}'s rule of which files go, in a form that executors can apply.
 *
 * @param named all that the manifest names, apart from the tiles of the files layout
 * @param tiles null if every tile file is in use
 * @param expired the retired files whose retention has ended; null if there is no retention
 */
record SweepRule(
    PyramidFolder folder,
    PyramidSettings settings,
    Set<String> named,
    @Nullable TileSet tiles,
    @Nullable Set<String> expired,
    Lease.Proof lease)
    implements OutputLister.FileSinks<SweepRule.Result> {
  /** The lease is checked before each batch. */
  private static final int BATCH = 4000;

  /**
   * What a part of the sweep did.
   *
   * @param retired the unused files that stay for now
   * @param folders those that lost a file
   */
  record Result(long removedTiles, Set<String> retired, Set<String> folders)
      implements Serializable {}

  @Override
  public OutputLister.FileSink<Result> start() {
    return new Broom();
  }

  private boolean isInUse(String path, @Nullable TileAddress tile) {
    if (tile == null) {
      return named.contains(path)
          || path.endsWith(Storage.STANDBY_SUFFIX)
          || (path.startsWith(PyramidPaths.STATE) && !isLitter(path));
    }
    return settings.layout() == Layout.FILES
        && (tiles == null || tiles.has(tile))
        && path.equals(PyramidPaths.tile(tile, settings.encoding().format()));
  }

  private static boolean isLitter(String path) {
    return path.endsWith(Storage.PARTIAL_SUFFIX)
        || path.equals(PyramidPaths.OLD_DESCRIPTIONS)
        || path.startsWith(PyramidPaths.COPIES);
  }

  private final class Broom implements OutputLister.FileSink<Result> {
    private final List<String> batch = new ArrayList<>();
    private final Set<String> retired = new HashSet<>();
    private final Set<String> folders = new HashSet<>();
    private long removedTiles;

    @Override
    public void visit(FileInfo file) throws IOException {
      String path = folder.pathOf(file);
      TileAddress tile = PyramidPaths.tileAt(path);
      if (!folder.owns(file) || isInUse(path, tile)) {
        return;
      }
      String key = tile == null ? path : PyramidPaths.TILES;
      boolean mayBeRead =
          !isLitter(path) && (settings.layout() == Layout.PACKED || PyramidPaths.isVersioned(path));
      if (mayBeRead && expired != null && !expired.contains(key)) {
        retired.add(key);
        return;
      }
      removedTiles += tile == null ? 0 : 1;
      folders.add(path.replaceFirst("/?[^/]*$", ""));
      batch.add(path);
      if (batch.size() == BATCH) {
        deleteBatch();
      }
    }

    private void deleteBatch() throws IOException {
      if (!batch.isEmpty()) {
        lease.require();
        folder.deleteAll(batch);
        batch.clear();
      }
    }

    @Override
    public Result finish() throws IOException {
      deleteBatch();
      return new Result(removedTiles, retired, folders);
    }
  }
}

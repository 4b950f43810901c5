package org.cubetiler.tiling.output;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidSettings;

/** Stores the tiles of one block, and leaves alone what is already there with the same bytes. */
public interface TileWriter extends Closeable {
  /**
   * What a block now has in the pyramid.
   *
   * @param written how many of the tiles had to be written
   */
  record Stored(List<IndexRow> rows, long written) {}

  /** Without {@code compare}, the folder is known to have nothing of this block. */
  static TileWriter of(
      PyramidFolder folder, PyramidSettings settings, TileAddress root, boolean compare)
      throws IOException {
    return settings.layout() == Layout.PACKED
        ? new ArchiveWriter(folder, settings, root, compare)
        : new TileFileWriter(folder, compare);
  }

  /** Takes a tile, with its row as it would be in the files layout. */
  void add(IndexRow row, byte[] bytes) throws IOException;

  /** Returns once every tile is stored. */
  Stored finish() throws IOException;
}

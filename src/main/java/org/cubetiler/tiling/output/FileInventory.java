package org.cubetiler.tiling.output;

import java.io.Serializable;
import java.util.HashMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.jspecify.annotations.Nullable;

/**
 * What one task found in its part of an output folder. Tiles are only counted, so it stays small.
 */
final class FileInventory implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * Files that are kept, and are no reason to refuse a folder: what file browsers leave behind, and
   * a store's passing names for the files that are written without the lease.
   */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(.*/)?(\\.DS_Store|Thumbs\\.db)|_state/(lease\\.json|inputs(/\\w+)?\\.json\\.gz|\\.nfs)[^/]+");

  /** The length of every file of ours by its path, but for the files layout's tiles. */
  final TreeMap<String, Long> lengths = new TreeMap<>();

  /** Each block's number of tile files, without the empty ones that a power cut leaves. */
  final HashMap<TileAddress, Integer> tilesOfBlock = new HashMap<>();

  @Nullable String foreignFile;
  @Nullable String ownFile;
  long files;
  long wholeTiles;

  static OutputLister.FileSinks<FileInventory> of(PyramidFolder folder, BlockMap blocks) {
    return () ->
        new OutputLister.FileSink<>() {
          private final FileInventory inventory = new FileInventory();

          @Override
          public void visit(FileInfo file) {
            inventory.add(folder, blocks, file);
          }

          @Override
          public FileInventory finish() {
            return inventory;
          }
        };
  }

  private void add(PyramidFolder folder, BlockMap blocks, FileInfo file) {
    String path = folder.pathOf(file);
    files++;
    if (!folder.owns(file)) {
      foreignFile = foreignFile == null && !HARMLESS.matcher(path).matches() ? path : foreignFile;
      return;
    }
    ownFile = path;
    TileAddress tile = PyramidPaths.tileAt(path);
    if (tile == null) {
      lengths.put(path, file.length());
      return;
    }
    int whole = file.length() > 0 ? 1 : 0;
    wholeTiles += whole;
    TileAddress block = blocks.blockOf(tile);
    if (block != null) {
      tilesOfBlock.merge(block, whole, Integer::sum);
    }
  }

  void add(FileInventory other) {
    lengths.putAll(other.lengths);
    other.tilesOfBlock.forEach((block, tiles) -> tilesOfBlock.merge(block, tiles, Integer::sum));
    foreignFile = foreignFile == null ? other.foreignFile : foreignFile;
    ownFile = ownFile == null ? other.ownFile : ownFile;
    files += other.files;
    wholeTiles += other.wholeTiles;
  }
}

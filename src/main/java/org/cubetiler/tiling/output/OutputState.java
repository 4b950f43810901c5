package org.cubetiler.tiling.output;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.UnaryOperator;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.ForeignFiles;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.ownership.OutputKind;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.ManifestWriter;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.jspecify.annotations.Nullable;

/**
 * What earlier runs left in a build's output folder, from one listing: the manifest, the finished
 * blocks, and any files that are not ours. A run decides by it whether it may write, and what it
 * keeps.
 */
public final class OutputState {
  private final PyramidFolder folder;
  private final FileInventory inventory = new FileInventory();
  private final NavigableSet<String> paths = inventory.lengths.navigableKeySet();
  private final Map<String, String> rowsByStem = new HashMap<>();
  private @Nullable Manifest manifest;
  private @Nullable BadInputException manifestFault;
  private boolean manifestIsDamaged;
  private long atLeast;

  /** Whether the folder shows that a build wrote the files which have a pyramid's names. */
  private final boolean ours;

  /**
   * Lists the folder. Without any {@code blocks}, their records may be left out.
   *
   * @param expected how many files the folder is known to have had
   */
  public OutputState(OutputLister lister, BlockMap blocks, long expected) throws IOException {
    this.folder = lister.folder();
    if (folder.storage().hasOutput(folder.location())) {
      OutputLister.FileSinks<FileInventory> sinks = FileInventory.of(folder, blocks);
      Optional<FileInventory> small =
          expected > lister.maxHere() ? Optional.empty() : lister.tryHere(sinks, lister.maxHere());
      atLeast = small.isEmpty() ? lister.maxHere() + 1 : 0;
      (small.isPresent()
              ? List.of(small.get())
              : lister.onExecutors("list", sinks, !blocks.leafLevels().isEmpty()))
          .forEach(inventory::add);
    }
    pathsUnder(PyramidPaths.BLOCKS).stream()
        .filter(BlockRecords::isRows)
        .forEach(path -> rowsByStem.put(BlockRecords.stemOf(path), path));
    try {
      if (hasManifest()) {
        manifest =
            Pyramid.find(folder.storage(), folder.location()).map(Pyramid::manifest).orElse(null);
      }
    } catch (BadInputException e) {
      manifestFault = e;
      manifestIsDamaged =
          !pathsUnder(PyramidPaths.STATE).isEmpty() && !Pyramid.isOfLaterRelease(folder);
    }
    ours =
        manifest != null
            || !pathsUnder(PyramidPaths.STATE).isEmpty()
            || (hasManifest()
                && OutputKind.PYRAMID.hasFirstFile(folder.storage(), folder.location()));
  }

  /** How many files the folder has, or more than the driver lists if it has that many. */
  public long files() {
    return Math.max(inventory.files, atLeast);
  }

  /** Whether there is a manifest, readable or not. */
  public boolean hasManifest() {
    return paths.contains(PyramidPaths.MANIFEST)
        || has(PyramidPaths.MANIFEST + Storage.STANDBY_SUFFIX);
  }

  /** A file of ours, other than a tile. */
  public Optional<FileInfo> file(String path) {
    return Optional.ofNullable(inventory.lengths.get(path))
        .map(length -> new FileInfo(folder.locate(path), false, length, ""));
  }

  /** The manifest of the pyramid that is there, if one is and it can be read. */
  public @Nullable Manifest manifest() {
    return manifest;
  }

  /** An empty file is what a power cut leaves, and so counts as lost. */
  public boolean has(String path) {
    return inventory.lengths.getOrDefault(path, 0L) > 0;
  }

  /** The files, other than tiles, whose paths begin so. */
  SortedSet<String> pathsUnder(String prefix) {
    return paths.subSet(prefix, prefix + Character.MAX_VALUE);
  }

  /** Whether there is nothing but a lease, and so nothing that a build could leave behind. */
  public boolean isNew() {
    return inventory.files <= 1 && (inventory.files == 0 || has(PyramidPaths.LEASE));
  }

  /** The paths of the files in the tiled copies that an earlier run left. */
  public Set<String> copies() {
    return pathsUnder(PyramidPaths.COPIES);
  }

  public boolean isUnfinished() {
    return paths.contains(PyramidPaths.UNFINISHED);
  }

  /**
   * Whether files that seem foreign may be those of another run, which had the lease during the
   * listing. A store may list a file under a name of its own while it is being put.
   */
  public boolean mayShowAnotherRun() throws IOException {
    return (inventory.foreignFile != null || (inventory.ownFile != null && !ours))
        && (paths.contains(PyramidPaths.LEASE) || folder.find(PyramidPaths.LEASE).isPresent());
  }

  /** Refuses, also with --overwrite, files that only have a pyramid's names. */
  public void requireOurs() {
    if (inventory.ownFile != null && !ours) {
      throw ForeignFiles.refusal(folder.locate(inventory.ownFile), "--output");
    }
  }

  /**
   * Refuses the folder unless it is new, or holds only a build of ours: unfinished, or alike once
   * it is {@code updated}.
   */
  public void requireReusable(
      PyramidSettings wanted, UnaryOperator<PyramidSettings> updated, boolean repair) {
    if (inventory.foreignFile != null) {
      throw new BadInputException(
              "holds other files, such as "
                  + inventory.foreignFile
                  + "; choose another --output, or add --overwrite, which removes only a pyramid's"
                  + " own files")
          .in(folder.location());
    }
    if (manifestFault != null && !(manifestIsDamaged && repair)) {
      throw manifestIsDamaged
          ? new BadInputException(manifestFault.getMessage() + "; add --repair to write it anew")
          : manifestFault;
    }
    Optional<String> difference =
        Optional.ofNullable(manifest)
            .flatMap(
                existing -> ManifestWriter.difference(updated.apply(existing.settings()), wanted));
    if (difference.isPresent()) {
      throw new BadInputException(
              "holds a pyramid with other settings ("
                  + difference.get()
                  + "); add --overwrite to replace it")
          .in(folder.location());
    }
  }

  /** The fingerprint of the last build that began; empty if there is none. */
  public String fingerprint() throws IOException {
    return folder
        .storage()
        .fetch(folder.locate(PyramidPaths.SOURCES))
        .map(Snapshot::text)
        .orElse("")
        .strip();
  }

  /** Whether the folder holds a finished pyramid with these settings, and has lost no file. */
  public boolean isComplete(PyramidSettings settings) throws IOException {
    if (manifest == null
        || isUnfinished()
        || !manifest.settings().isAlike(settings)
        || (settings.layout() == Layout.FILES && manifest.tiles() != inventory.wholeTiles)) {
      return false;
    }
    try {
      return new Pyramid(folder, manifest)
          .filesBesideTiles().stream()
              .allMatch(path -> has(path) || path.equals(PyramidPaths.MANIFEST));
    } catch (BadInputException damagedCatalog) {
      return false;
    }
  }

  /** Whether files that this block may have written are there. */
  public boolean holdsTilesOf(TileAddress root) {
    return inventory.tilesOfBlock.containsKey(root)
        || !pathsUnder(PyramidPaths.archivesOf(root)).isEmpty();
  }

  /** The path of a block's rows, if it was finished and what it stored is still there. */
  public Optional<String> finishedRows(TileAddress root, String stem, Layout layout) {
    return Optional.ofNullable(rowsByStem.get(stem))
        .filter(this::has)
        .filter(
            rows -> {
              String stored = BlockRecords.storedBy(rows);
              return isEmptyBlock(rows)
                  || (layout == Layout.PACKED
                      ? has(PyramidPaths.archive(root, stored))
                      : stored.matches("\\d{1,9}")
                          && inventory.tilesOfBlock.getOrDefault(root, 0)
                              >= Integer.parseInt(stored));
            });
  }

  public static boolean isEmptyBlock(String rowsPath) {
    return BlockRecords.storedBy(rowsPath).equals("0");
  }
}

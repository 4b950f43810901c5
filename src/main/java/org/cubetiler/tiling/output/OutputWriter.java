package org.cubetiler.tiling.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.ManifestWriter;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;

/** The changes that the driver makes to an output folder, in their order. Each needs the lease. */
public record OutputWriter(PyramidFolder folder, Lease lease) {
  /**
   * Marks the folder as being built, and forgets every block that is not kept. That comes before
   * any tile is replaced: a record must never vouch for the tiles of other sources.
   */
  public void begin(OutputState found, Set<String> keptStems, String sources) throws IOException {
    lease.renew();
    if (found.isUnfinished()) {
      // The run that died may have brought retired files back into use, so their time starts anew.
      folder.delete(PyramidPaths.RETIRED);
    }
    folder.write(
        PyramidPaths.UNFINISHED,
        "A build is under way, or was stopped. Run it again to finish it.\n");
    folder.write(PyramidPaths.SOURCES, sources + "\n");
    folder.deleteAll(
        found.pathsUnder(PyramidPaths.BLOCKS).stream()
            .filter(
                path -> !keptStems.contains(BlockRecords.stemOf(path)) || Storage.isPartial(path))
            .toList());
  }

  /** Ends a pyramid whose tiles are about to be replaced by tiles of another kind. */
  public void withdrawManifest() throws IOException {
    folder.storage().deleteSwapped(folder.locate(PyramidPaths.MANIFEST));
  }

  /** Writes the preview, and then the manifest, which makes the pyramid exist. */
  public void commit(Manifest manifest, byte[] preview) throws IOException {
    String location = folder.locate(PyramidPaths.MANIFEST);
    // Read before the lease is proved: a run that then stalls cannot undo its successor's commit.
    Snapshot replaced = folder.storage().snapshot(location).orElse(null);
    lease.renew();
    folder.write(PyramidPaths.PREVIEW, preview);
    lease.renew();
    byte[] text = ManifestWriter.toText(manifest).getBytes(StandardCharsets.UTF_8);
    if (!folder.storage().swap(location, replaced, text)) {
      throw new OutputHeldException(
          location + " was replaced by another run, so this one did not commit");
    }
  }

  /** Removes the copies that earlier runs left, apart from those in some folders. */
  public void deleteCopiesOutside(Set<String> folders, OutputState found) throws IOException {
    List<String> stale =
        found.copies().stream()
            .filter(path -> !folders.contains(Locations.parent(folder.locate(path))))
            .toList();
    if (!stale.isEmpty()) {
      lease.renew();
      folder.deleteAll(stale);
      for (String emptied : stale.stream().map(Locations::parent).distinct().toList()) {
        folder.storage().deleteIfEmpty(folder.locate(emptied));
      }
    }
  }

  /** After this, a rerun with the same sources has nothing to do. */
  public void finish() throws IOException {
    lease.renew();
    folder.delete(PyramidPaths.UNFINISHED);
  }
}

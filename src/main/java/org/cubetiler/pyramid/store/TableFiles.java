package org.cubetiler.pyramid.store;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.cubetiler.base.files.FileStore;
import org.cubetiler.geometry.cube.TileAddress;
import org.jspecify.annotations.Nullable;

/**
 * Puts the Parquet files of a new manifest in place, and writes only those whose rows are new. The
 * others are there already, or the store copies them from the folders of the standing pyramid.
 *
 * @param names the manifest that names the new folders
 * @param standing the manifest that readers are using, if any
 * @param rewrite whether to write even the files that seem right
 */
public record TableFiles(Manifest names, @Nullable Manifest standing, boolean rewrite)
    implements Serializable {
  public void storeIndex(PyramidFolder folder, int part, List<IndexRow> rows) throws IOException {
    int version = names.settings().formatVersion();
    store(
        folder,
        Manifest::index,
        PyramidPaths.partName(part),
        IndexTable.digestOf(rows, version),
        out -> IndexTable.write(rows, version, out));
  }

  public void storeSolidAngles(PyramidFolder folder, String name, List<TileAddress> positions)
      throws IOException {
    PyramidSettings settings = names.settings();
    store(
        folder,
        Manifest::solidAngles,
        name,
        SolidAngleTable.digestOf(settings, positions),
        out -> SolidAngleTable.write(settings, positions, out));
  }

  private void store(
      PyramidFolder folder,
      Function<Manifest, @Nullable String> table,
      String name,
      String digest,
      FileStore.Content content)
      throws IOException {
    String path = table.apply(names) + "/" + name;
    if (!rewrite && ParquetFooter.names(folder, path, digest)) {
      return;
    }
    String earlier = standing == null || rewrite ? null : table.apply(standing);
    boolean copied =
        earlier != null
            && !earlier.equals(table.apply(names))
            && ParquetFooter.names(folder, earlier + "/" + name, digest)
            && folder.storage().copy(folder.locate(earlier + "/" + name), folder.locate(path));
    if (!copied) {
      folder.storage().write(folder.locate(path), content);
    }
  }
}

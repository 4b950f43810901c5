package org.cubetiler.tiling.output;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cubetiler.base.codec.tile.PmTiles;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Spool;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.pyramid.store.PyramidSettings;

/**
 * Writes a block's tiles as one PMTiles archive, named after its content. The tiles wait on the
 * local disk, as the directory comes before them and a block may not fit in memory.
 */
final class ArchiveWriter implements TileWriter {
  private final PyramidFolder folder;
  private final PyramidSettings settings;
  private final TileAddress root;
  private final boolean compare;
  private final Spool spool = new Spool();

  /** Each tile's row, with its offset in the spool. */
  private final List<IndexRow> spooled = new ArrayList<>();

  ArchiveWriter(PyramidFolder folder, PyramidSettings settings, TileAddress root, boolean compare)
      throws IOException {
    this.folder = folder;
    this.settings = settings;
    this.root = root;
    this.compare = compare;
  }

  @Override
  public void add(IndexRow row, byte[] bytes) throws IOException {
    spooled.add(row.at(row.path(), spool.append(bytes)));
  }

  @Override
  public Stored finish() throws IOException {
    if (spooled.isEmpty()) {
      return new Stored(List.of(), 0);
    }
    Comparator<TileAddress> order = Comparator.comparingLong(PmTiles::tileId);
    spooled.sort(Comparator.comparing(IndexRow::tile, order));
    SortedMap<TileAddress, Long> lengths = new TreeMap<>(order);
    spooled.forEach(row -> lengths.put(row.tile(), row.length()));
    byte[] head =
        PmTiles.head(
            lengths, settings.encoding().format(), settings.grid().bounds(root), metadata());

    Digest digest = new Digest().add(head);
    for (IndexRow row : spooled) {
      digest.add(bytesOf(row));
    }
    String path = PyramidPaths.archive(root, digest.shortHex());
    List<IndexRow> rows = new ArrayList<>();
    long offset = head.length;
    for (IndexRow row : spooled) {
      rows.add(row.at(path, offset));
      offset += row.length();
    }
    if (compare && isStored(path, head, offset)) {
      return new Stored(rows, 0);
    }
    folder
        .storage()
        .write(
            folder.locate(path),
            offset,
            out -> {
              out.write(head);
              for (IndexRow row : spooled) {
                out.write(bytesOf(row));
              }
            });
    return new Stored(rows, rows.size());
  }

  private String metadata() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("name", root.toString());
    json.put("face", root.face().label()).put("method", settings.grid().method().toString());
    return json.put("encoding", settings.encoding().format().toString()).toString();
  }

  /** The name is not proof enough: a damaged archive has it too. */
  private boolean isStored(String path, byte[] head, long length) throws IOException {
    Optional<FileInfo> found = folder.find(path).filter(file -> file.length() == length);
    if (found.isEmpty()) {
      return false;
    }
    try (OpenFile archive = folder.storage().open(found.get())) {
      boolean same = Arrays.equals(archive.head(head.length), head);
      long offset = head.length;
      for (IndexRow row : spooled) {
        same =
            same && Arrays.equals(archive.read(offset, (int) row.length(), "a tile"), bytesOf(row));
        offset += row.length();
      }
      return same;
    }
  }

  private byte[] bytesOf(IndexRow row) throws IOException {
    return spool.read(row.offset(), (int) row.length(), "a tile");
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}

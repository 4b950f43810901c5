package org.cubetiler.use.export.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.cubetiler.base.codec.tile.PmTiles;
import org.cubetiler.base.codec.tile.PmTilesReader;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.Checkpoints;
import org.cubetiler.use.export.job.FileInParts;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.TilesNear;
import org.cubetiler.use.export.record.Inventory;
import org.jspecify.annotations.Nullable;

/**
 * Writes the tiles of a piece of an archive as a <em>run</em> for each zoom, which is a stretch of
 * that zoom's Hilbert curve. A tile that no change is near is copied from the archive that is being
 * replaced. An instance serves one thread.
 */
final class ArchiveRuns {
  private static final long TILE_BYTES = 1 << 20;

  /**
   * A file of tiles. The file {@code name.ids} has the id and the length of each.
   *
   * @param differs whether one of them is not in the old archive as it is here
   */
  record Run(String name, long firstId, long tiles, long bytes, boolean differs)
      implements Serializable {
    JsonNode toJson() {
      return JsonNodeFactory.instance
          .arrayNode()
          .add(name)
          .add(firstId)
          .add(tiles)
          .add(bytes)
          .add(differs);
    }

    static List<Run> allOf(JsonNode list) {
      List<Run> runs = new ArrayList<>();
      list.forEach(
          run ->
              runs.add(
                  new Run(
                      run.path(0).asText(),
                      run.path(1).asLong(),
                      run.path(2).asLong(),
                      run.path(3).asLong(),
                      run.path(4).asBoolean(true))));
      return runs;
    }
  }

  /**
   * The archive that is being replaced. Its tiles are right, if it is {@code trusted}, where none
   * of the {@code changes} is near.
   */
  record Earlier(@Nullable FileInfo file, boolean trusted, List<Inventory> changes)
      implements Serializable {}

  private final Storage storage;
  private final FileInParts archive;
  private final Checkpoints checkpoints;
  private final Earlier earlier;
  private final Quadtree<MapTile> tree;
  private final TilesNear<MapTile> changes;
  private final MapImages.Painter painter;

  private @Nullable PmTilesReader old;
  private boolean differs;

  ArchiveRuns(XyzExport map, Checkpoints checkpoints, Earlier earlier) {
    this.storage = map.request.storage();
    this.archive = new FileInParts(storage, map.request.output());
    this.checkpoints = checkpoints;
    this.earlier = earlier;
    TileReader tiles = TileReader.forWalk(map.request.pyramid());
    this.tree = map.tree(tiles);
    this.changes = new TilesNear<>(map.request, tree, earlier.changes);
    this.painter = map.images.painter(tiles);
  }

  /** The runs of a tile, and if it is {@code deep} of all under it. */
  List<Run> of(MapTile piece, boolean deep) throws IOException {
    List<Run> known = Run.allOf(checkpoints.recall(piece.toString()).orElse(NullNode.instance));
    return !known.isEmpty() && areThere(known)
        ? known
        : Run.allOf(checkpoints.make(piece.toString(), () -> write(piece, deep)));
  }

  /** A recorded run may be gone, as on HDFS a join uses the runs up. */
  private boolean areThere(List<Run> runs) throws IOException {
    for (Run run : runs) {
      if (storage
          .find(checkpoints.locate(run.name))
          .filter(file -> file.length() == run.bytes)
          .isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private JsonNode write(MapTile piece, boolean deep) throws IOException {
    ArrayNode runs = JsonNodeFactory.instance.arrayNode();
    try (OpenFile file = earlier.file == null ? null : storage.open(earlier.file)) {
      old = null;
      for (List<MapTile> tiles = List.of(piece); !tiles.isEmpty(); ) {
        runs.add(writeRun(tiles, file).toJson());
        List<MapTile> below = new ArrayList<>();
        for (MapTile tile : tiles) {
          below.addAll(deep ? tree.children(tile) : List.of());
        }
        below.sort(Comparator.comparingLong(ArchiveRuns::idOf));
        tiles = below;
      }
    }
    return runs;
  }

  private Run writeRun(List<MapTile> tiles, @Nullable OpenFile file) throws IOException {
    long firstId = idOf(tiles.get(0));
    String name = "run-" + firstId;
    differs = false;
    FileInParts.Run run =
        archive.writeRun(
            checkpoints.locate(name), tiles.size(), TILE_BYTES, i -> bytesOf(tiles.get(i), file));
    ByteBuffer ids = ByteBuffer.allocate(2 * Long.BYTES * tiles.size());
    for (int i = 0; i < tiles.size(); i++) {
      ids.putLong(idOf(tiles.get(i))).putLong(run.lengths().get(i));
    }
    storage.write(checkpoints.locate(name + ".ids"), ids.array());
    return new Run(name, firstId, tiles.size(), run.file().length(), differs);
  }

  private byte[] bytesOf(MapTile tile, @Nullable OpenFile file) throws IOException {
    byte[] before = file == null ? new byte[0] : oldBytesOf(tile, file);
    byte[] bytes =
        before.length > 0 && earlier.trusted && !changes.bearOnFiles(tile)
            ? before
            : painter.paint(tile);
    differs |= !Arrays.equals(bytes, before);
    return bytes;
  }

  /** None if the old file lacks the tile, or is no archive of ours, as --overwrite allows. */
  private byte[] oldBytesOf(MapTile tile, OpenFile file) throws IOException {
    try {
      old = old == null ? new PmTilesReader(file) : old;
      return old.tile(idOf(tile));
    } catch (BadInputException unreadable) {
      return new byte[0];
    }
  }

  private static long idOf(MapTile tile) {
    return PmTiles.tileId(new TileAddress(Face.PX, tile.zoom(), tile.x(), tile.y()));
  }
}

package org.cubetiler.use.export.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.cubetiler.base.codec.tile.PmTiles;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.Checkpoints;
import org.cubetiler.use.export.job.FileInParts;
import org.cubetiler.use.export.job.Frontier;
import org.cubetiler.use.export.request.Export;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Writes a map as one PMTiles archive. Each piece of the frontier leaves a run of tiles for each
 * zoom, which is a stretch of that zoom's Hilbert curve. Other tasks make the leaf directories, and
 * join all in the order of the curve. The driver sees only the runs.
 */
record MapArchive(ExportRequest request, MercatorTiling tiling, MapImages images, int rootEntries)
    implements Serializable {
  /** With at most 16 bytes each, so many entries fit the root directory. */
  static final int ROOT_ENTRIES = 1000;

  private static final long TILE_BYTES = 1 << 20;

  /** A file of tiles. The file {@code name.ids} has the id and the length of each. */
  private record Run(String name, long firstId, long tiles, long bytes) implements Serializable {
    JsonNode toJson() {
      return JsonNodeFactory.instance.arrayNode().add(name).add(firstId).add(tiles).add(bytes);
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
                      run.path(3).asLong())));
      return runs;
    }
  }

  /** The runs of one directory, and where the first begins among all tiles' bytes. */
  private record Group(List<Run> runs, long offset) implements Serializable {}

  private static long idOf(MapTile tile) {
    return PmTiles.tileId(new TileAddress(Face.PX, tile.zoom(), tile.x(), tile.y()));
  }

  Export.Size write(Workers workers, String metadata) throws IOException {
    Frontier<MapTile> frontier =
        new Frontier<>(new MapTree(request, tiling, TileReader.forWalk(request.pyramid())));
    Checkpoints checkpoints = Checkpoints.begin(request, workers.progress());
    List<MapTile> pieces =
        Stream.concat(frontier.pieces.stream(), frontier.above.stream().flatMap(List::stream))
            .toList();
    int deep = frontier.pieces.size();
    double tilesEach =
        tiling.tileCount(request.manifest(), request.levelOrFinest()) / pieces.size();
    List<Run> runs =
        workers
            .collect(
                new Load(pieces.size(), tilesEach * XyzExport.TILE_COST),
                () -> {
                  MapTree tree =
                      new MapTree(request, tiling, TileReader.forWalk(request.pyramid()));
                  MapImages.Painter painter = images.painter();
                  return i -> {
                    MapTile piece = pieces.get(i);
                    List<Run> known =
                        Run.allOf(checkpoints.recall(piece.toString()).orElse(NullNode.instance));
                    return !known.isEmpty() && areThere(checkpoints, known)
                        ? known
                        : Run.allOf(
                            checkpoints.make(
                                piece.toString(),
                                () ->
                                    writePiece(
                                        checkpoints, i < deep ? tree : null, painter, piece)));
                  };
                })
            .stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparingLong(Run::firstId))
            .toList();
    long length = join(workers, checkpoints, runs, metadata);

    checkpoints.finish();

    return new Export.Size(1, (double) length);
  }

  /** A recorded run may be gone, as on HDFS a join uses the runs up. */
  private boolean areThere(Checkpoints checkpoints, List<Run> runs) throws IOException {
    for (Run run : runs) {
      if (request
          .storage()
          .find(checkpoints.locate(run.name))
          .filter(file -> file.length() == run.bytes)
          .isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** Writes a run for each zoom at and under a tile; without a tree, only for the tile itself. */
  private JsonNode writePiece(
      Checkpoints checkpoints, @Nullable MapTree tree, MapImages.Painter painter, MapTile piece)
      throws IOException {
    ArrayNode runs = JsonNodeFactory.instance.arrayNode();
    for (List<MapTile> tiles = List.of(piece); !tiles.isEmpty(); ) {
      runs.add(writeRun(checkpoints, painter, tiles).toJson());
      List<MapTile> below = new ArrayList<>();
      for (MapTile tile : tiles) {
        below.addAll(tree == null ? List.of() : tree.children(tile));
      }
      below.sort(Comparator.comparingLong(MapArchive::idOf));
      tiles = below;
    }
    return runs;
  }

  private Run writeRun(Checkpoints checkpoints, MapImages.Painter painter, List<MapTile> tiles)
      throws IOException {
    long firstId = idOf(tiles.get(0));
    String name = "run-" + firstId;
    FileInParts.Run run =
        archive()
            .writeRun(
                checkpoints.locate(name),
                tiles.size(),
                TILE_BYTES,
                i -> painter.paint(tiles.get(i)));
    ByteBuffer ids = ByteBuffer.allocate(2 * Long.BYTES * tiles.size());
    for (int i = 0; i < tiles.size(); i++) {
      ids.putLong(idOf(tiles.get(i))).putLong(run.lengths().get(i));
    }
    request.storage().write(checkpoints.locate(name + ".ids"), ids.array());
    return new Run(name, firstId, tiles.size(), run.file().length());
  }

  private FileInParts archive() {
    return new FileInParts(request.storage(), request.output());
  }

  /** Writes the directories, joins them and the runs, and returns the archive's length. */
  private long join(Workers workers, Checkpoints checkpoints, List<Run> runs, String metadata)
      throws IOException {
    long tiles = runs.stream().mapToLong(Run::tiles).sum();
    List<Group> groups = groups(runs, Math.max(4L * rootEntries, tiles / (rootEntries - 1) + 1));
    List<FileInfo> files = new ArrayList<>();
    List<PmTiles.Entry> leaves = new ArrayList<>();
    long leafBytes = 0;
    if (tiles > rootEntries) {
      files.addAll(
          workers.collect(
              Load.ofRequests(groups.size(), (double) runs.size() / groups.size()),
              () ->
                  i -> {
                    byte[] directory = directory(checkpoints, groups.get(i));
                    String location = checkpoints.locate("leaf-" + i);
                    request.storage().write(location, directory);
                    return new FileInfo(location, false, directory.length, "");
                  }));
      for (int i = 0; i < groups.size(); i++) {
        leaves.add(
            new PmTiles.Entry(groups.get(i).runs.get(0).firstId, leafBytes, files.get(i).length()));
        leafBytes += files.get(i).length();
      }
    }
    runs.forEach(
        run -> files.add(new FileInfo(checkpoints.locate(run.name), false, run.bytes, "")));
    PmTiles.Contents contents =
        new PmTiles.Contents(
            tiles,
            runs.stream().mapToLong(Run::bytes).sum(),
            leafBytes,
            0,
            tiling.zoomOf(request.levelOrFinest()));
    byte[] root =
        leaves.isEmpty() ? directory(checkpoints, groups.get(0)) : PmTiles.directory(leaves, true);
    return archive()
        .join(
            workers,
            PmTiles.head(root, contents, images.format(), tiling.extent(), metadata),
            files);
  }

  /** Cuts the runs into groups, of which each but the last has at least so many tiles. */
  private static List<Group> groups(List<Run> runs, long least) {
    List<Group> groups = new ArrayList<>();
    long tiles = least;
    long offset = 0;
    for (Run run : runs) {
      if (tiles >= least) {
        groups.add(new Group(new ArrayList<>(), offset));
        tiles = 0;
      }
      groups.get(groups.size() - 1).runs.add(run);
      tiles += run.tiles;
      offset += run.bytes;
    }
    return groups;
  }

  private byte[] directory(Checkpoints checkpoints, Group group) throws IOException {
    List<PmTiles.Entry> entries = new ArrayList<>();
    long offset = group.offset;
    for (Run run : group.runs) {
      FileInfo file = request.storage().file(checkpoints.locate(run.name + ".ids"));
      for (ByteBuffer ids = ByteBuffer.wrap(request.storage().read(file, Integer.MAX_VALUE - 8));
          ids.hasRemaining(); ) {
        PmTiles.Entry entry = new PmTiles.Entry(ids.getLong(), offset, ids.getLong());
        entries.add(entry);
        offset += entry.length();
      }
    }
    return PmTiles.directory(entries, false);
  }
}

package org.cubetiler.use.export.map;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.cubetiler.base.codec.tile.PmTiles;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.job.Checkpoints;
import org.cubetiler.use.export.job.Export;
import org.cubetiler.use.export.job.ExportRun;
import org.cubetiler.use.export.job.FileInParts;
import org.cubetiler.use.export.job.Focus;
import org.cubetiler.use.export.job.Frontier;
import org.cubetiler.use.export.job.Quadtree;
import org.cubetiler.use.export.job.Survey;
import org.cubetiler.use.export.job.TilesNear;
import org.cubetiler.use.export.map.ArchiveRuns.Run;
import org.cubetiler.use.export.record.Journal;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * Writes a map as one PMTiles archive. Each piece of the frontier leaves its {@link ArchiveRuns}.
 * Other tasks make the leaf directories, and join all in the order of the curve. The driver sees
 * only the runs.
 */
record MapArchive(XyzExport map, int rootEntries) implements Serializable {
  /** With at most 16 bytes each, so many entries fit the root directory. */
  static final int ROOT_ENTRIES = 1000;

  /** An archive in parts: its head, and the files that follow. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Parts(byte[] head, List<FileInfo> files) {}

  /** The runs of one directory, and where the first begins among all tiles' bytes. */
  private record Group(List<Run> runs, long offset) implements Serializable {}

  Export.Outcome write(ExportRun run) throws IOException {
    ExportRequest request = map.request;
    Survey survey = run.survey(map);
    Checkpoints checkpoints = run.beginCheckpoints();
    FileInfo old = request.storage().find(request.output()).orElse(null);
    List<Run> runs =
        writeRuns(
            run.workers,
            survey,
            checkpoints,
            new ArchiveRuns.Earlier(old, survey.trusted(), survey.changes()));
    Parts parts =
        layOut(
            run.workers,
            checkpoints,
            runs,
            map.viewOf(Focus.of(request, survey.inventories().get(0)::mayHave)));
    boolean differs =
        old == null || runs.stream().anyMatch(Run::differs) || !beginsWith(old, parts.head);
    if (differs) {
      // A run that is stopped from here on cannot tell which of the two archives it has left.
      run.saveUnfinished(run.earlier.distrusted());
      new FileInParts(request.storage(), request.output())
          .join(run.workers, parts.head, parts.files);
    }
    checkpoints.finish();
    List<String> paths = List.of(Locations.name(request.output()));
    SortedMap<String, Long> lengths = run.lengthsOf(paths);
    run.finish(survey.stateWith(List.of(), lengths));
    return new Export.Outcome(
        Optional.of(new Export.Size(1, lengths.values().iterator().next().doubleValue())),
        Journal.Changes.of(differs ? paths : List.of(), List.of()));
  }

  private List<Run> writeRuns(
      Workers workers, Survey survey, Checkpoints checkpoints, ArchiveRuns.Earlier earlier)
      throws IOException {
    Quadtree<MapTile> tree = map.tree(TileReader.forWalk(map.request.pyramid()));
    Frontier<MapTile> frontier =
        Frontier.of(
            tree.roots(),
            tree::children,
            new TilesNear<>(map.request, tree, survey.inventories())::nodesUnder,
            false);
    List<MapTile> pieces =
        Stream.concat(frontier.pieces.stream(), frontier.above.stream().flatMap(List::stream))
            .map(node -> node.item)
            .toList();
    int deep = frontier.pieces.size();
    double texels =
        XyzExport.TILE_COST
            * (pieces.size()
                - deep
                + frontier.pieces.stream().mapToDouble(piece -> piece.size).sum());
    return workers
        .forTexels(texels)
        .collect(
            new Load(pieces.size(), texels / pieces.size()),
            () -> {
              ArchiveRuns runs = new ArchiveRuns(map, checkpoints, earlier);
              return i -> runs.of(pieces.get(i), i < deep);
            })
        .stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparingLong(Run::firstId))
        .toList();
  }

  private boolean beginsWith(FileInfo archive, byte[] head) throws IOException {
    try (OpenFile file = map.request.storage().open(archive)) {
      return Arrays.equals(file.head(head.length), head);
    }
  }

  /** Writes the leaf directories, and makes the head. */
  private Parts layOut(Workers workers, Checkpoints checkpoints, List<Run> runs, PmTiles.View view)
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
                    map.request.storage().write(location, directory);
                    return new FileInfo(location, false, directory.length, "");
                  }));
      for (int i = 0; i < groups.size(); i++) {
        leaves.add(
            new PmTiles.Entry(
                groups.get(i).runs.get(0).firstId(), leafBytes, files.get(i).length()));
        leafBytes += files.get(i).length();
      }
    }
    runs.forEach(
        run -> files.add(new FileInfo(checkpoints.locate(run.name()), false, run.bytes(), "")));
    PmTiles.Contents contents =
        new PmTiles.Contents(
            tiles, runs.stream().mapToLong(Run::bytes).sum(), leafBytes, 0, map.maxZoom());
    byte[] root =
        leaves.isEmpty() ? directory(checkpoints, groups.get(0)) : PmTiles.directory(leaves, true);
    return new Parts(
        PmTiles.head(root, contents, map.images.format(), view, map.metadata().toString()), files);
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
      tiles += run.tiles();
      offset += run.bytes();
    }
    return groups;
  }

  private byte[] directory(Checkpoints checkpoints, Group group) throws IOException {
    List<PmTiles.Entry> entries = new ArrayList<>();
    long offset = group.offset;
    for (Run run : group.runs) {
      FileInfo file = map.request.storage().file(checkpoints.locate(run.name() + ".ids"));
      for (ByteBuffer ids =
              ByteBuffer.wrap(map.request.storage().read(file, Integer.MAX_VALUE - 8));
          ids.hasRemaining(); ) {
        PmTiles.Entry entry = new PmTiles.Entry(ids.getLong(), offset, ids.getLong());
        entries.add(entry);
        offset += entry.length();
      }
    }
    return PmTiles.directory(entries, false);
  }
}

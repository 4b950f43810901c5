package org.cubetiler.use.export.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.use.export.record.ExportState;
import org.cubetiler.use.export.record.Journal;
import org.cubetiler.use.export.record.NodeRecord;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Writes or updates a tiled folder from the leaves up. Each piece of the {@link Frontier} is one
 * {@link NodeWalk}, which leaves a checkpoint. The nodes above follow a few depths at a time. The
 * driver writes only the file that clients begin at, and then the files that are no longer needed
 * go.
 */
public final class FolderJob<N extends Serializable> {
  /**
   * A piece of more nodes, which would take minutes without a checkpoint, is cut by a frontier of
   * its own.
   */
  private static final int MOST_NODES_IN_PIECE = 1 << 13;

  /** So many large pieces share the next frontier. */
  private static final int PIECES_CUT_AT_ONCE = Frontier.MAX_PIECES / 32;

  /** What the tasks need. Without {@code compare} the output is known to have held no file. */
  private record Shared<N extends Serializable>(
      IdleWalks<N> walks, Journal journal, boolean compare, Checkpoints checkpoints)
      implements Serializable {
    /** Runs some writing, and waits for its files. */
    <R> R storing(Writing<N, R> writing) throws IOException {
      return walks.lend(
          walk -> {
            try (TileFiles files = new TileFiles(journal, compare)) {
              R result = writing.run(walk, files);
              files.flush();
              return result;
            }
          });
    }

    private Workers.Job<NodeRecord> job(Piece<N> work) {
      return () -> {
        Shared<N> own = new Shared<>(walks.forTask(), journal, compare, checkpoints);
        return piece -> work.run(own, piece);
      };
    }

    private NodeRecord walkOnce(NodeWalk.Visit<N> visit) throws IOException {
      String name = visit.node().toString();
      JsonNode record = checkpoints.recall(name).orElse(null);
      if (record == null) {
        record =
            checkpoints.make(
                name,
                () ->
                    NodeRecord.toJson(storing((walk, files) -> List.of(walk.walk(visit, files)))));
      }
      return NodeRecord.allOf(record).get(0);
    }

    Workers.Job<NodeRecord> walking(List<NodeWalk.Visit<N>> pieces) {
      return job((own, i) -> own.walkOnce(pieces.get(i)));
    }

    Workers.Job<NodeRecord> makingAlone(List<NodeWalk.Visit<N>> visits) {
      return job(
          (own, i) ->
              own.storing((walk, files) -> walk.updateOwn(visits.get(i), List.of(), files)));
    }

    Workers.Job<NodeRecord> joining(List<Branch<N>> branches) {
      return job((own, i) -> own.storing(branches.get(i)::update));
    }
  }

  private interface Piece<N extends Serializable> extends Serializable {
    NodeRecord run(Shared<N> own, int piece) throws IOException;
  }

  private interface Writing<N extends Serializable, R> {
    R run(NodeWalk<N> walk, TileFiles files) throws IOException;
  }

  /**
   * A node above the frontier with its children. One without a visit is up to date.
   *
   * @param known the record of a node that is up to date, or of another's own files if they are
   */
  private record Branch<N extends Serializable>(
      NodeWalk.@Nullable Visit<N> visit, List<Branch<N>> children, @Nullable NodeRecord known)
      implements Serializable {
    NodeRecord update(NodeWalk<N> walk, TileFiles files) throws IOException {
      if (visit == null) {
        return Objects.requireNonNull(known);
      }
      List<NodeRecord> below = new ArrayList<>();
      for (Branch<N> child : children) {
        below.add(child.update(walk, files));
      }
      return walk.join(
          visit, known == null ? walk.updateOwn(visit, below, files) : known, below, files);
    }
  }

  private final ExportRun run;
  private final TiledFolder<N> folder;
  private final double texelsEach;
  private final Survey survey;
  private final Shared<N> shared;
  private final NodeWalk<N> walk;

  /** The tiles of the pyramids that the work follows. */
  private final TilesNear<N> work;

  private FolderJob(ExportRun run, TiledFolder<N> folder, double texelsEach) throws IOException {
    this.run = run;
    this.folder = folder;
    this.texelsEach = texelsEach;
    this.survey = run.survey(folder);
    Checkpoints checkpoints = run.beginCheckpoints();
    Optional<Set<String>> doubted = run.journal().doubtedNodes();
    boolean overwrite = run.request.options().overwrite;
    NodeWalk.Knowledge known =
        new NodeWalk.Knowledge(
            survey.changes(),
            survey.trusted() && doubted.isPresent(),
            survey.sameShape(),
            doubted.orElse(Set.of()),
            overwrite || doubted.isEmpty());
    boolean compare = overwrite || run.earlier.isThere() || checkpoints.afterStop();
    this.shared =
        new Shared<>(
            new IdleWalks<>(run.request, folder, known), run.journal(), compare, checkpoints);
    this.walk = new NodeWalk<>(run.request, folder, known);
    this.work =
        new TilesNear<>(
            run.request,
            walk.tree,
            known.trusted() && known.sameShape() ? survey.changes() : survey.inventories());
  }

  /** {@code texelsEach} is the time that a node takes, in that of a texel. */
  public static <N extends Serializable> Export.Outcome write(
      ExportRun run, TiledFolder<N> folder, double texelsEach) throws IOException {
    FolderJob<N> job = new FolderJob<>(run, folder, texelsEach);
    try (job.shared.walks) {
      return job.write();
    }
  }

  private Export.Outcome write() throws IOException {
    ExportRequest request = run.request;
    List<NodeRecord> roots = update(walk.visits(walk.tree.roots(), run.earlier.roots()));
    String path = request.kind().orElseThrow().firstFile;
    byte[] first =
        folder
            .firstFile(
                NodeWalk.parsed(roots), Focus.of(request, survey.inventories().get(0)::mayHave))
            .getBytes(StandardCharsets.UTF_8);
    request.requireUnmixed();
    shared.storing(
        (lent, files) -> {
          lent.dropGone(run.earlier.roots(), roots, files);
          files.write(path, first);
          return path;
        });
    ExportState state = survey.stateWith(roots, new TreeMap<>(Map.of(path, (long) first.length)));
    run.saveUnfinished(state);
    Journal.Changes changes = shared.journal.sweep(roots, run.workers);
    shared.checkpoints.finish();
    shared.journal.clear();
    run.finish(state);
    return new Export.Outcome(
        Optional.of(
            new Export.Size(
                1.0 + roots.stream().mapToLong(NodeRecord::files).sum(),
                (double) first.length + roots.stream().mapToLong(NodeRecord::bytes).sum())),
        changes);
  }

  /** Updates some subtrees, and returns their records. */
  private List<NodeRecord> update(List<NodeWalk.Visit<N>> tops) throws IOException {
    Frontier<NodeWalk.Visit<N>> frontier =
        Frontier.of(
            tops,
            walk::children,
            visit -> visit.kept() ? 0 : work.nodesUnder(visit.node()),
            !folder.nodesStandAlone());
    Map<Frontier.Node<?>, NodeRecord> done = new HashMap<>();
    frontier.pieces.stream()
        .filter(piece -> piece.item.kept())
        .forEach(piece -> done.put(piece, Objects.requireNonNull(piece.item.old())));
    List<Frontier.Node<NodeWalk.Visit<N>>> open =
        frontier.pieces.stream().filter(piece -> !piece.item.kept()).toList();
    keep(done, open, updatePieces(open));
    Map<Frontier.Node<?>, NodeRecord> own = new HashMap<>();
    if (folder.nodesStandAlone()) {
      // The rounds below have too few pieces to keep all cores busy.
      List<Frontier.Node<NodeWalk.Visit<N>>> upper =
          frontier.above.stream().flatMap(List::stream).toList();
      keep(
          own,
          upper,
          run.workers.collect(
              new Load(upper.size(), texelsEach),
              shared.makingAlone(upper.stream().map(node -> node.item).toList())));
    }
    for (List<Frontier.Node<NodeWalk.Visit<N>>> round : frontier.upperPieces()) {
      List<Branch<N>> branches = round.stream().map(top -> branchOf(top, done, own)).toList();
      keep(
          done,
          round,
          run.workers.collect(
              new Load(round.size(), Frontier.NODES_IN_PIECE * texelsEach),
              shared.joining(branches)));
    }
    return frontier.roots.stream().map(root -> Objects.requireNonNull(done.get(root))).toList();
  }

  private List<NodeRecord> updatePieces(List<Frontier.Node<NodeWalk.Visit<N>>> pieces)
      throws IOException {
    List<NodeWalk.Visit<N>> visits = pieces.stream().map(piece -> piece.item).toList();
    DoubleSummaryStatistics sizes =
        pieces.stream().mapToDouble(piece -> piece.size).summaryStatistics();
    if (pieces.size() <= PIECES_CUT_AT_ONCE || sizes.getMax() <= MOST_NODES_IN_PIECE) {
      return run.workers.collect(
          new Load(pieces.size(), sizes.getAverage() * texelsEach), shared.walking(visits));
    }
    List<NodeRecord> records = new ArrayList<>();
    for (int first = 0; first < visits.size(); first += PIECES_CUT_AT_ONCE) {
      records.addAll(
          update(visits.subList(first, Math.min(visits.size(), first + PIECES_CUT_AT_ONCE))));
    }
    return records;
  }

  private Branch<N> branchOf(
      Frontier.Node<NodeWalk.Visit<N>> node,
      Map<Frontier.Node<?>, NodeRecord> done,
      Map<Frontier.Node<?>, NodeRecord> own) {
    NodeRecord record = done.remove(node);
    return record != null
        ? new Branch<>(null, List.of(), record)
        : new Branch<>(
            node.item,
            node.children.stream().map(child -> branchOf(child, done, own)).toList(),
            own.get(node));
  }

  private static void keep(
      Map<Frontier.Node<?>, NodeRecord> done,
      List<? extends Frontier.Node<?>> nodes,
      List<NodeRecord> records) {
    IntStream.range(0, nodes.size()).forEach(i -> done.put(nodes.get(i), records.get(i)));
  }
}

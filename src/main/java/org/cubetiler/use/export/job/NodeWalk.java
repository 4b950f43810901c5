package org.cubetiler.use.export.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.record.Inventory;
import org.cubetiler.use.export.record.NodeRecord;
import org.cubetiler.use.export.record.RecordPages;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Brings the nodes of a tiled folder up to date, each after its children. It keeps a subtree that
 * no change is near, and makes a node's files again only if something that they depend on differs
 * from its record. An instance serves one thread.
 */
final class NodeWalk<N extends Serializable> {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * What a run knows of the files that it finds. {@link Survey} explains the first three.
   *
   * @param doubted the nodes whose files a stopped run of other pyramids may have replaced
   * @param allOurs whether any file with a tile's name may be replaced, and not only a recorded one
   */
  record Knowledge(
      List<Inventory> changes,
      boolean trusted,
      boolean sameShape,
      Set<String> doubted,
      boolean allOurs)
      implements Serializable {}

  /**
   * A node, with its record from before. That is still right for the whole subtree if the node is
   * {@code kept}.
   */
  record Visit<N extends Serializable>(N node, @Nullable NodeRecord old, boolean kept)
      implements Serializable {}

  final Quadtree<N> tree;
  private final TiledFolder<N> folder;
  private final TileReader tiles;
  private final Knowledge known;
  private final TilesNear<N> changes;
  private final RecordPages pages;
  private TiledFolder.@Nullable Writer<N> writer;

  NodeWalk(ExportRequest request, TiledFolder<N> folder, Knowledge known) {
    this.folder = folder;
    this.tiles = TileReader.forWalk(request.pyramid());
    this.tree = folder.tree(tiles);
    this.known = known;
    this.changes = new TilesNear<>(request, tree, known.changes);
    this.pages = new RecordPages(request);
  }

  List<Visit<N>> visits(List<N> nodes, List<NodeRecord> records) throws IOException {
    List<Visit<N>> visits = new ArrayList<>();
    for (N node : nodes) {
      NodeRecord old = RecordPages.among(records, node.toString());
      visits.add(
          new Visit<>(
              node,
              old,
              known.sameShape
                  && old != null
                  && stillHolds(old, tree.keyOf(node))
                  && !changes.bearOnSubtree(node)));
    }
    return visits;
  }

  private boolean stillHolds(NodeRecord old, String key) {
    return known.trusted && !known.doubted.contains(old.name()) && old.key().equals(key);
  }

  List<Visit<N>> children(Visit<N> visit) throws IOException {
    return visit.kept ? List.of() : visits(tree.children(visit.node), pages.childrenOf(visit.old));
  }

  /** Updates a whole subtree. */
  NodeRecord walk(Visit<N> visit, TileFiles files) throws IOException {
    if (visit.kept) {
      return Objects.requireNonNull(visit.old);
    }
    List<NodeRecord> children = new ArrayList<>();
    for (Visit<N> child : children(visit)) {
      children.add(walk(child, files));
    }
    return join(visit, updateOwn(visit, children, files), children, files);
  }

  /** Updates the files of a node whose children are up to date. Its record has no children yet. */
  NodeRecord updateOwn(Visit<N> visit, List<NodeRecord> children, TileFiles files)
      throws IOException {
    NodeRecord old = visit.old;
    String key = tree.keyOf(visit.node);
    return old != null
            && stillHolds(old, key)
            && summariesOf(pages.childrenOf(old)).equals(summariesOf(children))
            && !changes.bearOnFiles(visit.node)
        ? old.over(List.of())
        : make(visit, key, children, files);
  }

  /** Records a node with its children, and drops the files that it no longer has. */
  NodeRecord join(Visit<N> visit, NodeRecord own, List<NodeRecord> children, TileFiles files)
      throws IOException {
    NodeRecord record =
        pages.store(
            own.over(children), (path, content) -> files.writePage(own.name(), path, content));
    if (visit.old != null) {
      dropOwn(visit.old, record, files);
    }
    dropGone(pages.childrenOf(visit.old), children, files);
    return record;
  }

  private NodeRecord make(Visit<N> visit, String key, List<NodeRecord> children, TileFiles files)
      throws IOException {
    String name = visit.node.toString();
    NodeRecord old = visit.old;
    files.begin(
        name,
        path ->
            known.allOurs
                || known.doubted.contains(name)
                || (old != null && old.paths().contains(path)));
    writer = writer == null ? folder.writer(tiles) : writer;
    JsonNode summary = writer.write(visit.node, parsed(children), files);
    return NodeRecord.of(
        name,
        key,
        List.copyOf(files.paths),
        files.bytes,
        summary.isNull() ? "" : summary.toString());
  }

  private static List<String> summariesOf(List<NodeRecord> records) {
    return records.stream().map(NodeRecord::summary).filter(summary -> !summary.isEmpty()).toList();
  }

  /** The summaries of the records that have one. */
  static List<JsonNode> parsed(List<NodeRecord> records) throws IOException {
    List<JsonNode> summaries = new ArrayList<>();
    for (String text : summariesOf(records)) {
      summaries.add(JSON.readTree(text));
    }
    return summaries;
  }

  private static void dropOwn(NodeRecord old, @Nullable NodeRecord now, TileFiles files)
      throws IOException {
    for (String path : old.paths()) {
      if (now == null || !now.paths().contains(path)) {
        files.drop(old.name(), path);
      }
    }
    if (!old.page().isEmpty() && (now == null || !now.page().equals(old.page()))) {
      files.drop(old.name(), old.page());
    }
  }

  /** Drops the subtrees of those siblings that are no longer there. */
  void dropGone(List<NodeRecord> before, List<NodeRecord> now, TileFiles files) throws IOException {
    for (NodeRecord old : before) {
      if (RecordPages.among(now, old.name()) == null) {
        dropGone(pages.childrenOf(old), List.of(), files);
        dropOwn(old, null, files);
      }
    }
  }
}

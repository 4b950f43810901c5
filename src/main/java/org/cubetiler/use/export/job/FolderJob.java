package org.cubetiler.use.export.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.use.export.request.Export;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Writes a tiled folder from the leaves up. Each piece of the frontier is one walk, which leaves a
 * checkpoint. The nodes above follow a few depths at a time, and the driver writes only the last
 * file.
 *
 * @param texelsEach the time that a node takes, in that of a texel
 */
public record FolderJob<N extends Serializable>(
    ExportRequest request, TiledFolder<N> folder, double texelsEach) implements Serializable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SUMMARY = "summary";

  /** A node above the frontier with its children, or else the result of a node that is written. */
  private record Branch<N extends Serializable>(
      N node, List<Branch<N>> children, @Nullable String result) implements Serializable {}

  public Export.Size run(Workers workers) throws IOException {
    Quadtree<N> tree = folder.tree();
    Frontier<N> frontier = new Frontier<>(tree);
    Checkpoints checkpoints = Checkpoints.begin(request, workers.progress());
    List<N> pieces = frontier.pieces;
    double nodesEach =
        pieces.stream()
            .mapToDouble(piece -> Math.pow(4, Math.max(0, tree.levelsBelow(piece))))
            .average()
            .orElse(1);
    // Results travel as text, which takes a tenth of the memory of a tree of JSON.
    Map<N, String> results = new HashMap<>();
    keep(
        results,
        pieces,
        workers.collect(
            new Load(pieces.size(), nodesEach * texelsEach), () -> walker(pieces, checkpoints)));
    for (List<N> tops : frontier.upperPieces()) {
      List<Branch<N>> branches =
          tops.stream().map(top -> branchOf(top, frontier, results)).toList();
      keep(
          results,
          tops,
          workers.collect(
              new Load(tops.size(), Frontier.NODES_IN_PIECE * texelsEach),
              () -> {
                TiledFolder.Writer<N> writer = folder.writer();
                return i -> write(branches.get(i), writer);
              }));
    }

    JsonNode all =
        after(
            tree.roots().stream().map(results::remove).toList(),
            (roots, files) -> {
              folder.finish(roots, files);
              return NullNode.instance;
            });
    checkpoints.finish();
    return new Export.Size(all.path("files").asDouble(), all.path("bytes").asDouble());
  }

  private Branch<N> branchOf(N node, Frontier<N> frontier, Map<N, String> results) {
    String result = results.remove(node);
    List<N> children = result == null ? frontier.childrenOf(node) : List.of();
    return new Branch<>(
        node, children.stream().map(child -> branchOf(child, frontier, results)).toList(), result);
  }

  private String write(Branch<N> branch, TiledFolder.Writer<N> writer) throws IOException {
    if (branch.result != null) {
      return branch.result;
    }
    List<String> below = new ArrayList<>();
    for (Branch<N> child : branch.children) {
      below.add(write(child, writer));
    }
    return after(below, (children, files) -> writer.write(branch.node, children, files)).toString();
  }

  private void keep(Map<N, String> results, List<N> nodes, List<String> texts) {
    IntStream.range(0, nodes.size()).forEach(i -> results.put(nodes.get(i), texts.get(i)));
  }

  private Workers.Worker<String> walker(List<N> pieces, Checkpoints checkpoints) {
    Quadtree<N> tree = folder.tree();
    TiledFolder.Writer<N> writer = folder.writer();
    return i -> {
      N piece = pieces.get(i);
      JsonNode result = checkpoints.recall(piece.toString()).orElse(null);
      if (result == null) {
        result =
            checkpoints.make(
                piece.toString(),
                () -> after(List.of(), (none, files) -> walk(tree, writer, piece, files)));
      }
      return result.toString();
    };
  }

  private JsonNode walk(Quadtree<N> tree, TiledFolder.Writer<N> writer, N node, TileFiles files)
      throws IOException {
    List<JsonNode> children = new ArrayList<>();
    for (N child : tree.children(node)) {
      children.add(walk(tree, writer, child, files));
    }
    children.removeIf(JsonNode::isNull);
    return writer.write(node, children, files);
  }

  private interface Writing {
    JsonNode run(List<JsonNode> summaries, TileFiles files) throws IOException;
  }

  /**
   * Writes a node after its children's results, waits for its files, and gives its result with the
   * totals.
   */
  private JsonNode after(List<String> results, Writing writing) throws IOException {
    TileFiles files = new TileFiles(request);
    ObjectNode own = JsonNodeFactory.instance.objectNode();
    try (files) {
      List<JsonNode> summaries = new ArrayList<>();
      for (String text : results) {
        JsonNode result = JSON.readTree(text);
        files.count += result.path("files").asLong();
        files.bytes += result.path("bytes").asLong();
        summaries.add(result.path(SUMMARY));
      }
      summaries.removeIf(JsonNode::isNull);
      own.set(SUMMARY, writing.run(summaries, files));
    }
    return own.put("files", files.count).put("bytes", files.bytes);
  }
}

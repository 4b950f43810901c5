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

/**
 * Writes a tiled folder from the leaves up. Each piece of the frontier is one walk, which leaves a
 * checkpoint. The nodes above follow depth by depth, and the driver writes only the last file.
 *
 * @param texelsEach the time that a node takes, in that of a texel
 */
public record FolderJob<N extends Serializable>(
    ExportRequest request, TiledFolder<N> folder, double texelsEach) implements Serializable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SUMMARY = "summary";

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
    for (int depth = frontier.above.size() - 1; depth >= 0; depth--) {
      List<N> nodes = frontier.above.get(depth);
      List<List<String>> below =
          nodes.stream()
              .map(node -> frontier.childrenOf(node).stream().map(results::remove).toList())
              .toList();
      keep(
          results,
          nodes,
          workers.collect(
              new Load(nodes.size(), texelsEach),
              () -> {
                TiledFolder.Writer<N> writer = folder.writer();
                return i ->
                    after(
                            below.get(i),
                            (children, files) -> writer.write(nodes.get(i), children, files))
                        .toString();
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

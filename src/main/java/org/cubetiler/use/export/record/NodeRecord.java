package org.cubetiler.use.export.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a tiled export remembers of one node of its tree.
 *
 * @param name the node's address, as in {@code 5/16/10}
 * @param key what its files depend on apart from texels
 * @param paths its own files, which have {@code ownBytes}
 * @param summary the JSON that its parent needs
 * @param files those of the node and all below it, which have {@code bytes}
 * @param page the path of the file that holds the children, or else empty
 * @param children none if they are on a page
 */
public record NodeRecord(
    String name,
    String key,
    List<String> paths,
    long ownBytes,
    String summary,
    long files,
    long bytes,
    String page,
    List<NodeRecord> children)
    implements Serializable {
  /** The record of a node's own files, without children. */
  public static NodeRecord of(
      String name, String key, List<String> paths, long ownBytes, String summary) {
    return new NodeRecord(
        name, key, paths, ownBytes, summary, paths.size(), ownBytes, "", List.of());
  }

  public NodeRecord over(List<NodeRecord> below) {
    return new NodeRecord(
        name,
        key,
        paths,
        ownBytes,
        summary,
        paths.size() + below.stream().mapToLong(NodeRecord::files).sum(),
        ownBytes + below.stream().mapToLong(NodeRecord::bytes).sum(),
        "",
        below);
  }

  /**
   * The address of a node's parent; empty for a root. It is right for the cube's quadtrees and for
   * a map's.
   */
  public static Optional<String> parentOf(String name) {
    String[] parts = name.split("/", -1);
    int depth = parts.length - 3;
    if (depth < 0 || parts[depth].equals("0")) {
      return Optional.empty();
    }
    return Optional.of(
        (depth == 0 ? "" : parts[0] + "/")
            + (Long.parseLong(parts[depth]) - 1)
            + "/"
            + Long.parseLong(parts[depth + 1]) / 2
            + "/"
            + Long.parseLong(parts[depth + 2]) / 2);
  }

  NodeRecord onPage(String path) {
    return new NodeRecord(name, key, paths, ownBytes, summary, files, bytes, path, List.of());
  }

  /** About the length of its JSON. */
  int size() {
    return 100 + summary.length() + children.stream().mapToInt(NodeRecord::size).sum();
  }

  public static ArrayNode toJson(List<NodeRecord> records) {
    ArrayNode list = JsonNodeFactory.instance.arrayNode();
    for (NodeRecord each : records) {
      ArrayNode json = list.addArray().add(each.name).add(each.key);
      each.paths.forEach(json.addArray()::add);
      json.add(each.ownBytes)
          .add(each.summary)
          .add(each.files)
          .add(each.bytes)
          .add(each.page)
          .add(toJson(each.children));
    }
    return list;
  }

  public static List<NodeRecord> allOf(JsonNode list) {
    List<NodeRecord> records = new ArrayList<>();
    for (JsonNode json : list) {
      List<String> paths = new ArrayList<>();
      json.path(2).forEach(path -> paths.add(path.asText()));
      records.add(
          new NodeRecord(
              json.path(0).asText(),
              json.path(1).asText(),
              paths,
              json.path(3).asLong(),
              json.path(4).asText(),
              json.path(5).asLong(),
              json.path(6).asLong(),
              json.path(7).asText(),
              allOf(json.path(8))));
    }
    return records;
  }
}

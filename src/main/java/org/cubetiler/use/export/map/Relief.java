package org.cubetiler.use.export.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * What a geographic tile knows of its whole area, down to the finest tiles under it.
 *
 * @param least the lowest height, in metres
 * @param cliffs whether a gap lies in or just beside it, or a border there crosses very steep
 *     ground
 */
record Relief(double least, double most, boolean cliffs) {
  /** Joins the summaries of a tile's children. */
  static Relief under(List<JsonNode> children) {
    return children.stream()
        .map(
            child ->
                new Relief(
                    child.path("least").asDouble(),
                    child.path("most").asDouble(),
                    child.path("cliffs").asBoolean()))
        .reduce(
            new Relief(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, false), Relief::plus);
  }

  private Relief plus(Relief other) {
    return new Relief(
        Math.min(least, other.least), Math.max(most, other.most), cliffs || other.cliffs);
  }

  ObjectNode toJson() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("least", least)
        .put("most", most)
        .put("cliffs", cliffs);
  }
}

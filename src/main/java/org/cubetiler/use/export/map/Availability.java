package org.cubetiler.use.export.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which tiles there are at and under a tile, as rectangles. */
final class Availability {

  private record Range(int zoom, int startX, int startY, int endX, int endY) {
    /** The two as one, if they are. */
    @Nullable Range joined(Range next) {
      boolean beside = startY == next.startY && endY == next.endY && endX + 1 == next.startX;
      boolean above = startX == next.startX && endX == next.endX && endY + 1 == next.startY;
      return zoom == next.zoom && (beside || above)
          ? new Range(zoom, startX, startY, next.endX, next.endY)
          : null;
    }
  }

  private List<Range> ranges = new ArrayList<>();

  /** Joins the summaries of some tiles. */
  Availability(List<JsonNode> summaries) {
    for (JsonNode summary : summaries) {
      summary.forEach(
          json ->
              ranges.add(
                  new Range(
                      json.get(0).asInt(),
                      json.get(1).asInt(),
                      json.get(2).asInt(),
                      json.get(3).asInt(),
                      json.get(4).asInt())));
    }
    join(Comparator.comparingInt(Range::startY).thenComparingInt(Range::startX));
    join(Comparator.comparingInt(Range::startX).thenComparingInt(Range::startY));
  }

  private void join(Comparator<Range> order) {
    ranges.sort(Comparator.comparingInt(Range::zoom).thenComparing(order));
    List<Range> joined = new ArrayList<>();
    for (Range range : ranges) {
      Range both = joined.isEmpty() ? null : joined.get(joined.size() - 1).joined(range);
      if (both == null) {
        joined.add(range);
      } else {
        joined.set(joined.size() - 1, both);
      }
    }
    ranges = joined;
  }

  /**
   * A list of rectangles for each zoom from {@code first} to {@code last}, as far as there are any.
   */
  ArrayNode toJson(int first, int last) {
    ArrayNode zooms = JsonNodeFactory.instance.arrayNode();
    for (Range range : ranges) {
      if (range.zoom >= first && range.zoom <= last) {
        zooms
            .withArray("/" + (range.zoom - first))
            .addObject()
            .put("startX", range.startX)
            .put("startY", range.startY)
            .put("endX", range.endX)
            .put("endY", range.endY);
      }
    }
    return zooms;
  }

  /**
   * What a tile's parent needs, given that this is of the tile's children: the tile, and these down
   * to a zoom.
   */
  JsonNode summaryWith(MapTile tile, int last) {
    ArrayNode summary = JsonNodeFactory.instance.arrayNode();
    Stream.concat(
            Stream.of(new Range(tile.zoom(), tile.x(), tile.y(), tile.x(), tile.y())),
            ranges.stream().filter(range -> range.zoom <= last))
        .forEach(
            range ->
                summary
                    .addArray()
                    .add(range.zoom)
                    .add(range.startX)
                    .add(range.startY)
                    .add(range.endX)
                    .add(range.endY));
    return summary;
  }
}

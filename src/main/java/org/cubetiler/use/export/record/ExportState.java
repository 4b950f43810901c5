package org.cubetiler.use.export.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * The record that says what an output holds. Each of its first four texts is a digest, which a run
 * compares with its own.
 *
 * @param options if they are equal, the output is the run's own
 * @param version of the pyramids and the release: if it is equal too, there is nothing to do. It is
 *     empty while a run is under way.
 * @param basis of what all tiles depend on: if it is equal, only those near a change are made again
 * @param shape of what decides which tiles there are: if it differs, the whole tree is walked
 * @param inventories one for each pyramid that was read
 * @param lengths the bytes of the files that belong to no node, by their paths
 */
public record ExportState(
    String options,
    String version,
    String basis,
    String shape,
    List<Inventory> inventories,
    List<NodeRecord> roots,
    SortedMap<String, Long> lengths) {
  private static final String NAME = "export.json";
  private static final int FORMAT = 1;

  public static final ExportState NONE = of(new TreeMap<>());

  /** The state of an export that cannot be updated in part. */
  public static ExportState of(SortedMap<String, Long> lengths) {
    return new ExportState("", "", "", "", List.of(), List.of(), lengths);
  }

  public ExportState stamped(String ofOptions, String ofVersion) {
    return new ExportState(ofOptions, ofVersion, basis, shape, inventories, roots, lengths);
  }

  /** A state that still owns these files, but makes the next run compute every tile again. */
  public ExportState distrusted() {
    return new ExportState(options, version, "", "", List.of(), roots, lengths);
  }

  public boolean isThere() {
    return !options.isEmpty();
  }

  public static String locationOf(ExportRequest request) {
    return Locations.child(request.records(), NAME);
  }

  /** {@link #NONE} also for a record that is damaged, or of a later release. */
  public static ExportState read(ExportRequest request) throws IOException {
    String text = request.storage().snapshot(locationOf(request)).map(Snapshot::text).orElse("");
    try {
      JsonNode json = new ObjectMapper().readTree(text);
      if (json.path("cubetilerExport").asInt() != FORMAT) {
        return NONE;
      }
      List<Inventory> inventories = new ArrayList<>();
      for (JsonNode inventory : json.path("inventories")) {
        inventories.add(Inventory.of(inventory));
      }
      SortedMap<String, Long> lengths = new TreeMap<>();
      json.path("lengths")
          .properties()
          .forEach(file -> lengths.put(file.getKey(), file.getValue().asLong()));
      return new ExportState(
          json.path("options").asText(),
          json.path("version").asText(),
          json.path("basis").asText(),
          json.path("shape").asText(),
          inventories,
          NodeRecord.allOf(json.path("roots")),
          lengths);
    } catch (IOException | BufferUnderflowException damaged) {
      return NONE;
    }
  }

  public void write(ExportRequest request) throws IOException {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("cubetilerExport", FORMAT);
    json.put("options", options).put("version", version).put("basis", basis).put("shape", shape);
    lengths.forEach(json.putObject("lengths")::put);
    json.set("roots", NodeRecord.toJson(roots));
    json.putArray("inventories").addAll(inventories.stream().map(Inventory::toJson).toList());
    request.storage().write(locationOf(request), json.toString().getBytes(StandardCharsets.UTF_8));
  }
}

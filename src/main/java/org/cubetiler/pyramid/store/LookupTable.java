package org.cubetiler.pyramid.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.geometry.cube.TileAddress;

/**
 * Small JSON pages that say where each tile is, and whether it is a leaf. A page has 32 × 32 places
 * of one level and face, and the ring around them, so it also answers for each tile's neighbours.
 */
public final class LookupTable {
  /** With fewer tiles, the whole index is no larger than a page. */
  public static final int MIN_TILES = 1500;

  private static final int SIDE = 32;

  /** A tile's entry on a page. */
  public record Entry(
      TileAddress tile, String path, long offset, long length, long crc32c, boolean leaf)
      implements StoredTile, Serializable {
    public static Entry of(StoredTile row) {
      return new Entry(
          row.tile(), row.path(), row.offset(), row.length(), row.crc32c(), row.leaf());
    }
  }

  private LookupTable() {}

  /** The name of the page that a tile is on. */
  public static String pageOf(TileAddress tile) {
    return tile.face().label() + "-" + tile.level() + "-" + tile.x() / SIDE + "-" + tile.y() / SIDE;
  }

  /** The pages that have a tile: its own first, and then those in whose ring it lies. */
  public static List<String> pagesWith(TileAddress tile) {
    int last = Math.min(SIDE, 1 << tile.level()) - 1;
    boolean inside =
        IntStream.of(tile.x() % SIDE, tile.y() % SIDE).allMatch(place -> place > 0 && place < last);
    return inside
        ? List.of(pageOf(tile))
        : Stream.concat(Stream.of(tile), tile.neighbours().stream())
            .map(LookupTable::pageOf)
            .distinct()
            .toList();
  }

  /** A page is written only if it has a tile of its own. */
  public static boolean isWritten(String page, Collection<Entry> entries) {
    return entries.stream().anyMatch(entry -> pageOf(entry.tile).equals(page));
  }

  public static byte[] encode(Collection<Entry> entries) {
    SortedMap<String, Entry> byAddress = new TreeMap<>();
    entries.forEach(entry -> byAddress.put(entry.tile.toString(), entry));
    Map<String, Integer> files = new LinkedHashMap<>();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode paths = json.putArray("files");
    ObjectNode tiles = json.putObject("tiles");
    byAddress.forEach(
        (address, entry) ->
            tiles
                .putArray(address)
                .add(files.computeIfAbsent(entry.path, path -> files.size()))
                .add(entry.offset)
                .add(entry.length)
                .add(entry.crc32c)
                .add(entry.leaf));
    files.keySet().forEach(paths::add);
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }

  /** Empty if there is no such page. */
  static Optional<Map<TileAddress, StoredTile>> read(
      PyramidFolder folder, String table, String page) throws IOException {
    String location = folder.locate(PyramidPaths.page(table, page));
    Optional<JsonNode> found = parse(folder, location);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    JsonNode json = found.get();
    Map<TileAddress, StoredTile> entries = new HashMap<>();
    for (Map.Entry<String, JsonNode> each : json.path("tiles").properties()) {
      JsonNode values = each.getValue();
      JsonNode path = json.path("files").path(values.path(0).asInt(-1));
      if (!each.getKey().matches(TileAddress.PATTERN)
          || !path.isTextual()
          || !values.path(4).isBoolean()) {
        throw damaged(location);
      }
      TileAddress tile = TileAddress.parse(each.getKey());
      entries.put(
          tile,
          new Entry(
              tile,
              path.asText(),
              values.get(1).asLong(),
              values.get(2).asLong(),
              values.get(3).asLong(),
              values.get(4).asBoolean()));
    }
    if (entries.isEmpty()) {
      throw damaged(location);
    }
    return Optional.of(entries);
  }

  /** The file that names all pages, by which one that is lost is told from one without tiles. */
  public static byte[] encodeNames(Collection<String> pages) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    pages.stream().sorted().forEach(json::add);
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }

  static Set<String> readNames(PyramidFolder folder, String path) throws IOException {
    String location = folder.locate(path);
    JsonNode json =
        parse(folder, location)
            .orElseThrow(() -> new BadInputException("no such file").in(location));
    if (json.isEmpty() || !json.isArray()) {
      throw damaged(location);
    }
    Set<String> names = new HashSet<>();
    json.forEach(name -> names.add(name.asText()));
    return names;
  }

  private static Optional<JsonNode> parse(PyramidFolder folder, String location)
      throws IOException {
    Optional<Snapshot> file = folder.storage().fetch(location);
    try {
      return file.isEmpty()
          ? Optional.empty()
          : Optional.of(new ObjectMapper().readTree(file.get().text()));
    } catch (JsonProcessingException e) {
      throw damaged(location);
    }
  }

  private static BadInputException damaged(String location) {
    return new BadInputException(
            "is a damaged file of the lookup table; run the build with --repair")
        .in(location);
  }
}

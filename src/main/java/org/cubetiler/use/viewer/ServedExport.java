package org.cubetiler.use.viewer;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cubetiler.base.codec.tile.PmTilesReader;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;

/**
 * An export that a browser's library loads: a folder, or one archive.
 *
 * @param entry the name of the file that a client begins at
 * @param json that file, or an archive's metadata
 */
public record ServedExport(Storage storage, String folder, String entry, JsonNode json) {
  static final String TILE_JSON = "tiles.json";

  /** Each first file, with a key that tells it from a file of the user's own with that name. */
  private static final SortedMap<String, String> ENTRIES =
      new TreeMap<>(
          Map.of(
              "tileset.json",
              "root",
              "layer.json",
              "available",
              TILE_JSON,
              "tilejson",
              "config.json",
              "multiRes"));

  /** Takes the folder, its first file, or the archive. Empty for anything else. */
  public static Optional<ServedExport> find(Storage storage, String location) throws IOException {
    String name = Locations.name(location);
    if (name.toLowerCase(Locale.ROOT).endsWith(".pmtiles")
        && storage.find(location).filter(FileInfo::folder).isEmpty()) {
      try (OpenFile archive = storage.open(storage.file(location))) {
        return Optional.of(
            new ServedExport(
                storage,
                Locations.parent(location),
                name,
                parse(new PmTilesReader(archive).metadata())));
      } catch (BadInputException e) {
        throw e.in(location);
      }
    }
    String folder = ENTRIES.containsKey(name) ? Locations.parent(location) : location;
    for (String entry : ENTRIES.containsKey(name) ? Set.of(name) : ENTRIES.keySet()) {
      Optional<Snapshot> file = storage.snapshot(Locations.child(folder, entry));
      try {
        JsonNode json = parse(file.map(Snapshot::text).orElse(""));
        if (json.has(ENTRIES.get(entry))) {
          return Optional.of(new ServedExport(storage, folder, entry, json));
        }
      } catch (BadInputException e) {
        throw e.in(Locations.child(folder, entry));
      }
    }
    return Optional.empty();
  }

  private static JsonNode parse(String text) {
    try {
      return new ObjectMapper().readTree(text);
    } catch (JsonProcessingException e) {
      throw new BadInputException("has no valid JSON");
    }
  }

  boolean isArchive() {
    return !ENTRIES.containsKey(entry);
  }

  boolean isTerrain() {
    return json.has("encoding");
  }

  /** The client that it is for, which is also the name of its page. */
  public String client() {
    return switch (entry) {
      case "tileset.json", "layer.json" -> "cesium";
      case "config.json" -> "pannellum";
      default -> "maplibre";
    };
  }
}

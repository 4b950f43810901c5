package org.cubetiler.pyramid.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;

/**
 * A JSON file for each face of a packed pyramid, from each archive's root, as level/x/y, to its
 * path. With it a client that reads no Parquet finds a tile: in the archive of its nearest
 * ancestor.
 */
public final class ArchiveCatalog {
  private static final int MAX_BYTES = 1 << 30;

  private ArchiveCatalog() {}

  public static void write(PyramidFolder folder, String catalog, Map<TileAddress, String> archives)
      throws IOException {
    for (Face face : Face.values()) {
      folder.write(
          PyramidPaths.catalog(catalog, face),
          new ObjectMapper().writeValueAsBytes(entries(archives, face)));
    }
  }

  /** What a face's file holds of these archives. */
  public static SortedMap<String, String> entries(Map<TileAddress, String> archives, Face face) {
    SortedMap<String, String> entries = new TreeMap<>();
    archives.forEach(
        (root, path) -> {
          if (root.face() == face) {
            entries.put(keyOf(root), path);
          }
        });
    return entries;
  }

  private static String keyOf(TileAddress root) {
    return root.level() + "/" + root.x() + "/" + root.y();
  }

  /** One face's archives, by the key of their roots. */
  public static Map<String, String> read(PyramidFolder folder, String catalog, Face face)
      throws IOException {
    FileInfo file = folder.storage().file(folder.locate(PyramidPaths.catalog(catalog, face)));
    try {
      Map<String, String> archives = new HashMap<>();
      new ObjectMapper()
          .readTree(folder.storage().read(file, MAX_BYTES))
          .properties()
          .forEach(entry -> archives.put(entry.getKey(), entry.getValue().asText()));
      return archives;
    } catch (JsonProcessingException e) {
      throw new BadInputException("is not valid JSON").in(file.location());
    }
  }
}

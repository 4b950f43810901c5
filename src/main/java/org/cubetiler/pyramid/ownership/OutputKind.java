package org.cubetiler.pyramid.ownership;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.files.ForeignFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.cubetiler.pyramid.store.PyramidPaths;

/**
 * The folders of many files that cubetiler writes. A file counts as ours only if it has one of a
 * kind's names, and its folder shows that we wrote it: by a first file of ours, or by the records
 * of a run that has not written that yet.
 */
public enum OutputKind {
  PYRAMID(PyramidPaths.MANIFEST, PyramidPaths.NAMES),
  INGESTED(IngestedSource.MANIFEST, IngestedSource.NAMES),
  TILES_3D(
      "tileset.json",
      "meshes/" + TileAddress.PATTERN + "\\.glb|tilesets/[pn][xyz](-\\d+){3}\\.json"),
  QUANTIZED_MESH("layer.json", "\\d+/\\d+/\\d+\\.terrain"),
  XYZ("tiles.json", "\\d+/\\d+/\\d+\\.(png|jpg|webp)"),
  PANNELLUM("config.json", "\\d+/[rludfb]\\d+_\\d+\\.(png|jpg|webp)");

  /** The file that readers begin at, and that is written last. */
  public final String firstFile;

  private final Pattern atEnd;

  OutputKind(String firstFile, String names) {
    this.firstFile = firstFile;
    this.atEnd =
        Pattern.compile(
            "/(" + Pattern.quote(firstFile) + "|" + names + ")" + Storage.MAYBE_PARTIAL + "$");
  }

  /** The folder in which a location would be a file of this kind, going by its name alone. */
  public Optional<String> folderOf(String location) {
    Matcher name = atEnd.matcher(location);
    return name.find() ? Optional.of(location.substring(0, name.start())) : Optional.empty();
  }

  /** Whether a location has the name of one of this kind's files in a folder. */
  public boolean names(String folder, String location) {
    return folderOf(location).equals(Optional.of(folder));
  }

  /** Whether a folder holds an output of this kind, finished or not. */
  public boolean isIn(Storage storage, String folder) throws IOException {
    return hasFirstFile(storage, folder)
        || switch (this) {
          case PYRAMID -> storage.find(Locations.child(folder, PyramidPaths.STATE)).isPresent();
          // The random name of its folder of copies is proof enough.
          case INGESTED -> true;
          case TILES_3D, QUANTIZED_MESH, XYZ, PANNELLUM ->
              StoppedExport.in(storage, folder).isPresent();
        };
  }

  /** Refuses a folder in which writing this kind could replace a file that is not ours. */
  public void requireReplaceable(Storage storage, String folder) throws IOException {
    if (!hasFirstFile(storage, folder)) {
      ForeignFiles.requireReplaceable(
          storage, Locations.child(folder, firstFile), "--output", head -> false);
      if (!isIn(storage, folder)) {
        storage.list(
            Scope.under(folder),
            file -> {
              if (names(folder, file.location()) && file.length() > 0) {
                throw ForeignFiles.refusal(file.location(), "--output");
              }
            });
      }
    }
  }

  /** Whether a folder's first file is ours. Users may have edited it, as to put in an address. */
  public boolean hasFirstFile(Storage storage, String folder) throws IOException {
    JsonNode json;
    try {
      json =
          new ObjectMapper()
              .readTree(
                  storage
                      .snapshot(Locations.child(folder, firstFile))
                      .map(Snapshot::text)
                      .orElse(""));
    } catch (JsonProcessingException notOurs) {
      return false;
    }
    return switch (this) {
      case PYRAMID -> json.has("formatVersion");
      case INGESTED -> json.has(IngestedSource.MARK);
      case TILES_3D ->
          json.at("/root/children/0/content/uri")
              .asText()
              .matches("(.*/)?tilesets/[pn][xyz]-0-0-0\\.json");
      case QUANTIZED_MESH ->
          json.path("format").asText().equals("quantized-mesh-1.0") && json.has("radii");
      case XYZ ->
          json.path("tilejson").asText().equals("3.0.0")
              && json.path("tileSize").asInt() == 512
              && json.has("attribution")
              && json.has("scheme");
      case PANNELLUM -> json.at("/multiRes/fallbackPath").asText().equals("/1/%s0_0");
    };
  }
}

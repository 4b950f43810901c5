package org.cubetiler.use.viewer;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cubetiler.base.codec.tile.PmTiles;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.text.Numbers;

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
                storage, Locations.parent(location), name, parse(PmTiles.metadata(archive))));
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

  /** The JavaScript that loads it from a server's address. */
  public String snippet(String server) {
    String url = server + URLEncoder.encode(entry, StandardCharsets.UTF_8).replace("+", "%20");
    return switch (entry) {
      case "tileset.json" ->
          """
          // CesiumJS
          %sconst viewer = new Cesium.Viewer("map", { globe: false });
          viewer.scene.primitives.add(await Cesium.Cesium3DTileset.fromUrl("%s"));
          """
              .formatted(ellipsoid(json.at("/extensions/3DTILES_ellipsoid/radii")), url);
      case "layer.json" ->
          """
          // CesiumJS
          %sconst terrainProvider = await Cesium.CesiumTerrainProvider.fromUrl("%s", { requestVertexNormals: true });
          const viewer = new Cesium.Viewer("map", { terrainProvider, baseLayer: false, baseLayerPicker: false });
          """
              .formatted(ellipsoid(json.path("radii")), server);
      case "config.json" ->
          """
          // Pannellum
          const config = await (await fetch("%s")).json();
          pannellum.viewer("map", { ...config, basePath: "%s" });
          """
              .formatted(url, server.replaceFirst("/$", ""));
      default -> mapLibre(url);
    };
  }

  private static String ellipsoid(JsonNode radii) {
    double equatorial = radii.path(0).asDouble(Body.EARTH.equatorialRadius());
    return equatorial == Body.EARTH.equatorialRadius()
        ? ""
        : "Cesium.Ellipsoid.default = new Cesium.Ellipsoid(%1$s, %1$s, %2$s);\n"
            .formatted(Numbers.exact(equatorial), Numbers.exact(radii.path(2).asDouble()));
  }

  private String mapLibre(String url) {
    // Only a status of 404 makes MapLibre use the tile above one that an archive lacks.
    String protocol =
        """
        const archives = new pmtiles.Protocol({ metadata: true });
        maplibregl.addProtocol("pmtiles", async (request, abort) => {
          const tile = await archives.tilev4(request, abort);
          return tile.data ? tile : Promise.reject(Object.assign(new Error("no tile"), { status: 404 }));
        });
        """;
    String layers =
        isTerrain()
            ? """
            map.addSource("planet", { type: "raster-dem", url: "%s", encoding: "%s", tileSize: 512 });
            map.setTerrain({ source: "planet" });
            """
            : """
            map.addSource("planet", { type: "raster", url: "%s", tileSize: 512 });
            map.addLayer({ id: "planet", type: "raster", source: "planet" });
            """;
    return "// MapLibre, once the map has loaded\n"
        + (isArchive() ? protocol : "")
        + layers.formatted(
            (isArchive() ? "pmtiles://" : "") + url,
            json.path("encoding").asText().equals("mapbox") ? "mapbox" : "terrarium");
  }
}

package org.cubetiler.use.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;

/** A job with exports, whose layers are added, changed, moved and removed by a seed. */
final class ChangingPlanet {
  /** Each export's output, and its other keys. */
  static final Map<String, String> EXPORTS =
      new TreeMap<>(
          Map.of(
              "terrain", "as: quantized-mesh",
              "tileset", "as: 3d-tiles, max-error: auto",
              "map", "as: xyz",
              "map.pmtiles", "as: xyz"));

  private static final List<LonLat> PLACES =
      List.of(Sites.CORNER, Sites.DATELINE, new LonLat(10, 47), new LonLat(-60, 82));
  private static final int SIDE = 48;

  /** A mosaic of three by two files, each in its own version. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Site(String name, LonLat corner, double step, int[] versions) {}

  private final Path folder;
  private final Random random;
  private final List<Site> sites = new ArrayList<>();
  private final String settings;
  private final boolean base;
  private final LonLat home;
  private int made;

  ChangingPlanet(Path folder, int seed) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.random = new Random(31L * seed * seed + seed);
    this.base = seed % 3 != 0;
    this.home = PLACES.get(seed % PLACES.size());
    this.settings =
        "body: earth\nsolid-angles: tiles\ntile-size: "
            + (seed % 2 == 0 ? 128 : 32)
            + "\nmethod: "
            + List.of("algebraic", "qsc", "standard").get(random.nextInt(3))
            + "\nlayout: "
            + (random.nextBoolean() ? "files" : "packed")
            + "\n";
    TestTiff.globe(
            256, DataType.FLOAT32, (lon, lat) -> 30 * lat + 900 * Math.sin(Math.toRadians(3 * lon)))
        .write(folder.resolve("base.tif"));
    add();
    add();
  }

  /** Every four steps have each kind of change. */
  void change(int step) throws IOException {
    int chosen = random.nextInt(sites.size());
    Site site = sites.get(chosen);
    switch (step % 4) {
      case 0 -> {
        int file = random.nextInt(site.versions.length);
        site.versions[file]++;
        write(site, file);
      }
      case 1 -> add();
      case 2 ->
          sites.set(chosen, written(new Site(site.name, somewhere(), site.step, site.versions)));
      default -> sites.remove(chosen);
    }
  }

  private LonLat somewhere() {
    return new LonLat(home.lon() + random.nextDouble(-9, 5), home.lat() + random.nextDouble(-4, 6));
  }

  private void add() throws IOException {
    sites.add(
        written(
            new Site(
                "site" + made++, somewhere(), Math.scalb(0.01, random.nextInt(4)), new int[6])));
  }

  private Site written(Site site) throws IOException {
    for (int file = 0; file < site.versions.length; file++) {
      write(site, file);
    }
    return site;
  }

  /** A version differs from the one before in a few pixels, and has its void elsewhere. */
  private void write(Site site, int file) throws IOException {
    int version = site.versions[file];
    int row = file / 3;
    new TestTiff(
            SIDE,
            SIDE,
            DataType.FLOAT32,
            1,
            (x, y, band) ->
                x / 8 == version % 6 && y / 8 == file
                    ? Double.NaN
                    : Sites.heightAt(9 * x + 99 * file, 9 * y))
        .nodata("nan")
        .at(
            site.corner.lon() + file % 3 * SIDE * site.step,
            site.corner.lat() - row * SIDE * site.step,
            site.step,
            site.step)
        .write(Files.createDirectories(folder.resolve(site.name)).resolve(file + ".tif"));
  }

  Path pyramid() {
    return folder.resolve("pyramid");
  }

  /** Writes the job, with its exports in a folder, or with none for an empty text. */
  Path job(String exportsIn) throws IOException {
    StringBuilder job = new StringBuilder(settings + "output: " + pyramid() + "\nlayers:\n");
    job.append(base ? "- {inputs: base.tif, credit: Base}\n" : "");
    sites.forEach(
        site -> job.append("- {inputs: %1$s, credit: Survey %1$s}\n".formatted(site.name)));
    if (!exportsIn.isEmpty()) {
      job.append("exports:\n");
      EXPORTS.forEach(
          (name, keys) ->
              job.append("- {" + keys + ", output: '" + exportsIn + "/" + name + "'}\n"));
    }
    return Files.writeString(folder.resolve("job.yaml"), job);
  }

  /** What fresh exports of the pyramid hold, by their paths in a folder. */
  Map<String, String> freshExports() throws IOException {
    Path fresh = Files.createTempDirectory(folder, "fresh");
    Cli.succeed("build --job", job(fresh.toString()));
    return Exported.contents(fresh);
  }

  /** The time of the last change of each file in a folder. */
  static Map<String, FileTime> timesIn(Path folder) throws IOException {
    Map<String, FileTime> times = new TreeMap<>();
    for (String path : Built.contents(folder).keySet()) {
      times.put(path, Files.getLastModifiedTime(folder.resolve(path)));
    }
    return times;
  }

  /**
   * Runs the job, and holds its exports, which lie in {@code www}, against fresh ones, and its
   * report against what has changed.
   */
  void assertUpdates(Path www, String location, String options, Set<String> usersFiles)
      throws IOException {
    Map<String, String> before = Exported.contents(www);
    Map<String, FileTime> times = timesIn(www);
    Path report = folder.resolve("report.json");
    Cli.succeed("build --job", job(location), "--report", report, options);

    Map<String, String> after = Exported.contents(www);
    Map<String, String> wanted = freshExports();
    usersFiles.forEach(path -> wanted.put(path, before.get(path)));
    assertThat(after).isEqualTo(wanted);
    Set<String> written = new TreeSet<>();
    Set<String> removed = new TreeSet<>();
    for (JsonNode export : new ObjectMapper().readTree(report.toFile()).get("exports")) {
      String name = Locations.name(export.get("output").asText());
      String start = name.endsWith(".pmtiles") ? "" : name + "/";
      export.get("written").forEach(path -> written.add(start + path.asText()));
      export.get("removed").forEach(path -> removed.add(start + path.asText()));
    }
    assertThat(removed)
        .containsExactlyElementsOf(
            before.keySet().stream().filter(path -> !after.containsKey(path)).toList());
    Map<String, FileTime> later = timesIn(www);
    for (String path : after.keySet()) {
      boolean differs = !after.get(path).equals(before.get(path));
      assertThat(written.contains(path)).as(path + " is reported").isEqualTo(differs);
      assertThat(differs || later.get(path).equals(times.get(path)))
          .as(path + " is not rewritten")
          .isTrue();
    }
  }
}

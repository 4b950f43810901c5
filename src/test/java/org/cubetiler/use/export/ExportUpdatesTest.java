package org.cubetiler.use.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.ModelStore;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.tiling.output.Lease;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Exports that follow their pyramid. */
@Tag("interop")
class ExportUpdatesTest {
  @TempDir Path scratch;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 1))
        .map(seed -> seed + Integer.getInteger("firstSeed", 0));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void afterAnyChangeOfTheLayersEachFormEqualsAFreshOne(int seed) throws IOException {
    ChangingPlanet planet = new ChangingPlanet(scratch.resolve("planet"), seed);
    Path www = scratch.resolve("www");
    Cli.succeed("build --job", planet.job(www.toString()));
    Set<String> mine =
        Set.of(
            "map/index.html",
            "map/25/0/0.png",
            "terrain/0/notes.txt",
            "tileset/meshes/px/20/0/0.glb");
    for (String path : mine) {
      Files.createDirectories(www.resolve(path).getParent());
      Files.writeString(www.resolve(path), "mine");
    }
    for (int step = 0; step < 4; step++) {
      planet.change(step);
      planet.assertUpdates(www, www.toString(), "", mine);
    }
    assertThat(Cli.succeed("build --job", planet.job(www.toString())).out().lines())
        .hasSize(5)
        .allMatch(line -> line.contains("is up to date"));
  }

  private Path strip(int version) throws IOException {
    Path files = Files.createDirectories(scratch.resolve("files"));
    for (int file = version > 0 ? 11 : 0; file < 12; file++) {
      new TestTiff(128, 128, DataType.FLOAT32, 1, (x, y, band) -> Sites.heightAt(x + version, y))
          .at(file * 1.28, 1, 0.01, 0.01)
          .write(files.resolve(file + ".tif"));
    }
    Cli.succeed(
        "build",
        files,
        "--tile-size 128 --body earth --solid-angles tiles --output",
        scratch.resolve("pyramid"));
    return scratch.resolve("pyramid");
  }

  @ParameterizedTest
  @CsvSource({
    "quantized-mesh,out",
    "3d-tiles --max-error auto --imagery,out",
    "xyz,out",
    "xyz,out.pmtiles"
  })
  void anUpdateReadsNoTileFarFromTheChange(String form, String output) throws IOException {
    Path pyramid = strip(0);
    String imagery =
        form.endsWith("imagery")
            ? Cli.build(Panorama.write(scratch), scratch, "--tile-size 16 --max-level 0")
                .folder
                .toString()
            : "";
    String export =
        "export gs://store"
            + pyramid
            + " --conf fs.gs.impl="
            + ModelStore.class.getName()
            + " --as "
            + form
            + " "
            + imagery
            + " --output "
            + scratch.resolve(output);
    Cli.succeed(export);
    Built built = new Built(strip(1));
    Set<String> read = ConcurrentHashMap.newKeySet();
    ModelStore.beforeOpen = read::add;
    try {
      assertThat(Cli.succeed(export).out()).startsWith("Updated");
    } finally {
      ModelStore.beforeOpen = path -> {};
    }
    int level = built.settings.maxLevel();
    DoubleFunction<String> leafAt =
        lon ->
            "gs://store"
                + built.path(
                    built
                        .settings
                        .grid()
                        .tileOf(level, built.settings.grid().texelAt(new LonLat(lon, 0.5), level)));
    assertThat(read).contains(leafAt.apply(15)).doesNotContain(leafAt.apply(2), leafAt.apply(4));
  }

  /** A copy of the output after each change of the store is what a kill would leave. */
  @Test
  void afterAKillAtAnyPointTheNextRunEndsRightWhateverThePyramidHasBecome() throws IOException {
    ChangingPlanet planet = new ChangingPlanet(scratch.resolve("planet"), 6);
    List<Path> pyramids = new ArrayList<>();
    for (int step : new int[] {0, 2, 2}) {
      planet.change(step);
      Cli.succeed("build --job", planet.job(""));
      pyramids.add(copyOf(planet.pyramid()));
    }
    Path out = scratch.resolve("store/out");
    String export =
        " --as quantized-mesh --no-gzip --conf fs.gs.impl="
            + ModelStore.class.getName()
            + " --output ";
    List<Map<String, String>> fresh = new ArrayList<>();
    for (Path pyramid : pyramids) {
      Path own = Files.createTempDirectory(scratch, "fresh").resolve("out");
      Cli.succeed("export", pyramid, export, own);
      fresh.add(Exported.contents(own));
    }
    List<Path> killed = new ArrayList<>();
    ModelStore.afterChange =
        () -> {
          synchronized (killed) {
            killed.add(copyOf(out));
          }
        };
    try {
      Cli.succeed("export", pyramids.get(0), export, "gs://store" + out);
      Cli.succeed("export", pyramids.get(1), export, "gs://store" + out);
    } finally {
      ModelStore.afterChange = () -> {};
    }
    int stride = Integer.getInteger("killStride", 23);
    assertThat(killed).hasSizeGreaterThan(200);
    for (int i = 0; i < killed.size(); i += stride) {
      Path left = killed.get(i);
      Files.deleteIfExists(left.resolve(".cubetiler/quantized-mesh/lease.json"));
      Cli.succeed("export", pyramids.get(i % 3), export, left);
      assertThat(Exported.contents(left)).as("kill " + i).isEqualTo(fresh.get(i % 3));
    }
  }

  private Path copyOf(Path folder) {
    try {
      Path copy = Files.createTempDirectory(scratch, "copy").resolve(folder.getFileName());
      copy(folder.toFile(), copy);
      return copy;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Files are replaced and never changed, so a link is a copy. One that another thread has just
   * removed is left out.
   */
  private static void copy(File from, Path to) throws IOException {
    Files.createDirectories(to);
    for (File child : Objects.requireNonNullElse(from.listFiles(), new File[0])) {
      try {
        if (child.isDirectory()) {
          copy(child, to.resolve(child.getName()));
        } else {
          Files.createLink(to.resolve(child.getName()), child.toPath());
        }
      } catch (NoSuchFileException removed) {
        assertThat(removed.getFile()).isNotEmpty();
      }
    }
  }

  /** The release left the same files, but no records. */
  @ParameterizedTest
  @CsvSource({
    "quantized-mesh,9/0/0.terrain",
    "3d-tiles --level 3,meshes/nz/1/0/0.glb",
    "xyz,9/0/0.png"
  })
  void anExportWithoutRecordsNeedsOverwriteOnceAndLosesItsStaleTiles(String form, String stale)
      throws IOException {
    Built built = new Built(strip(0));
    Path old = Exported.of(built, form);
    FileUtils.deleteDirectory(old.resolve(".cubetiler").toFile());
    Map<String, FileTime> times = ChangingPlanet.timesIn(old);
    for (String path : List.of(stale, "notes.txt")) {
      Files.createDirectories(old.resolve(path).getParent());
      Files.writeString(old.resolve(path), "old");
    }
    String export = "export " + built.folder + " --as " + form + " --output " + old;

    Cli.run(export).assertRefused("already there", "--overwrite");
    assertThat(Cli.succeed(export, "--overwrite").out()).contains("Wrote 0 and removed 1");

    assertThat(ChangingPlanet.timesIn(old))
        .containsAllEntriesOf(times)
        .containsKey("notes.txt")
        .doesNotContainKey(stale);
    assertThat(Cli.succeed(export).out()).contains("up to date");
  }

  @Test
  void anOutputThatWasEmptiedButForItsRecordsIsWrittenAgain() throws IOException {
    Built built = new Built(strip(0));
    Path map = Exported.of(built, "xyz");
    Map<String, String> whole = Exported.contents(map);
    for (String path : whole.keySet()) {
      Files.delete(map.resolve(path));
    }
    Cli.succeed("export", built.folder, "--as xyz --output", map);
    assertThat(Exported.contents(map)).isEqualTo(whole);
  }

  @Test
  void otherOptionsNeedOverwriteWhichRemovesTheOldTilesButNotAnotherFormsOnes() throws IOException {
    Built built = new Built(strip(0));
    Path site = Exported.of(built, "quantized-mesh");
    Map<String, String> both = Exported.contents(site);
    both.putAll(Exported.contents(Exported.of(built, "xyz --format terrarium-webp --level 0")));
    String export = "export " + built.folder + " --as xyz --output " + site;
    Cli.succeed(export, "--overwrite");

    Cli.run(export, "--format terrarium-webp --level 0")
        .assertRefused("other options", "--overwrite");
    Cli.succeed(export, "--format terrarium-webp --level 0 --overwrite");

    assertThat(Exported.contents(site)).isEqualTo(both);
  }

  @Test
  void aUsersFileWhereANewTileBelongsIsRefused() throws IOException {
    Path pyramid = strip(0);
    Path map = Exported.of(new Built(pyramid), "xyz");
    Sites.survey(new LonLat(-20, 20), 16, 0.01).write(scratch.resolve("files/far.tif"));
    strip(1);
    String export = "export " + pyramid + " --as xyz --output " + map;
    Files.createDirectories(map.resolve("4/7"));
    Path mine = Files.writeString(map.resolve("4/7/7.png"), "mine");

    Cli.run(export).assertRefused("4/7/7.png", "not known to be cubetiler's");
    Cli.run(export).assertRefused("4/7/7.png", "not known to be cubetiler's");
    assertThat(mine).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource({"equirect --width 64,a.tif", "faces --level 0,faces", "ktx2 --level 0,a.ktx2"})
  void anotherFormIsMadeAgainOnlyIfThePyramidHasChanged(String form, String name)
      throws IOException {
    Path output = scratch.resolve(name);
    String export = "export " + strip(0) + " --as " + form + " --output " + output;
    Cli.succeed(export);
    assertThat(Cli.succeed(export).out()).contains("up to date");
    strip(1);
    assertThat(Cli.succeed(export).out()).startsWith("Updated");

    Path mine =
        Files.writeString(Files.isDirectory(output) ? output.resolve("px.tif") : output, "mine");
    Cli.run(export).assertRefused("already there");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void aSecondRunOfAnExportIsKeptOut() throws IOException {
    Path map = scratch.resolve("map");
    Path pyramid = strip(0);
    try (Lease other =
        Lease.take(
            Sources.LOCAL, map.toString(), map + "/.cubetiler/xyz/lease.json", 1, note -> {})) {
      assertThat(Cli.run("export", pyramid, "--as xyz --output", map).code()).isEqualTo(3);
      other.renew();
    }
  }
}

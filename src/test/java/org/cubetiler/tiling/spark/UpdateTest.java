package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.pyramid.query.TexelSample;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.IndexTable;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Planet;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateTest extends Reruns {
  @ParameterizedTest
  @ValueSource(strings = {"files", "packed"})
  void changingOneOf32FilesRewritesUnderAQuarterOfTheTiles(String layout) throws IOException {
    Planet planet = new Planet(scratch, 256, DataType.INT16, null);
    String options = "--tile-size 64 --border 1 --retention 0 --layout " + layout;
    build(planet.folder, options);
    Map<String, String> before = Bytes.identities(output());

    assertThat(build(planet.folder, options).get("status").asText()).isEqualTo("up-to-date");
    assertThat(Bytes.identities(output())).isEqualTo(before);

    // This one holds a corner of the cube, and so touches three faces.
    planet.write(12, 1);
    JsonNode report = build(planet.folder, options);
    Map<String, String> after = Bytes.identities(output());
    long rewritten =
        new Built(output())
            .rows().stream()
                .filter(row -> !after.get(row.path()).equals(before.get(row.path())))
                .count();
    assertThat(rewritten).isEqualTo(report.at("/tiles/written").asLong()).isBetween(1L, 510L / 4);
    assertThat(report.at("/tiles/kept").asLong()).isEqualTo(510 - rewritten);
    // It reaches neither the far side of the planet nor the south.
    assertThat(report.at("/blocks/kept").asLong()).isGreaterThanOrEqualTo(12);
    assertThat(after.keySet().stream().filter(path -> path.startsWith("solid-angles")))
        .singleElement()
        .satisfies(path -> assertThat(after.get(path)).isEqualTo(before.get(path)));
    assertEqualsFullBuild(planet.folder, options);

    planet.write(12, 1);
    assertThat(build(planet.folder, options).at("/tiles/written").asLong()).isZero();
  }

  /** In float64 a stale last bit shows. Whole rows of files go too, which moves the extent. */
  @Tag("interop")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--method qsc --border 3 --conf spark.cubetiler.blockDepth=0",
        "--resampling average --method nowell --layout packed --border 1",
        "--resampling mode --border 16 --method standard --conf spark.cubetiler.blockDepth=0",
        "--resampling cubic --fill 0.1 --conf spark.cubetiler.blockDepth=1"
      })
  void filesThatChangeAppearAndVanishGiveTheFullBuild(String settings) throws IOException {
    Planet planet = new Planet(scratch, 50, DataType.FLOAT64, "-1");
    String options = "--tile-size 16 --retention 0 " + settings;
    Random random = new Random(settings.hashCode());
    build(planet.folder, options);

    for (int file = 0; file < 32; file++) {
      if (file < 8 || file % 8 == 0) {
        Files.delete(planet.file(file));
      }
    }
    assertThat(build(planet.folder, options).at("/blocks/kept").asLong()).isPositive();
    assertEqualsFullBuild(planet.folder, options);

    planet.write(random.nextInt(8), 1);
    planet.write(8 + random.nextInt(24), 2);
    assertThat(build(planet.folder, options).at("/blocks/kept").asLong()).isPositive();
    assertEqualsFullBuild(planet.folder, options);
    Cli.succeed("verify", output());
  }

  /** Many files make a block heavy, so it is computed in parts and joined. */
  @Test
  void blocksInPartsGiveTheSameTilesAndAreUpdatedToo() throws IOException {
    Path parts = Files.createDirectory(scratch.resolve("parts"));
    IntFunction<TestTiff> patch =
        lon ->
            new TestTiff(300, 300, DataType.FLOAT64, 1, TestTiff.noise(900 + lon))
                .at(lon - 0.3, 0.3 + lon / 4.0, 0.002, 0.002);
    for (int lon : new int[] {0, 24, 45, -120}) {
      patch.apply(lon).write(parts.resolve(lon + ".tif"));
    }
    for (int file = 0; file < 256; file++) {
      int row = file / 16;
      new TestTiff(4, 4, DataType.FLOAT64, 1, TestTiff.noise(9 + file))
          .at(5 + 2 * (file % 16), 32 - 2 * row, 0.25, 0.25)
          .write(parts.resolve("small-" + file + ".tif"));
    }
    String options = "--tile-size 16 --max-level 4 --border 2 --resampling average";
    String whole = options + " --conf spark.cubetiler.blockDepth=3";
    long steps = build(parts, options).at("/blocks/computed").asLong();
    assertEqualsFullBuild(parts, whole);

    patch.apply(25).write(parts.resolve("24.tif"));
    assertThat(build(parts, options).at("/blocks/kept").asLong()).isPositive();
    assertEqualsFullBuild(parts, whole);
    // Without parts there are fewer steps, which shows that there were parts.
    assertThat(build(parts, whole + " --overwrite").at("/blocks/computed").asLong())
        .isLessThan(steps);
  }

  @Test
  void theFirstGapIsAnUpdateAndItsTilesAreRemoved() throws IOException {
    Planet planet = new Planet(scratch, 32, DataType.UINT8, null);
    build(planet.folder, "--tile-size 16");
    for (int file = 0; file < 8; file++) {
      Files.delete(planet.file(file));
    }
    assertThat(build(planet.folder, "--tile-size 16").at("/tiles/removed").asLong()).isEqualTo(4);
    assertEqualsFullBuild(planet.folder, "--tile-size 16");
  }

  @Test
  void aReaderOfTheOldManifestKeepsAWholePackedPyramidUntilTheRetentionEnds() throws IOException {
    Planet planet = new Planet(scratch, 32, DataType.INT16, null);
    String options = "--tile-size 16 --layout packed ";
    build(planet.folder, options);
    Pyramid old = Pyramid.open(Sources.LOCAL, output().toString());
    TexelSample sample = new TileReader(old).sample(new LonLat(20, 20), 2);

    planet.write(12, 9);
    build(planet.folder, options);
    build(planet.folder, options);
    assertThat(new TileReader(old).sample(new LonLat(20, 20), 2)).isEqualTo(sample);
    assertThat(
            new TileReader(Pyramid.open(Sources.LOCAL, output().toString()))
                .sample(new LonLat(20, 20), 2))
        .isNotEqualTo(sample);
    for (IndexRow row : old.readIndex(0, IndexTable.Range.ALL)) {
      assertThat(old.read(row)).hasNumberOfRows(1);
    }

    assertThat(build(planet.folder, options + "--retention 0").get("status").asText())
        .isEqualTo("up-to-date");
    assertEqualsFullBuild(planet.folder, options);
  }

  @Test
  void aLayoutReplacesTheOther() throws IOException {
    build(Cli.SAMPLE, "--tile-size 32 --max-level 1");
    Cli.run("build", Cli.SAMPLE, "--tile-size 32 --max-level 1 --layout packed --output", output())
        .assertRefused("layout");
    for (String layout : List.of("packed", "files")) {
      String options = "--tile-size 32 --max-level 1 --overwrite --retention 0 --layout " + layout;
      build(Cli.SAMPLE, options);
      assertEqualsFullBuild(Cli.SAMPLE, options);
    }
  }

  @Test
  void damagedRecordsOnlyCostTime() throws IOException {
    Planet planet = new Planet(scratch, 64, DataType.INT16, null);
    build(planet.folder, "--tile-size 16");
    try (Stream<Path> records = Files.list(output().resolve("_state/blocks"))) {
      for (Path record : records.filter(file -> file.toString().endsWith(".root")).toList()) {
        Bytes.flip(record, 99);
      }
    }
    planet.write(12, 1);
    assertThat(build(planet.folder, "--tile-size 16").get("notes").toString()).contains("damaged");
    assertEqualsFullBuild(planet.folder, "--tile-size 16");
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "packed"})
  void aDamagedSourceLeavesThePyramidAsItWas(String layout) throws IOException {
    Planet planet = new Planet(scratch, 32, DataType.INT16, null);
    String options = "--tile-size 16 --layout " + layout;
    build(planet.folder, options);
    Map<String, String> before = Built.contents(output());
    planet.write(3, 1);
    planet.write(20, 1);
    Bytes.flip(planet.file(20), Files.size(planet.file(20)) / 2);

    Path report = scratch.resolve("failed.json");
    Cli.run("build", planet.folder, "--output", output(), options, "--report", report)
        .assertRefused("20.tif");
    assertThat(report).content().contains("\"bad-input\"", "20.tif");
    assertThat(Built.contents(output())).containsAllEntriesOf(before);
    Cli.succeed("verify", output());
  }

  /** Seven tiles of 4096² need a second file for their solid angles. */
  @Test
  @Tag("interop")
  void anIndexThatGrowsByAFileStaysReadable() throws IOException {
    Path parts = Files.createDirectory(scratch.resolve("parts"));
    String options = "--tile-size 4096 --max-level 1 --method qsc --retention 0 --master local[1]";
    IntFunction<TestTiff> patch =
        lon -> new TestTiff(4, 4, DataType.INT16, 1, (x, y, band) -> lon).at(lon, 20, 1, 1);
    for (int lon : new int[] {10, 100, -170}) {
      patch.apply(lon).write(parts.resolve(lon + ".tif"));
    }
    build(parts, options);
    Pyramid old = Pyramid.open(Sources.LOCAL, output().toString());
    patch.apply(-80).write(parts.resolve("new.tif"));
    build(parts, options);

    assertThat(
            List.of(
                old.manifest().indexParts(),
                new Built(output()).manifest.get("indexParts").asInt()))
        .containsExactly(1, 2);
    for (int level = 0; level <= 1; level++) {
      assertThat(new TileReader(old).sample(new LonLat(12, 18), level).values())
          .containsExactly(10.0);
    }
    assertEqualsFullBuild(parts, options);
  }

  @Test
  void aLedgerOfRetiredFilesMayHaveAnySize() throws IOException {
    Planet planet = new Planet(scratch, 8, DataType.INT16, null);
    String options = "--tile-size 16 --layout packed ";
    build(planet.folder, options);
    planet.write(12, 1);
    build(planet.folder, options);
    Path ledger = output().resolve("_state/retired.json");
    String longAgo = Files.readString(ledger).replaceAll("\"\\d{4}-", "\"2001-");
    Files.writeString(ledger, " ".repeat(65 << 20) + longAgo);
    assertThat(build(planet.folder, options).get("notes").toString())
        .contains("retention had ended");
    assertEqualsFullBuild(planet.folder, options);
  }
}

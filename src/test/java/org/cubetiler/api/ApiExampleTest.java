package org.cubetiler.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Planet;
import org.cubetiler.testing.Sessions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiExampleTest {
  @TempDir Path scratch;

  @Test
  void theManualsExampleRuns() throws IOException {
    String relief = Cli.SAMPLE.toString();
    String output = scratch.resolve("earth").toString();
    try (SparkSession spark = Sessions.local(scratch)) {
      // The example starts here.
      new PyramidBuilder(List.of(relief), output)
          .method("qsc")
          .tileSize(256)
          .border(1)
          .build(spark);

      CubePyramid earth = CubePyramid.open(output);
      Texel tibet = earth.sample(88, 32);
      Tile tile = earth.tile("px", 1, 0, 0).orElseThrow();
      double metres = tile.value(0, (int) tibet.column(), (int) tibet.row());
      // The example ends here.

      assertThat(metres).isEqualTo(tibet.values().get(0)).isCloseTo(4900, within(150.0));
      assertThat(tile.bytes()).isEqualTo(Files.readAllBytes(Path.of(output, "tiles/px/1/0/0.tif")));
      assertThat(tile.value(0, 256, 9))
          .isEqualTo(earth.tile("px", 1, 1, 0).orElseThrow().value(0, 0, 9));
      assertThat(spark.read().format("cubetiler").load(output).count()).isEqualTo(30 * 256 * 256);

      assertThatThrownBy(() -> new PyramidBuilder(List.of(relief), output).build(spark))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("other settings");
      assertThatThrownBy(() -> new PyramidBuilder(List.of(relief), output).tileSize(0).build(spark))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("16 to 4096");
      assertThatThrownBy(() -> earth.tile("px", 1, 2, 0))
          .isInstanceOf(IllegalArgumentException.class);
      assertThatThrownBy(() -> earth.sample(0, 91)).isInstanceOf(IllegalArgumentException.class);
    }
    String source =
        Files.readString(Path.of("src/test/java/org/cubetiler/api/ApiExampleTest.java"));
    assertThat(Files.readString(Path.of("docs/spark.md")))
        .containsIgnoringWhitespaces(source.split("// The example (starts|ends) here\\.", -1)[1]);
  }

  @Test
  void everySettingIsTheCommandsOwn() throws IOException {
    Built expected =
        Cli.build(
            Cli.SAMPLE,
            scratch,
            "--tile-size 32 --max-level 1 --resampling average --format terrarium --data-type"
                + " float32 --layout packed --nodata 0 --fill 5 --solid-angles tiles");
    Path output = scratch.resolve("api");
    Path mine = Files.writeString(Files.createDirectory(output).resolve("mine.txt"), "mine");
    try (SparkSession spark = Sessions.local(scratch)) {
      CubePyramid built =
          new PyramidBuilder(List.of(Cli.SAMPLE.toString()), output.toString())
              .tileSize(32)
              .maxLevel(1)
              .resampling("average")
              .format("terrarium")
              .dataType("float32")
              .layout("packed")
              .nodata(0)
              .fill(5)
              .texelSolidAngles(false)
              .overwrite(true)
              .build(spark);
      assertThat(
              List.<Object>of(
                  built.method(),
                  built.tileSize(),
                  built.border(),
                  built.maxLevel(),
                  built.bands()))
          .containsExactly("algebraic", 32, 0, 1, 1);
    }
    Files.delete(mine);
    assertThat(Built.contents(output)).isEqualTo(Built.contents(expected.folder));
  }

  @Test
  void aSessionWithKryoBuildsUpdatesAndQueries() throws IOException {
    Path parts = Planet.mosaic(scratch.resolve("parts"), 12, 72, 16, 16);
    Path output = scratch.resolve("kryo");
    PyramidBuilder builder =
        new PyramidBuilder(List.of(parts.toString()), output.toString()).tileSize(16).border(1);
    try (SparkSession spark =
        Sessions.builder(scratch)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate()) {
      builder.build(spark);
      Planet.part(12, 30, 16, 1).write(parts.resolve(Planet.nameOf(30)));
      builder.build(spark);
      assertThat(spark.read().format("cubetiler").load(output.toString()).count())
          .isEqualTo(126 * 16 * 16);
    }
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(parts, scratch, "--tile-size 16 --border 1").folder));
  }

  @Test
  void everyOptionOfABuildReachesTheApi() throws IOException {
    PyramidBuilder builder =
        new PyramidBuilder(List.of(Cli.SAMPLE.toString()), scratch.resolve("placed").toString());
    List<String> keys =
        Pattern.compile("(?m)^ {2}(?:-., | {4})--([a-z-]+)")
            .matcher(Cli.succeed("build --help").out())
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(keys).contains("bounds", "retention", "repair");
    assertThatThrownBy(() -> builder.option("none", ""))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(
            keys.stream()
                .filter(key -> !key.matches("job|master|conf|report|dry-run|help|version"))
                .toArray(String[]::new));

    try (SparkSession spark = Sessions.local(scratch)) {
      builder
          .bounds(10, -5, 50, 15)
          .body("mars")
          .variable("unused")
          .nodata(-1e3)
          .option("max-level", "0")
          .option("repair", "true")
          .build(spark);
    }
    assertThat(Built.contents(scratch.resolve("placed")))
        .isEqualTo(
            Built.contents(
                Cli.build(
                        Cli.SAMPLE,
                        scratch,
                        "--bounds 10,-5,50,15 --body mars --nodata -1000 --max-level 0")
                    .folder));
  }

  @Test
  void aBuildRunsItsExportsAndALoneOneSaysWhatItChanged() throws IOException {
    ExportBuilder map =
        new ExportBuilder("xyz", scratch.resolve("map").toString())
            .bounds(5, 43, 16, 48)
            .url("https://example.org/alps");
    PyramidBuilder build =
        new PyramidBuilder(List.of(Cli.SAMPLE.toString()), scratch.resolve("earth").toString())
            .tileSize(16)
            .maxLevel(0)
            .export(map);
    try (SparkSession spark = Sessions.local(scratch)) {
      CubePyramid earth = build.build(spark);

      assertThat(scratch.resolve("map/tiles.json"))
          .content()
          .contains("https://example.org/alps/{z}");
      assertThat(earth.export(map, spark)).isEqualTo(new ExportResult(List.of(), List.of(), true));
      assertThat(
              earth.export(
                  map.option("format", "terrarium-webp").option("overwrite", "true"), spark))
          .isEqualTo(
              new ExportResult(List.of("0/0/0.webp", "tiles.json"), List.of("0/0/0.png"), true));
      assertThatThrownBy(() -> build.export(map).build(spark))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("overlaps");
    }
  }
}

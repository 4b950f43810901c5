package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.api.CubePyramid;
import org.cubetiler.api.Texel;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sessions;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every reader, on a tree that is 16 levels deep in two places. */
@Tag("interop")
class DeepSitesTest {
  @TempDir static Path scratch;
  static Built planet;
  static Built base;

  @BeforeAll
  static void build() throws IOException {
    planet = Cli.build(Sites.write(scratch), scratch, "");
    base = Cli.build(Cli.SAMPLE, scratch, "--tile-size 256 --data-type float32");
  }

  @Test
  void isSmallAndSound() throws IOException {
    assertThat(planet.rows()).hasSizeLessThan(800);
    assertThat(planet.settings.maxLevel()).isEqualTo(16);
    assertThat(Cli.succeed("verify", planet.folder).out()).contains("is sound");
    assertThat(Cli.succeed("info", planet.folder).out()).contains("adaptive", "corner", "dateline");
  }

  @Test
  void sampleGivesASurveyOnItAndTheBaseBesideIt() throws IOException {
    CubePyramid pyramid = CubePyramid.open(planet.folder.toString());
    Random random = new Random(12);
    for (LonLat middle : List.of(Sites.CORNER, Sites.DATELINE)) {
      for (int i = 0; i < 40; i++) {
        double east = random.nextDouble(-295, 295);
        double south = random.nextDouble(-295, 295);
        Texel texel =
            pyramid.sample(middle.lon() + east * Sites.METRE, middle.lat() - south * Sites.METRE);
        assertThat(texel.level()).isEqualTo(16);
        // The slope is below 1, and a texel's centre is less than 0.7 m away.
        assertThat(texel.values().get(0)).isCloseTo(Sites.heightAt(east, south), within(0.7));
      }
      double beside = middle.lat() + 305 * Sites.METRE;
      JsonNode sample =
          Cli.succeed("sample --json", planet.folder, "--lon", middle.lon(), "--lat", beside)
              .json();
      assertThat(sample.at("/values/0").asDouble())
          .isCloseTo(cubicEarth(middle.lon(), beside), within(1.0));
      assertThat(pyramid.sample(middle.lon(), middle.lat(), 9).level()).isEqualTo(9);
    }
    assertThat(pyramid.sample(-70, -20))
        .isEqualTo(CubePyramid.open(base.folder.toString()).sample(-70, -20));
  }

  private static double cubicEarth(double lon, double lat) throws IOException {
    Source earth = Sources.open(Cli.SAMPLE);
    double[] pixels = Sources.pixels(earth)[0];
    Grid grid = Sources.grid(earth);
    double x = grid.x(lon) - 0.5;
    double y = grid.y(lat) - 0.5;
    double sum = 0;
    for (int row = (int) y - 1; row <= (int) y + 2; row++) {
      for (int column = (int) x - 1; column <= (int) x + 2; column++) {
        sum +=
            catmullRom(Math.abs(x - column))
                * catmullRom(Math.abs(y - row))
                * pixels[row * grid.width() + column % grid.width()];
      }
    }
    return sum;
  }

  private static double catmullRom(double d) {
    return d < 1 ? 1 + d * d * (1.5 * d - 2.5) : 2 + d * (d * (2.5 - 0.5 * d) - 4);
  }

  @Test
  void theLeavesCoverTheSphereOnceAndKeepTheIntegral() throws IOException {
    List<IndexRow> leaves = planet.rows().stream().filter(IndexRow::leaf).toList();
    assertThat(leaves.stream().mapToDouble(row -> row.statistics().solidAngle()).sum())
        .isCloseTo(4 * Math.PI, within(1e-12));
    try (SparkSession spark = Sessions.local(scratch)) {
      spark
          .read()
          .format("cubetiler")
          .load(planet.folder.toString())
          .createOrReplaceTempView("planet");
      // Summed by tile rows first, as one running sum of 20 million terms would lose the last
      // digits.
      List<Row> sums =
          spark
              .sql(
                  "SELECT sum(solid_angle), sum(solid_angle * band_1) FROM planet WHERE leaf GROUP"
                      + " BY face, level, row")
              .collectAsList();
      assertThat(sums.stream().mapToDouble(row -> row.getDouble(0)).sum())
          .isCloseTo(4 * Math.PI, within(1e-12));
      assertThat(sums.stream().mapToDouble(row -> row.getDouble(1)).sum())
          .isCloseTo(planet.integral(0), withinPercentage(1e-4));
      assertThat(spark.read().format("cubetiler").load(base.folder.toString()).columns())
          .doesNotContain("leaf");
      assertThat(
              spark.read().format("cubetiler").load(base.folder.toString()).where("leaf").count())
          .isEqualTo(24 * 256 * 256);
    }
  }

  @Test
  void rasterExportsTakeTheDeepestLevelWithNoLeafAboveIt() throws IOException {
    Source whole = Sources.open(export(planet, "equirect", "planet.tif", ""));
    Source expected = Sources.open(export(base, "equirect", "base.tif", ""));
    assertThat(Sources.grid(whole)).isEqualTo(Sources.grid(expected));
    int peru =
        ((int) Sources.grid(whole).y(-20)) * Sources.grid(whole).width()
            + (int) Sources.grid(whole).x(-70);
    assertThat(Sources.pixels(whole)[0][peru]).isEqualTo(Sources.pixels(expected)[0][peru]);
  }

  @Test
  void rasterExportsMagnifyTheLeavesAboveTheirLevel() throws IOException {
    double[] pixels =
        Sources.pixels(
            Sources.open(export(planet, "equirect", "fine.tif", "--level 2 --width 4096")))[0];
    double[] coarse =
        Sources.pixels(Sources.open(export(base, "equirect", "coarse.tif", "--width 4096")))[0];
    assertThat(
            IntStream.range(0, pixels.length)
                .mapToDouble(i -> Math.abs(pixels[i] - coarse[i]))
                .average()
                .orElseThrow())
        .isLessThan(30);
    for (String form : List.of("faces", "ktx2")) {
      assertThat(export(planet, form, form, "--level 2")).exists();
    }
  }

  private static Path export(Built built, String form, String name, String options) {
    Cli.succeed("export", built.folder, "--as", form, "--output", scratch.resolve(name), options);
    return scratch.resolve(name);
  }

  /** A texel of level 0 is 300 million such pixels wide. */
  @ParameterizedTest
  @CsvSource({
    "auto,0.002,false",
    "auto,0.002,true",
    "auto,0.0003,false",
    "average,0.002,false",
    "mode,0.002,true"
  })
  void millimetrePixelsUnderTheCoarsestTexelsTakeNoMoreMemory(
      String resampling, double metres, boolean projected) throws IOException {
    TestTiff tiny = new TestTiff(64, 64, DataType.FLOAT32, 1, (x, y, band) -> 9000);
    Path file =
        (projected
                ? tiny.projected(32632, 500_000, 5_000_000, metres)
                : tiny.at(9, 45.15, metres * Sites.METRE, metres * Sites.METRE))
            .write(scratch.resolve("tiny.tif"));
    Path globe =
        TestTiff.globe(64, DataType.FLOAT32, (lon, lat) -> 1).write(scratch.resolve("globe.tif"));
    Built built =
        Cli.build(
            globe,
            scratch,
            "--tile-size 16 --border 1 --resampling " + resampling + " --layer " + file);
    assertThat(built.settings.maxLevel()).isGreaterThan(25);
    assertThat(built.manifest.at("/levels/" + built.settings.maxLevel() + "/max/0").asDouble())
        .isEqualTo(9000);
    Cli.succeed("verify", built.folder);
  }
}

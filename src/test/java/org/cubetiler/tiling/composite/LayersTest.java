package org.cubetiler.tiling.composite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a texel holds where files of different kinds meet, as layers and within one mosaic. */
class LayersTest {
  @TempDir Path scratch;

  private Path write(String name, TestTiff tiff) throws IOException {
    return tiff.write(scratch.resolve(name + ".tif"));
  }

  private static TestTiff globe(DataType type, double... values) {
    return new TestTiff(64, 32, type, values.length, (x, y, band) -> values[band]);
  }

  /** From 10° to 30° in both directions, and four times as fine as the globe. */
  private static TestTiff patch(DataType type, double... values) {
    return new TestTiff(16, 16, type, values.length, (x, y, band) -> values[band])
        .at(10, 30, 1.25, 1.25);
  }

  private static TestTiff withAlpha(TestTiff tiff) {
    return tiff.shorts(338, 2);
  }

  /** {@code join} is the flag before the upper file; without one, both are one mosaic. */
  private Built build(TestTiff lower, String join, TestTiff upper, String options)
      throws IOException {
    Built built =
        Cli.build(
            write("lower", lower),
            scratch,
            join + " " + write("upper", upper) + " --tile-size 16 " + options);
    Cli.succeed("verify", built.folder);
    return built;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--layer"})
  void scaledIntegersUnderFloatsBecomePhysicalFloats(String join) throws IOException {
    Built built =
        build(
            globe(DataType.INT16, -2000).scaled(2, 100), join, patch(DataType.FLOAT32, 12.25), "");
    assertThat(built.settings.encoding().bands().type()).isEqualTo(DataType.FLOAT32);
    assertThat(built.sample(20, 20)).containsExactly(12.25);
    assertThat(built.sample(-20, 20)).containsExactly(-3900.0);
    assertThat(built.manifest.get("formatVersion").asInt()).isEqualTo(join.isEmpty() ? 1 : 2);
  }

  @ParameterizedTest
  @CsvSource({"'',auto", "--layer,auto", "'',mode", "--layer,mode", "--layer,average"})
  void zerosStayZerosBesideAFileWhoseNoDataIsZero(String join, String resampling)
      throws IOException {
    Built built =
        build(
            patch(DataType.UINT8, 7).at(-60, 30, 1.25, 1.25).nodata("0"),
            join,
            patch(DataType.UINT8, 0),
            "--resampling " + resampling);
    assertThat(built.sample(20, 20)).containsExactly(0.0);
    assertThat(built.sample(-50, 20)).containsExactly(7.0);
    assertThat(built.sample(-20, 20)).containsExactly(Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--layer"})
  void halfTransparentGreyOverOpaqueGreyIsMixedInLinearLight(String join) throws IOException {
    TestTiff rgba = withAlpha(patch(DataType.UINT8, 200, 200, 200, 128).colour());
    assertThat(build(globe(DataType.UINT8, 60, 60, 60).colour(), join, rgba, "").sample(20, 20))
        .containsExactly(152.0, 152.0, 152.0, 255.0);
    assertThat(build(globe(DataType.UINT8, 60), join, rgba, "").sample(20, 20))
        .containsExactly(152.0, 152.0, 152.0, 255.0);
    assertThat(
            build(globe(DataType.UINT8, 60), join, withAlpha(patch(DataType.UINT8, 200, 128)), "")
                .sample(20, 20))
        .containsExactly(152.0, 255.0);
    TestTiff aligned = withAlpha(globe(DataType.UINT8, 200, 200, 200, 128).colour());
    assertThat(build(globe(DataType.UINT8, 60, 60, 60).colour(), join, aligned, "").sample(20, 20))
        .containsExactly(152.0, 152.0, 152.0, 255.0);
  }

  /** A tile that the top layer fills is made from it alone, unless there is a fill to consider. */
  @ParameterizedTest
  @ValueSource(strings = {"auto", "nearest", "bilinear", "cubic"})
  void aFillThatNeverShowsChangesNoTexel(String resampling) throws IOException {
    TestTiff lower = new TestTiff(64, 32, DataType.FLOAT32, 1, TestTiff.noise(100));
    TestTiff upper =
        new TestTiff(96, 96, DataType.FLOAT32, 1, TestTiff.noise(3000))
            .at(-60, 60, 1.25, 1.25)
            .nodata("0");
    String options = "--resampling " + resampling;
    assertThat(
            build(lower, "--layer", upper, options)
                .difference(build(lower, "--layer", upper, options + " --fill -9000")))
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nearest", "bilinear", "cubic", "average", "mode"})
  void aVoidShowsTheLayerBelowAndNothingOvershoots(String resampling) throws IOException {
    TestTiff ring =
        new TestTiff(
                16,
                16,
                DataType.INT16,
                1,
                (x, y, band) -> Math.hypot(x - 7.5, y - 7.5) < 4 ? -1 : 500)
            .at(10, 30, 1.25, 1.25)
            .nodata("-1");
    Built built = build(globe(DataType.INT16, 100), "--layer", ring, "--resampling " + resampling);
    assertThat(built.sample(20, 20)).containsExactly(100.0);
    assertThat(built.sample(12, 20)).containsExactly(500.0);
    assertThat(built.distinct(0)).allMatch(value -> value >= 100 && value <= 500);
  }

  @Test
  void averageKeepsTheIntegralOfWhatShows() throws IOException {
    Built built =
        build(
            globe(DataType.FLOAT64, 100),
            "--layer",
            patch(DataType.FLOAT64, 500),
            "--resampling average");
    double patch =
        Math.toRadians(20) * (Math.sin(Math.toRadians(30)) - Math.sin(Math.toRadians(10)));
    assertThat(built.integral(0) - 100 * 4 * Math.PI)
        .isCloseTo(400 * patch, withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--layer"})
  void twoSurveysFarApartAreTwoNarrowTrees(String join) throws IOException {
    Built built =
        build(
            Sites.survey(new LonLat(2, 47), 40, 0.3 * Sites.METRE),
            join,
            Sites.survey(new LonLat(20, 47), 40, 0.3 * Sites.METRE),
            "--depth adaptive");
    assertThat(built.rows()).hasSizeLessThan(200);
    for (double lon : new double[] {2, 20}) {
      assertThat(built.sample(lon, 47).get(0)).isCloseTo(Sites.HEIGHT, within(1.0));
    }
    assertThat(built.sample(11, 47)).containsExactly(Double.NaN);
  }

  @Test
  void aUniformBuildThatWastesTilesSaysSoFirst() throws IOException {
    Path degree =
        write(
            "degree",
            new TestTiff(3600, 3600, DataType.INT16, 1, (x, y, band) -> 1)
                .at(10, 47, 1 / 3600.0, 1 / 3600.0)
                .tiles(512)
                .compressed(8, 1));
    Cli uniform =
        Cli.succeed("build --dry-run --output", scratch.resolve("out"), Cli.SAMPLE, degree);
    assertThat(uniform.out() + uniform.err())
        .containsPattern("8,388,606 tiles; with --depth adaptive.* up to \\d{3}\\b");
    Cli layered =
        Cli.succeed(
            "build --dry-run --output", scratch.resolve("out"), Cli.SAMPLE, "--layer", degree);
    assertThat(layered.out()).containsPattern("degree +1 +3\\d(\\.\\d)? m +10 +\\d+");
  }

  @Test
  void whatIsWhollyHiddenGetsAWarningAndIsNotRead() throws IOException {
    Path hidden = write("hidden", patch(DataType.INT16, 5).tiles(16).compressed(8, 1));
    Bytes.flip(hidden, Files.size(hidden) - 10);
    Cli.run("build", hidden, "--output", scratch.resolve("alone")).assertRefused("hidden.tif");
    Cli run =
        Cli.succeed(
            "build",
            hidden,
            "--tile-size 16 --layer",
            write("cover", globe(DataType.INT16, 9)),
            "--output",
            scratch.resolve("out"));
    assertThat(run.err()).contains("layer 'hidden' is wholly hidden");
    Built built = new Built(scratch.resolve("out"));
    assertThat(built.distinct(0)).containsExactly(9.0);
    assertThat(built.rows()).allMatch(row -> row.layers().equals(List.of("cover")));
  }

  @Test
  void aLayersKeysOverrideTheBuildsOptions() throws IOException {
    write("sea", globe(DataType.INT16, 0));
    write("land", patch(DataType.INT16, 0));
    write("site", patch(DataType.INT16, 30).at(100, 10, 0.01, 0.01));
    Path job =
        Files.writeString(
            scratch.resolve("job.yaml"),
            """
            tile-size: 16
            nodata: 0
            layers:
              - {name: "sea floor", inputs: [sea.tif], nodata: -1, credit: "A & <B>"}
              - {inputs: [land.tif]}
              - {inputs: [site.tif], max-level: 7}
            """);
    Cli.succeed("build --job", job, "--output", scratch.resolve("out"));
    Built built = new Built(scratch.resolve("out"));
    assertThat(built.sample(20, 20)).containsExactly(0.0);
    assertThat(built.sample(100.1, 9.9)).containsExactly(30.0);
    JsonNode layers = built.manifest.get("layers");
    assertThat(layers.findValuesAsText("name")).containsExactly("sea floor", "land", "site");
    assertThat(layers.findValuesAsText("maxLevel")).containsExactly("0", "3", "7");
    assertThat(layers.at("/1/tiles").asInt()).isZero();
    assertThat(Cli.succeed("info", built.folder).out()).contains("sea floor", "A & <B>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{name: top, inputs: [mars.lbl]}|layer 'top'|body",
        "{name: top, inputs: [pair.tif]}|layer 'top'|cannot share their bands",
        "{name: base, inputs: [base.tif]}|'base'|name",
        "{name: top, inputs: [base.tif], tile-size: 32}|layer 'top'|unknown key 'tile-size'",
        "{name: top, inputs: [base.tif], resampling: mode}|layer 'top'|classes",
        "{name: top, inputs: [base.tif], max-level: -1}|layer 'top'|max-level",
        "{name: top, inputs: [lost.tif]}|lost.tif|no such file",
        "{name: top}|layer 'top'|no inputs"
      })
  void aBadLayerIsNamedAndTheOldPyramidStaysWhole(String layer, String name, String cause)
      throws IOException {
    write("base", globe(DataType.INT16, 1));
    write("pair", patch(DataType.INT16, 1, 2));
    Path mars = SmallRasters.write(scratch, "grid.lbl", SmallRasters.PDS);
    String good = "tile-size: 16\nlayers:\n  - {name: base, inputs: [base.tif]}\n";
    Path job = Files.writeString(scratch.resolve("job.yaml"), good);
    Cli.succeed("build --job", job, "--output", scratch.resolve("out"));
    Map<String, String> before = Built.contents(scratch.resolve("out"));

    Files.writeString(job, good + "  - " + layer.replace("mars.lbl", mars.toString()));
    Cli.run("build --overwrite --job", job, "--output", scratch.resolve("out"))
        .assertRefused(name, cause);
    assertThat(Built.contents(scratch.resolve("out"))).isEqualTo(before);
  }
}

package org.cubetiler.tiling.composite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeightsTest {
  private static final Path FAULTS = Path.of("src/test/resources/faults").toAbsolutePath();

  @TempDir Path scratch;

  /** Two degrees of level ground around 5° E, 50.5° N. */
  private Path ground(String name, int vertical) throws IOException {
    TestTiff tiff =
        new TestTiff(200, 200, DataType.INT16, 1, (x, y, band) -> 100).at(4, 51.5, 0.01, 0.01);
    return (vertical == 0 ? tiff : tiff.vertical(vertical)).write(scratch.resolve(name));
  }

  private Cli build(Object... words) {
    return Cli.run(
        Stream.concat(
                Stream.of("build --overwrite --tile-size 64 --output", scratch.resolve("out")),
                Arrays.stream(words))
            .toArray());
  }

  private Built built() throws IOException {
    return new Built(scratch.resolve("out"));
  }

  @Test
  void theGeoidIsAddedOrSubtractedAndTheManifestSaysWhatItHolds() throws IOException {
    assertThat(build(ground("plain.tif", 0), "--heights ellipsoid").err())
        .contains("taken to be the geoid");
    assertThat(built().at(5, 50.5)).isCloseTo(146.35, within(0.01));
    assertThat(built().manifest.get("heights").asText()).isEqualTo("ellipsoid");
    assertThat(built().manifest.get("unit").asText()).isEqualTo("m");
    assertThat(
            Cli.succeed(
                    "export",
                    built().folder,
                    "--as 3d-tiles --level 2 --output",
                    scratch.resolve("right"))
                .err())
        .doesNotContain("warning");

    assertThat(build(ground("gnss.tif", 4979), "--heights geoid").err()).doesNotContain("note");
    assertThat(built().at(5, 50.5)).isCloseTo(53.65, within(0.01));
    assertThat(
            Cli.succeed(
                    "export",
                    built().folder,
                    "--as 3d-tiles --level 2 --output",
                    scratch.resolve("off"))
                .err())
        .contains("107 m", "--heights ellipsoid");

    assertThat(build(ground("egm2008.tif", 3855), "--heights ellipsoid").err())
        .contains("above EGM2008, but is converted with EGM96");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--layer"})
  void filesOfDifferentKindsGetAWarningOrAreEachConverted(String join) throws IOException {
    Path west =
        new TestTiff(50, 200, DataType.INT16, 1, (x, y, band) -> 100)
            .at(4, 51.5, 0.01, 0.01)
            .vertical(4979)
            .write(scratch.resolve("west.tif"));
    assertThat(build(ground("all.tif", 5773), join, west).err())
        .contains("warning", "all.tif has heights above the geoid", "--heights");
    assertThat(built().manifest.has("heights")).isFalse();
    build(ground("all.tif", 5773), join, west, "--heights ellipsoid");
    assertThat(built().sample(4.2, 50.5)).containsExactly(100.0);
    assertThat(built().sample(5, 50.5).get(0)).isCloseTo(146.35, within(0.01));
  }

  /** From 3° to 7° E and 49° to 52° N, rising by a metre for each degree north. */
  private Path gtx(float corner) throws IOException {
    ByteBuffer file =
        ByteBuffer.allocate(40 + 4 * 20)
            .putDouble(49)
            .putDouble(3)
            .putDouble(1)
            .putDouble(1)
            .putInt(4)
            .putInt(5);
    IntStream.range(0, 20).forEach(i -> file.putFloat(i == 7 ? corner : 10 + Math.floorDiv(i, 5)));
    return Files.write(scratch.resolve("local.gtx"), file.array());
  }

  @Test
  void aGtxIsAGeoidAndAChangedOneIsAnUpdate() throws IOException {
    Path ground = ground("plain.tif", 0);
    Built built =
        Cli.build(ground, scratch, "--tile-size 64 --heights ellipsoid --geoid " + gtx(11));
    assertThat(built.at(5, 50.25)).isCloseTo(111.25, within(0.01));
    Files.setLastModifiedTime(gtx(21), FileTime.fromMillis(0));
    Cli.succeed(
        "build",
        ground,
        "--tile-size 64 --heights ellipsoid --geoid",
        scratch.resolve("local.gtx"),
        "--output",
        built.folder);
    assertThat(new Built(built.folder).at(5, 50)).isCloseTo(121, within(0.1));
  }

  @Test
  void whatCannotBeConvertedIsRefusedWithTheOptionThatMendsIt() throws IOException {
    Path ground = ground("plain.tif", 0);
    build(ground, "--heights ellipsoid --body mars").assertRefused("plain.tif", "mars", "--geoid");
    build(Cli.SAMPLE, "--heights ellipsoid --geoid", gtx(11))
        .assertRefused("earth-relief.tif", "local.gtx", "--geoid");
    build(ground, "--heights ellipsoid --geoid", gtx(-88.8888f))
        .assertRefused("plain.tif", "local.gtx has none", "--geoid");
    build(ground, "--geoid egm96").assertRefused("--geoid needs --heights");
    build(Panorama.write(scratch), "--body earth --heights geoid")
        .assertRefused("one band of heights");
  }

  @Test
  void feetStayFeetUntilMetresAreNeeded() throws IOException {
    Path feet = FAULTS.resolve("feet.tif");
    build(feet);
    assertThat(built().at(-105.5, 39.5)).isCloseTo(1000, within(0.01));
    assertThat(built().manifest.get("unit").asText()).isEqualTo("us-ft");

    for (String needs :
        List.of(
            "--format terrarium",
            "--heights geoid",
            FAULTS.resolve("metres.tif").toString(),
            "--layer " + FAULTS.resolve("metres.tif"),
            "--layer " + ground("far.tif", 0))) {
      assertThat(build(feet, needs).code()).isZero();
      assertThat(built().sample(-105.5, 39.5).get(0)).as(needs).isCloseTo(304.8, within(0.01));
      assertThat(built().manifest.get("unit").asText()).isEqualTo("m");
    }
    build(feet, FAULTS.resolve("metres.tif"));
    assertThat(built().at(-104.5, 39.5)).isCloseTo(304.8, within(0.01));
  }

  @Test
  void aVerticalCodeAloneSaysThatHeightsAreInFeet() throws IOException {
    for (int code : new int[] {8228, 8050, 6360, 5702}) {
      build(ground(code + ".tif", code));
      assertThat(built().manifest.path("unit").asText())
          .as("EPSG:" + code)
          .isEqualTo(code > 8000 ? "ft" : "us-ft");
    }
  }

  @Test
  void kilometresBecomeMetresInATerrainFormat() throws IOException {
    build(FAULTS.resolve("kilometres.lbl"), "--format terrain-rgb");
    assertThat(built().sample(10, 10).get(0)).isCloseTo(2500, within(0.05));
  }

  @Test
  void aStatedUnitGivesMetresAlsoAfterIngest() throws IOException {
    Cli.succeed(
        "ingest", ground("plain.tif", 0), "--units ft --output", scratch.resolve("ingested"));
    for (String input :
        List.of(
            ground("plain.tif", 5703) + " --units ft", scratch.resolve("ingested").toString())) {
      build(input);
      assertThat(built().at(5, 50.5)).isCloseTo(30.48, within(1e-5));
    }
  }
}

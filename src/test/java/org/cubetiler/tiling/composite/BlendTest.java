package org.cubetiler.tiling.composite;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Voids;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlendTest {
  private static final int LEVEL = 5;
  private static final String SETTINGS =
      "--tile-size 64 --border 1 --retention 0 --max-level " + LEVEL;

  /** A typical texel of that level, in degrees and in metres. */
  private static final double TEXEL = Math.toDegrees(Math.sqrt(4 * Math.PI / 6)) / (64 << LEVEL);

  private static final double TEXEL_METRES = Math.toRadians(TEXEL) * 6378137;

  @TempDir Path scratch;

  private Path base(double value) throws IOException {
    return TestTiff.globe(64, DataType.FLOAT64, (lon, lat) -> value)
        .write(scratch.resolve("base.tif"));
  }

  /** 100 pixels of a texel a side, with a void 4 wide and 40 long in its middle. */
  private Path plateau(double lon, double lat, double height) throws IOException {
    double across = TEXEL / Math.cos(Math.toRadians(lat));
    Path file =
        new TestTiff(
                100,
                100,
                DataType.FLOAT64,
                1,
                (x, y, band) -> x >= 48 && x < 52 && y >= 30 && y < 70 ? Double.NaN : height)
            .at(lon - 50 * across, lat + 50 * TEXEL, across, TEXEL)
            .write(scratch.resolve("plateau.tif"));
    Files.setLastModifiedTime(file, FileTime.fromMillis((long) (1e6 * (lon + height + 1000))));
    return file;
  }

  /** Inside a face, across a cube edge, and over a corner. */
  @ParameterizedTest
  @CsvSource({"10,5,auto", "45,0,auto", "47.5,35,auto", "45,0,average"})
  void aPlateauKeepsItsTexelsLosesItsVoidAndSlopesToTheBase(
      double lon, double lat, String resampling) throws IOException {
    Path around =
        new TestTiff(8, 8, DataType.FLOAT64, 1, (x, y, band) -> 0)
            .at(lon - 8, lat + 8, 2, 2)
            .write(scratch.resolve("around.tif"));
    String layers = around + " --depth uniform --solid-angles tiles --resampling " + resampling;
    Path plateau = plateau(lon, lat, 100);
    Built plain = Cli.build(layers + " --layer " + plateau, scratch, SETTINGS);
    Built blended =
        Cli.build(
            layers + " --layer " + plateau, scratch, SETTINGS + " --blend " + 40 * TEXEL_METRES);
    Cli.succeed("verify", blended.folder);

    List<LonLat> valid = new ArrayList<>();
    plain.forEachTexel(
        LEVEL,
        (texel, values) -> {
          if (values[0] > 0) {
            valid.add(plain.centre(LEVEL, texel));
          }
        });
    List<double[]> directions = valid.stream().map(LonLat::direction).toList();
    int[] sloping = {0};
    blended.forEachTexel(
        LEVEL,
        (texel, values) -> {
          LonLat place = blended.centre(LEVEL, texel);
          double value = values[0];
          if (plain.value(LEVEL, texel, 0) == 100) {
            assertThat(value).isEqualTo(100);
          } else if (place.degreesTo(new LonLat(lon, lat)) < 30 * TEXEL) {
            assertThat(value).isBetween(97.0, 100 + 1e-9);
          } else if (value != 0 && !Double.isNaN(value)) {
            sloping[0]++;
            assertThat(value).isBetween(0.0, 100 + 1e-9);
            assertThat(value > 1 || isWithin(directions, place.direction(), 40 * TEXEL))
                .as(place.toString())
                .isTrue();
          }
          for (Cell next :
              List.of(
                  new Cell(texel.face(), texel.column() + 1, texel.row()),
                  new Cell(texel.face(), texel.column(), texel.row() - 1))) {
            if (Math.abs(blended.value(LEVEL, next.folded(64 << LEVEL), 0) - value) > 10) {
              throw new AssertionError("a step at " + place);
            }
          }
        });
    assertThat(sloping[0]).isGreaterThan(4 * 100 * 30);
  }

  private static boolean isWithin(List<double[]> others, double[] xyz, double degrees) {
    double least = Math.cos(Math.toRadians(degrees));
    return others.stream()
        .anyMatch(other -> other[0] * xyz[0] + other[1] * xyz[1] + other[2] * xyz[2] >= least);
  }

  @Test
  void bytesDependOnNeitherBlocksNorUpdates() throws IOException {
    String options = SETTINGS + " --blend " + 40 * TEXEL_METRES;
    String layers = base(3) + " --layer " + plateau(44, 35, 100);
    Built built = Cli.build(layers, scratch, options + " --conf spark.cubetiler.blockDepth=0");
    assertThat(Built.contents(built.folder))
        .isEqualTo(
            Built.contents(Cli.build(layers, scratch, options + " --master local[1]").folder));
    assertThat(built.sample(44, 35 + 60 * TEXEL).get(0)).isBetween(30.0, 99.0);

    for (String changed :
        List.of(
            layers,
            layers
                + " --layer "
                + Sites.survey(new LonLat(44, 38), 20, TEXEL).write(scratch.resolve("top.tif")))) {
      plateau(44.5, 35, 200);
      Cli.succeed(
          "build", changed, options, "--conf spark.cubetiler.blockDepth=0 --output", built.folder);
      assertThat(Built.contents(built.folder))
          .isEqualTo(Built.contents(Cli.build(changed, scratch, options).folder));
    }
  }

  @Test
  void aBlendHalvesTheErrorInTheVoidsOfRealTerrain() throws IOException {
    Voids voids = new Voids(scratch);
    double plain =
        voids.error(Cli.build(voids.coarse + " --layer " + voids.holed, scratch, Voids.SETTINGS));
    double blended =
        voids.error(
            Cli.build(
                voids.coarse + " --layer " + voids.holed,
                scratch,
                Voids.SETTINGS + " --blend 1000"));
    assertThat(blended).isLessThan(plain / 2);
  }

  @Test
  void colourStaysWithinItsCodes() throws IOException {
    Path globe =
        new TestTiff(64, 32, DataType.UINT8, 3, (x, y, band) -> x < 32 ? 250 : 0)
            .colour()
            .write(scratch.resolve("globe.tif"));
    Path white =
        new TestTiff(20, 20, DataType.UINT8, 3, (x, y, band) -> 255)
            .at(1, 10, 0.5, 0.5)
            .colour()
            .write(scratch.resolve("white.tif"));
    Built built = Cli.build(globe + " --layer " + white, scratch, "--tile-size 16 --blend 2e6");
    assertThat(built.sample(-3, 5)).containsOnly(255.0);
    assertThat(built.sample(16, 5).get(0)).isBetween(100.0, 254.0);
  }

  @Test
  void whatCannotBeBlendedIsRefused() throws IOException {
    String build =
        "build "
            + base(0)
            + " --layer "
            + plateau(10, 5, 100)
            + " "
            + SETTINGS
            + " --output "
            + scratch.resolve("out");
    Cli.run(build, "--blend", 513 * TEXEL_METRES).assertRefused("layer 'plateau'", "512 texels");
    Cli.run(build, "--blend 1000 --resampling mode").assertRefused("classes");
    Cli.run(build, "--blend=-1").assertRefused("blend must be");
    assertThat(
            Cli.succeed(
                    "build --dry-run",
                    scratch.resolve("plateau.tif"),
                    "--blend 1000 --output",
                    scratch.resolve("out"))
                .err())
        .contains("no effect");
  }
}

package org.cubetiler.tiling.resample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.raster.Srgb;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.input.layer.Source;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResamplingTest {
  @TempDir Path scratch;

  /** Three bands share one loop, and any other number has a loop for each. */
  @ParameterizedTest
  @ValueSource(strings = {"auto", "bilinear"})
  void aBandIsTheSameAmongThreeAsAlone(String resampling) throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(400);
    String options = "--tile-size 32 --max-level 1 --resampling " + resampling;
    Built three =
        Cli.build(new TestTiff(300, 150, DataType.FLOAT32, 3, noise).nodata("0"), scratch, options);
    for (int band : new int[] {0, 1, 2}) {
      TestTiff alone =
          new TestTiff(300, 150, DataType.FLOAT32, 1, (x, y, b) -> noise.at(x, y, band));
      Built one = Cli.build(alone.nodata("0"), scratch, options);
      assertThat(one.tiles(1))
          .hasSize(24)
          .allSatisfy(tile -> assertThat(three.planes(tile)[band]).isEqualTo(one.planes(tile)[0]));
    }
  }

  private Built build(TestTiff source, String options) throws IOException {
    return Cli.build(source, scratch, "--solid-angles tiles " + options);
  }

  static List<String> methods() {
    return Method.names();
  }

  /** Σ value · solid angle over the pixels of a global raster. */
  private static double sourceIntegral(Path file) throws IOException {
    Source source = Sources.open(file);
    Grid grid = Sources.grid(source);
    double[] pixels = Sources.pixels(source)[0];
    double sum = 0;
    for (int i = 0; i < pixels.length; i++) {
      int row = i / grid.width();
      sum +=
          pixels[i]
              * Math.toRadians(grid.lonStep())
              * (Math.sin(Math.toRadians(grid.lat(row)))
                  - Math.sin(Math.toRadians(grid.lat(row + 1))));
    }
    return sum;
  }

  @ParameterizedTest
  @MethodSource("methods")
  void averageKeepsTheSamplesIntegralOnEveryLevel(String method) throws IOException {
    Built built =
        Cli.build(
            Cli.SAMPLE,
            scratch,
            "--tile-size 128 --data-type float32 --resampling average --solid-angles tiles --method"
                + " "
                + method);
    double finest = built.integral(2);
    assertThat(finest / sourceIntegral(Cli.SAMPLE)).isCloseTo(1, within(1e-5));
    assertThat(finest / (4 * Math.PI)).isCloseTo(-2388.3, within(0.05));
    for (int level = 0; level <= 2; level++) {
      assertThat(built.integral(level) / finest).isCloseTo(1, within(1e-6));
      assertThat(built.manifest.at("/levels/" + level + "/integral/0").asDouble() / finest)
          .isCloseTo(1, within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2048,16,0,qsc",
    "2048,18,0,nowell",
    "64,16,0,standard",
    "16,32,2,algebraic",
    "90,50,1,continuous",
    "6000,16,0,s2"
  })
  void averageKeepsTheIntegralAtAnyScale(int width, int tileSize, int level, String method)
      throws IOException {
    // Rough, and heavy at one pole, where the texels' outlines bend most.
    TestTiff.Pixels noise = TestTiff.noise(100);
    Path file =
        new TestTiff(
                width,
                width / 2,
                DataType.INT16,
                1,
                (x, y, band) -> noise.at(x, y, 0) * (y < width / 16 ? 100 : 1))
            .write(scratch.resolve("rough.tif"));
    Built built =
        Cli.build(
            file,
            scratch,
            "--data-type float32 --resampling average --tile-size "
                + tileSize
                + " --max-level "
                + level
                + " --method "
                + method);
    assertThat(built.integral(level) / sourceIntegral(file)).isCloseTo(1, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"qsc", "algebraic"})
  void averageIsTheMeanOfManyPointSamples(String method) throws IOException {
    // Beside values of 1e30, running sums would have no digits left for the zeros or the noise.
    TestTiff.Pixels noise = TestTiff.noise(100);
    TestTiff.Pixels pixels =
        (x, y, band) -> y % 50 == 0 && x % 400 == 0 ? 1e30 : x % 200 < 50 ? 0 : noise.at(x, y, 0);
    Built built =
        build(
            new TestTiff(2400, 1200, DataType.FLOAT32, 1, pixels),
            "--max-level 0 --resampling average --method " + method);
    Random random = new Random(11);
    for (int trial = 0; trial < 240; trial++) {
      Cell texel =
          new Cell(List.of(Face.values()).get(trial % 6), random.nextInt(512), random.nextInt(512));
      double sum = 0;
      for (int i = 0; i < 10_000; i++) {
        double row = texel.row() + i * 0.6180339887498949 % 1;
        LonLat place =
            built
                .settings
                .grid()
                .pointAt(texel.face(), 0, texel.column() + (i + 0.5) / 10_000, row)
                .lonLat();
        sum += pixels.at((int) ((place.lon() + 180) / 0.15), (int) ((90 - place.lat()) / 0.15), 0);
      }
      assertThat(built.value(0, texel, 0)).isCloseTo(sum / 10_000, within(sum > 1e20 ? 1e28 : 0.3));
    }
    assertThat(built.distinct(0).first()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nearest", "bilinear", "cubic"})
  void everyLevelHasTheSameIntegral(String resampling) throws IOException {
    Built built =
        Cli.build(
            Cli.SAMPLE,
            scratch,
            "--tile-size 32 --max-level 3 --method standard --data-type float32 --resampling "
                + resampling);
    for (int level = 0; level < 3; level++) {
      assertThat(built.integral(level) / built.integral(3)).isCloseTo(1, within(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void autoDoesNotAliasOnThePolarFaces(String method) throws IOException {
    Built built =
        build(
            new TestTiff(2048, 1024, DataType.INT16, 1, (x, y, band) -> x % 2 * 1000),
            "--tile-size 128 --max-level 0 --method " + method);
    for (Face face : List.of(Face.PY, Face.NY)) {
      double[] values = built.planes(new TileAddress(face, 0, 0, 0))[0];
      assertThat(Arrays.stream(values).map(value -> Math.abs(value - 500)).max().orElseThrow())
          .isLessThanOrEqualTo(50);
    }
  }

  @ParameterizedTest
  @EnumSource(Resampling.class)
  void onesStayOnes(Resampling resampling) throws IOException {
    for (String options :
        List.of("--tile-size 22 --method qsc --border 2", "--tile-size 16 --max-level 0")) {
      Built built =
          build(
              TestTiff.globe(302, DataType.FLOAT32, (lon, lat) -> 1),
              options + " --resampling " + resampling);
      assertThat(built.distinct(0)).containsExactly(1.0);
      assertThat(built.manifest.at("/levels/0/coveredSolidAngle").asDouble())
          .isCloseTo(4 * Math.PI, within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "average", "mode"})
  void aTexelTooLargeToHoldIsSummedInPieces(String resampling) throws IOException {
    TestTiff wide =
        new TestTiff(1 << 17, 64, DataType.UINT8, 1, (x, y, band) -> x % 4 == 0 ? 130 : 10)
            .tiles(64);
    Built built = build(wide, "--tile-size 16 --max-level 0 --resampling " + resampling);
    assertThat(built.distinct(0)).containsExactly(resampling.equals("mode") ? 10.0 : 40.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "average"})
  void colourIsAveragedInLinearLight(String resampling) throws IOException {
    TestTiff checkerboard =
        new TestTiff(2048, 1024, DataType.UINT8, 3, (x, y, band) -> (x + y) % 2 * 255).colour();
    Built built = build(checkerboard, "--tile-size 16 --max-level 0 --resampling " + resampling);
    // Half of full light is 187.52, so a trace of the pattern may round either way.
    assertThat(built.distinct(1)).contains(188.0).isSubsetOf(187.0, 188.0);
    assertThat(built.manifest.at("/levels/0/mean/1").asDouble()).isCloseTo(187.52, within(0.05));
  }

  @Test
  void everyCodeSurvivesTheTripThroughLinearLight() {
    for (int code = 0; code <= 255; code++) {
      assertThat(Srgb.toCode(Srgb.toLinear(code))).isEqualTo(code);
    }
    for (double light = 0.004; light < 1; light += 0.00013) {
      assertThat(Srgb.toCode(light))
          .isCloseTo(255 * (1.055 * Math.pow(light, 1 / 2.4) - 0.055), within(0.003));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "cubic", "average"})
  void transparentPixelsLeaveNoDarkFringe(String resampling) throws IOException {
    double[] orange = {250, 120, 10, 255};
    Built built =
        build(
            new TestTiff(
                    256, 128, DataType.UINT8, 4, (x, y, band) -> (x / 5 + y / 7) % 2 * orange[band])
                .colour(),
            "--tile-size 16 --resampling " + resampling);
    for (int level = 0; level <= 2; level++) {
      built.forEachTexel(
          level,
          (texel, values) ->
              assertThat(
                      values[3] == 0
                          || Math.abs(values[0] - 250) <= (resampling.equals("cubic") ? 5 : 0))
                  .isTrue());
    }
    assertThat(built.distinct(3)).hasSizeGreaterThan(100);
  }

  @Test
  void cubicIsCatmullRomAndSaturates() throws IOException {
    TestTiff step = TestTiff.globe(64, DataType.UINT8, (lon, lat) -> lon < 0 ? 0 : 255);
    Built exact = build(step, "--tile-size 128 --resampling cubic --data-type float32");
    for (int column = 68; column < 76; column++) {
      Cell texel = new Cell(Face.PZ, column, 64);
      double f = exact.centre(0, texel).lon() / 5.625 - 0.5;
      assertThat(f).isBetween(0.0, 1.0);
      // The spline through 0, 255, 255, 255.
      assertThat(exact.value(0, texel, 0))
          .isCloseTo(255 * (1 + f * (1 - f) * (1 - f) / 2), within(0.05));
    }
    Built bytes = build(step, "--tile-size 128 --resampling cubic");
    exact.forEachTexel(
        0,
        (texel, values) ->
            assertThat(bytes.value(0, texel, 0))
                .isCloseTo(Math.max(0, Math.min(255, values[0])), within(0.501)));
  }

  @Test
  void nearestTakesThePixelUnderTheCentreAndKeepsAll32Bits() throws IOException {
    Built built =
        build(
            new TestTiff(100, 50, DataType.INT32, 1, (x, y, band) -> 2_000_000_001 + y * 100 + x),
            "--tile-size 32 --resampling nearest");
    built.forEachTexel(
        0,
        (texel, values) -> {
          int pixel = (int) values[0] - 2_000_000_001;
          int row = pixel / 100;
          assertThat((built.centre(0, texel).lon() + 180) / 3.6)
              .isCloseTo(pixel % 100 + 0.5, within(0.51));
          assertThat((90 - built.centre(0, texel).lat()) / 3.6).isCloseTo(row + 0.5, within(0.51));
        });
  }

  @Test
  void modeIsTheLargestClassOnEveryLevelNotAModeOfModes() throws IOException {
    // Class 7 has 40% everywhere. In each band of 20 columns another class has the other 60%.
    TestTiff classes =
        new TestTiff(
            4000, 200, DataType.UINT8, 1, (x, y, band) -> x % 5 < 2 ? 7 : 10 + x / 20 % 4 * 10);
    Built built = build(classes, "--tile-size 16 --max-level 3 --method tangent --resampling mode");
    Set<Double> finest = new TreeSet<>();
    built.forEachTexel(3, (texel, values) -> finest.add(values[0]));
    assertThat(finest).containsExactly(7.0, 10.0, 20.0, 30.0, 40.0);
    assertThat(built.planes(new TileAddress(Face.PZ, 0, 0, 0))[0]).containsOnly(7);
  }

  @Test
  void modeInventsNoColour() throws IOException {
    TestTiff.Pixels pick = TestTiff.noise(3);
    Built built =
        build(
            new TestTiff(
                    256,
                    128,
                    DataType.UINT8,
                    3,
                    (x, y, band) -> pick.at(x, y, 0) == band ? 200 : 30)
                .colour(),
            "--tile-size 16 --resampling mode");
    for (int level = 0; level <= 2; level++) {
      built.forEachTexel(
          level, (texel, values) -> assertThat(values).containsExactlyInAnyOrder(200, 30, 30));
    }
  }
}

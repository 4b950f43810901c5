package org.cubetiler.input.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same smooth planet, laid out in each way, gives the same pyramid. */
class GeoreferenceTest {
  private static final String OPTIONS =
      "--tile-size 32 --max-level 1 --solid-angles tiles --resampling bilinear";

  @TempDir Path scratch;

  /** Rises by 1000 over a radian, so that 0.01 of a 1° pixel is worth 0.17. */
  static double planet(double lon, double lat) {
    double[] xyz = new LonLat(lon, lat).direction();
    return 600 * xyz[0] + 480 * xyz[1] + 640 * xyz[2];
  }

  static TestTiff raster(
      int width, int height, double cornerLon, double cornerLat, double lonStep, double latStep) {
    return new TestTiff(
            width,
            height,
            DataType.FLOAT32,
            1,
            (x, y, band) ->
                planet(cornerLon + (x + 0.5) * lonStep, cornerLat + (y + 0.5) * latStep))
        .at(cornerLon, cornerLat, lonStep, -latStep);
  }

  /** Returns how many texels are valid. */
  static int assertPlanet(Built built) throws IOException {
    int level = built.settings.maxLevel();
    List<Double> errors = new ArrayList<>();
    built.forEachTexel(
        level,
        (texel, values) ->
            errors.add(
                Math.abs(
                    values[0]
                        - planet(
                            built.centre(level, texel).lon(), built.centre(level, texel).lat()))));
    errors.removeIf(error -> error.isNaN());
    assertThat(Collections.max(errors)).isLessThan(0.17);
    return errors.size();
  }

  private static TestTiff equirectangular(double radius, double meridian, double parallel) {
    double metre = Math.toRadians(radius);
    double across = metre * Math.cos(Math.toRadians(parallel));
    return raster(360, 180, meridian - 180, 90, 1, -1)
        .at(-180 * across + 500, 90 * metre, across, metre)
        .doubles(34736, radius, meridian, parallel, 500)
        .shorts(
            34735, 1, 1, 0, 6, 1024, 0, 1, 1, 2057, 34736, 1, 0, 3075, 0, 1, 17, 3078, 34736, 1, 2,
            3082, 34736, 1, 3, 3088, 34736, 1, 1);
  }

  static Stream<Arguments> globes() {
    return Stream.of(
        Arguments.of("from -180", raster(360, 180, -180, 90, 1, -1)),
        Arguments.of("from 0", raster(360, 180, 0, 90, 1, -1)),
        Arguments.of(
            "from anywhere, with an odd width", raster(361, 180, 20.3, 90, 360 / 361.0, -1)),
        Arguments.of("rows on the poles", raster(360, 181, -180.5, 90.5, 1, -1)),
        Arguments.of("a repeated column", raster(361, 181, -0.5, 90.5, 1, -1)),
        Arguments.of(
            "pixel is point",
            raster(361, 181, -180.5, 90.5, 1, -1)
                .at(-180, 90, 1, 1)
                .shorts(34735, 1, 1, 0, 2, 1024, 0, 1, 2, 1025, 0, 1, 2)),
        Arguments.of(
            "a step rounded down",
            raster(540, 270, -180, 90, 2 / 3.0, -2 / 3.0).at(-180, 90, 0.666, 0.666)),
        Arguments.of(
            "a step rounded up",
            raster(540, 270, 0, 90, 2 / 3.0, -2 / 3.0).at(0, 90, 0.667, 0.667)),
        Arguments.of(
            "rounded about the middle",
            raster(540, 270, -180, 90, 2 / 3.0, -2 / 3.0)
                .at(-270 * 0.666, 135 * 0.666, 0.666, 0.666)),
        Arguments.of(
            "rounded, on grid lines",
            raster(541, 271, -180 - 1 / 3.0, 90 + 1 / 3.0, 2 / 3.0, -2 / 3.0)
                .at(-180.3333, 90.3333, 0.6666, 0.6666)),
        Arguments.of(
            "south up and west right",
            raster(360, 180, 180, -90, -1, 1)
                .without(33550, 33922)
                .doubles(34264, -1, 0, 0, 180, 0, 1, 0, -90, 0, 0, 0, 0, 0, 0, 0, 1)),
        Arguments.of("in metres", equirectangular(1737400, 0, 0)),
        Arguments.of(
            "in metres, with a meridian and a parallel", equirectangular(3396190, 137, -40)));
  }

  /** Comparing with the planet itself shows any line or blur at the wrap meridian or a pole. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("globes")
  void aGlobeHasNoSeam(String name, TestTiff raster) throws IOException {
    assertThat(assertPlanet(Cli.build(raster.write(scratch.resolve("a.tif")), scratch, OPTIONS)))
        .as(name)
        .isEqualTo(6 * 64 * 64);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "cubic", "average"})
  void whereASourceWrapsMakesNoDifference(String resampling) throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(1000);
    Path greenwich =
        new TestTiff(128, 64, DataType.FLOAT32, 1, noise).write(scratch.resolve("a.tif"));
    Path turned =
        new TestTiff(128, 64, DataType.FLOAT32, 1, (x, y, band) -> noise.at((x + 40) % 128, y, 0))
            .at(-180 + 40 * 2.8125, 90, 2.8125, 2.8125)
            .write(scratch.resolve("b.tif"));
    String options = "--tile-size 32 --resampling " + resampling;
    assertThat(
            Cli.build(turned, scratch, options).difference(Cli.build(greenwich, scratch, options)))
        .isLessThan(1e-3);
  }

  @Test
  void aRegionAcrossTheAntimeridianCostsOnlyItsOwnArea() throws IOException {
    Built built =
        Cli.build(
            raster(700, 300, 179.5, -16, 0.0013, -0.0013).write(scratch.resolve("a.tif")),
            scratch,
            "--tile-size 64 --resampling bilinear");
    assertThat(built.settings.maxLevel()).isEqualTo(11);
    assertThat(built.tiles(11)).hasSizeBetween(150, 300);
    assertThat(assertPlanet(built)).isGreaterThan(700 * 300);
    assertThat(List.of(built.at(179.51, -16.2), built.at(-179.6, -16.2)))
        .noneMatch(value -> value.isNaN());
    assertThat(List.of(built.at(179.49, -16.2), built.at(-179.58, -16.2))).containsOnly(Double.NaN);
  }

  @Test
  void bothEndsOfANearlyGlobalRasterAreInPlace() throws IOException {
    Path file =
        new TestTiff(271, 138, DataType.FLOAT32, 1, (x, y, band) -> x)
            .at(10, 90, 1.31, 1.3)
            .write(scratch.resolve("a.tif"));
    Built built = Cli.build(file, scratch, OPTIONS);
    built.forEachTexel(
        1,
        (texel, values) -> {
          double x = (LonLat.unwrap(built.centre(1, texel).lon(), 187) - 10) / 1.31;
          if (Math.abs(built.centre(1, texel).lat()) < 80 && x > 0.5 && x < 270.5) {
            assertThat(values[0]).isCloseTo(x - 0.5, within(0.02));
          }
        });
    assertThat(built.at(7.5, 0)).isNaN();
  }

  @Test
  void anotherProjectionIsRefusedWithTheCommandThatConvertsIt() throws IOException {
    Path polyconic =
        raster(9, 9, 5e5, 5e6, 30, -30)
            .shorts(34735, 1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 5880)
            .write(scratch.resolve("it's polyconic.tif"));
    Cli.run("info", polyconic)
        .assertRefused("EPSG:5880", "poly", "gdalwarp -t_srs EPSG:4326", "it'\\''s polyconic.tif'");
    Cli.run("info", raster(9, 9, 5e5, 5e6, 30, -30).write(scratch.resolve("b.tif")))
        .assertRefused("b.tif", "no extent on a sphere", "--crs");
  }
}

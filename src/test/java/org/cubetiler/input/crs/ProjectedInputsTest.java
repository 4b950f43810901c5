package org.cubetiler.input.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Projected files as inputs. {@code ProjectionsTest} compares their positions with PROJ's. */
class ProjectedInputsTest {
  private static final double WEB_EDGE = Math.PI * 6378137;

  @TempDir Path scratch;

  private Path write(String name, TestTiff tiff) throws IOException {
    Files.createDirectories(scratch.resolve(name).getParent());
    return tiff.write(scratch.resolve(name));
  }

  private static TestTiff level(int side, double value) {
    return new TestTiff(side, side, DataType.FLOAT64, 1, (x, y, band) -> value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nearest", "bilinear", "cubic", "average", "mode"})
  void aPoleAndTheAntimeridianHaveNoHoleAndNoFalseValue(String resampling) throws IOException {
    write("in/pole.tif", level(40, 7).projected(3413, -1e6, 1e6, 5e4));
    write("in/zone.tif", level(10, 9).projected(32601, 0, 5e5, 5e4));
    for (String depth : List.of("", "--max-level 2")) {
      Built built =
          Cli.build(
              scratch.resolve("in"),
              scratch,
              "--tile-size 16 --border 1 " + depth + " --resampling " + resampling);
      built.forEachLeafTexel(
          (place, values) -> {
            if (place.lat() > 82 || place.degreesTo(new LonLat(180, 2.3)) < 1.2) {
              assertThat(values[0])
                  .as(place.toString())
                  .isCloseTo(place.lat() > 82 ? 7 : 9, within(1e-9));
            } else if (place.lat() < 74 && place.degreesTo(new LonLat(180, 2.3)) > 6) {
              assertThat(values[0]).as(place.toString()).isNaN();
            }
          });
      assertThat(built.at(-179.99, 2)).isCloseTo(built.at(179.99, 2), within(1e-9));
      Cli.succeed("verify", built.folder);
    }
  }

  /**
   * The first is the world in web Mercator, and the second in the sinusoidal projection, cut at
   * 140° W.
   */
  @ParameterizedTest
  @CsvSource({"auto,3857", "average,3857", "mode,3857", "auto,0", "average,0"})
  void aWorldMapMeetsItselfAtItsCut(String resampling, int epsg) throws IOException {
    TestTiff map =
        new TestTiff(
            128, epsg == 0 ? 64 : 128, DataType.FLOAT64, 1, (x, y, band) -> x < 64 ? 1 : 2);
    double step = 2 * WEB_EDGE / 128;
    Path file =
        write(
            "world.tif",
            epsg == 0
                ? map.at(-WEB_EDGE, WEB_EDGE / 2, step, step).without(34735)
                : map.projected(epsg, -WEB_EDGE, WEB_EDGE, step));
    Cli.succeed(
        "build",
        file,
        "--tile-size 16 --max-level 1 --resampling",
        resampling,
        "--crs",
        new Cli.Word("+proj=sinu +lon_0=40 +R=6378137"),
        "--output",
        scratch.resolve("out"));
    new Built(scratch.resolve("out"))
        .forEachLeafTexel(
            (place, values) -> {
              double lon = LonLat.unwrap(place.lon() - (epsg == 0 ? 40 : 0), 0);
              if (Math.abs(place.lat()) < 60 && Math.abs(lon) > 15) {
                assertThat(values[0]).as(place.toString()).isCloseTo(lon < 0 ? 1 : 2, within(1e-6));
              }
            });
  }

  /** EASE-Grid 2.0 is of equal area, so the integral is known without any projection. */
  @ParameterizedTest
  @CsvSource({"6931,''", "6931,--max-level 1", "3413,''"})
  void averageKeepsTheIntegral(int epsg, String options) throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(1000);
    TestTiff.Pixels framed =
        (x, y, band) ->
            Math.max(Math.abs(x - 49.5), Math.abs(y - 49.5)) > 40 ? 0 : noise.at(x, y, 0);
    String system = epsg == 6931 ? "+proj=laea +lat_0=90 +R=1" : "+proj=stere +lat_0=90 +R=1";
    Path file =
        write(
            "cap.tif",
            new TestTiff(100, 100, DataType.FLOAT64, 1, framed)
                .at(-0.45, 0.55, 0.01, 0.01)
                .without(34735));
    Cli.succeed(
        "build",
        file,
        "--tile-size 32 --resampling average",
        options,
        "--crs",
        new Cli.Word(system),
        "--output",
        scratch.resolve("out"));
    double expected = 0;
    for (int y = 0; y < 100; y++) {
      for (int x = 0; x < 100; x++) {
        double square = Math.pow(0.01 * (x + 0.5) - 0.45, 2) + Math.pow(0.55 - 0.01 * (y + 0.5), 2);
        expected += framed.at(x, y, 0) * 1e-4 / (epsg == 6931 ? 1 : Math.pow(1 + square / 4, 2));
      }
    }
    assertThat(new Built(scratch.resolve("out")).integral(0))
        .isCloseTo(expected, withinPercentage(0.01));
  }

  /** There are enough of them for their descriptions to be kept. */
  @Test
  void aSurveyInManyFilesEqualsItInOneAndSoDoesItsIngestedCopy() throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(500);
    for (int file = 0; file < 81; file++) {
      int left = file % 9 * 8;
      int top = file / 9 * 8;
      write(
          "parts/" + file + ".tif",
          new TestTiff(8, 8, DataType.FLOAT64, 1, (x, y, band) -> noise.at(left + x, top + y, 0))
              .projected(32633, 4e5 + 30 * left, 5e6 - 30 * top, 30));
    }
    Path one =
        write(
            "one.tif",
            new TestTiff(72, 72, DataType.FLOAT64, 1, noise).projected(32633, 4e5, 5e6, 30));
    Built whole = Cli.build(one, scratch, "--tile-size 32");
    Built parts = Cli.build(scratch.resolve("parts"), scratch, "--tile-size 32");
    assertThat(parts.difference(whole)).isLessThan(1e-4);
    assertThat(
            Cli.succeed(
                    "build",
                    scratch.resolve("parts"),
                    "--tile-size 32 --master none --output",
                    parts.folder)
                .out())
        .contains("up to date");
    Cli.succeed("ingest", one, "--output", scratch.resolve("ingested"));
    assertThat(Cli.build(scratch.resolve("ingested"), scratch, "--tile-size 32").difference(whole))
        .isZero();
  }

  @Test
  void aSurveyAcrossTwoZonesHasNoGap() throws IOException {
    write("in/32.tif", level(50, 5).projected(32632, 714_000, 5_546_000, 30));
    write("in/33.tif", level(50, 5).projected(32633, 284_600, 5_546_000, 30));
    Built built = Cli.build(scratch.resolve("in"), scratch, "--tile-size 32");
    for (double lon = 11.99; lon < 12.01; lon += 0.0002) {
      assertThat(built.at(lon, 50.02)).as("at " + lon).isCloseTo(5, within(1e-9));
    }
  }

  /** Its bounding box is the whole cap north of 72°. */
  @Test
  void theTreeFollowsAPolarFilesOutline() throws IOException {
    Path strip =
        write(
            "strip.tif",
            new TestTiff(400, 8, DataType.INT16, 1, (x, y, band) -> 1)
                .projected(3413, -1e5, 2e4, 5e3));
    Path globe = write("globe.tif", TestTiff.globe(32, DataType.INT16, (lon, lat) -> 0));
    Built built = Cli.build(globe, scratch, "--tile-size 16 --layer " + strip);
    assertThat(built.tiles(built.settings.maxLevel())).isNotEmpty().hasSizeLessThan(200);
    assertThat(built.sample(45, 75)).containsExactly(1.0);
  }

  @Test
  void infoNamesTheProjectionAndMeasuresItOnTheGround() throws IOException {
    Path file = write("utm.tif", level(100, 1).projected(32631, 5e5, 3000, 30));
    assertThat(Cli.succeed("info", file).out())
        .contains(
            "transverse Mercator",
            "UTM zone 31N (EPSG:32631)",
            "100 × 100 pixels of 30",
            "on the ground");
    JsonNode bounds = Cli.succeed("info --json", file).json().get("bounds");
    // A degree is 111,319.5 m along the equator and 110,574.3 m across it, and the scale is 0.9996.
    assertThat(bounds.get(2).asDouble()).isCloseTo(3 + 3000 / 0.9996 / 111_319.5, within(1e-6));
    assertThat(bounds.get(3).asDouble()).isCloseTo(3000 / 0.9996 / 110_574.3, within(1e-6));
  }

  @Test
  void crsMendsAFileWithoutAUsableSystemAndLeavesTheOthers() throws IOException {
    Path none = write("none.tif", level(9, 1).at(5e5, 5e6, 30, 30).without(34735));
    Path unknown = write("unknown.tif", level(9, 1).projected(9999, 5e5, 5e6, 30));
    for (Path file : List.of(none, unknown)) {
      Cli.run("info", file).assertRefused(file.toString(), "--crs");
      assertThat(Cli.succeed("info --crs EPSG:32633", file).out()).contains("zone 33N");
    }
    assertThat(
            Cli.succeed(
                    "info --crs EPSG:32633",
                    write("own.tif", level(9, 1).projected(32610, 5e5, 5e6, 30)))
                .out())
        .contains("zone 10N", "--crs is not used");
    assertThat(
            Cli.succeed("info", write("nad27.tif", level(9, 1).projected(26710, 5e5, 5e6, 30)))
                .out())
        .contains("only a grid");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "+proj=robin +R=1|robin",
        "+proj=tmerc +datum=WGS84 +axis=neu|axis=neu",
        "+proj=tmerc +R=1 +approx|approx",
        "+proj=tmerc|size",
        "+proj=utm +zone=61 +R=1|zone",
        "+proj=lcc +lat_1=30 +lat_2=-30 +R=1|impossible",
        "+proj=laea +lat_0=91 +R=1|lat_0",
        "+proj=merc +R=1 +units=ch|unit",
        "EPSG:1|not known",
        "nonsense|no EPSG code"
      })
  void aSystemThatWouldNotBeAppliedIsRefusedByName(String system, String cause) {
    Cli.run("info", Cli.SAMPLE, "--crs", new Cli.Word(system)).assertRefused("--crs", cause);
  }
}

package org.cubetiler.regrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The statistics in each cell, against sums over the source's pixels and over fine samples. */
class StatisticsTest {
  private static final String ALL = "--name v --statistics mean,variance,min,max,cover --above 0";

  @TempDir Path folder;

  private static double hills(double lon, double lat) {
    return Math.rint(
        300 + 900 * Math.sin(lon / 13) * Math.cos(lat / 9) + 200 * Math.sin(lon * 1.7 + lat * 2.3));
  }

  /** A function as a raster of a step holds it: the same all over each pixel. */
  private static DoubleBinaryOperator inPixels(double step, DoubleBinaryOperator function) {
    return (lon, lat) ->
        function.applyAsDouble(
            (Math.floor(lon / step) + 0.5) * step, (Math.floor(lat / step) + 0.5) * step);
  }

  private Path globe(int width, DoubleBinaryOperator value) throws IOException {
    return TestTiff.globe(width, DataType.FLOAT64, value)
        .write(Files.createTempFile(folder, "globe", ".tif"));
  }

  private Path region(
      double west, double north, double step, int pixels, DoubleBinaryOperator value)
      throws IOException {
    return new TestTiff(
            pixels,
            pixels,
            DataType.FLOAT64,
            1,
            (x, y, band) -> value.applyAsDouble(west + (x + 0.5) * step, north - (y + 0.5) * step))
        .at(west, north, step, step)
        .write(Files.createTempFile(folder, "region", ".tif"));
  }

  private static double integralOf(
      double west, double north, double step, int width, int height, DoubleBinaryOperator value) {
    return IntStream.range(0, width * height)
        .mapToDouble(
            at -> {
              double top = north - Math.floorDiv(at, width) * step;
              return value.applyAsDouble(west + (at % width + 0.5) * step, top - step / 2)
                  * Math.toRadians(step)
                  * (Math.sin(Math.toRadians(top)) - Math.sin(Math.toRadians(top - step)));
            })
        .filter(Double::isFinite)
        .sum();
  }

  private static double integralOf(
      CdfFile file, ReferenceGrid grid, DoubleBinaryOperator ofMeanAndVariance) {
    double[] mean = file.values("v");
    double[] variance = file.values("v_variance");
    double[] cover = file.values("v_cover");
    return IntStream.range(0, grid.cells())
        .filter(cell -> cover[cell] > 0)
        .mapToDouble(
            cell ->
                ofMeanAndVariance.applyAsDouble(mean[cell], variance[cell])
                    * cover[cell]
                    * grid.area(cell))
        .sum();
  }

  /**
   * Holds some cells against samples, whose own error is about a thousandth of the values' range.
   */
  private static void assertLikeSamples(
      CdfFile file,
      ReferenceGrid grid,
      IntStream cells,
      DoubleBinaryOperator planet,
      double range) {
    Map<String, double[]> values =
        file.names().stream()
            .filter(name -> name.startsWith("v"))
            .collect(Collectors.toMap(name -> name, file::values));
    cells.forEach(
        cell -> {
          ReferenceGrid.Samples samples = grid.sample(cell, 301, planet);
          String where = "cell " + cell;
          assertThat(values.get("v_cover")[cell])
              .as(where)
              .isCloseTo(samples.cover(), within(4e-3));
          if (samples.cover() > 0.3) {
            assertThat(values.get("v")[cell])
                .as(where)
                .isCloseTo(samples.mean(), within(4e-3 * range));
            assertThat(values.get("v_variance")[cell])
                .as(where)
                .isCloseTo(samples.variance(), within(4e-3 * range * range));
            assertThat(values.get("v_above")[cell])
                .as(where)
                .isCloseTo(samples.aboveZero(), within(8e-3));
          }
        });
  }

  private static IntStream cellsAround(
      ReferenceGrid grid, double west, double north, double degrees) {
    return IntStream.range(0, 25)
        .map(
            at ->
                grid.cellAt(
                    west + at % 5 * degrees / 4, north - Math.floorDiv(at, 5) * degrees / 4))
        .distinct();
  }

  @ParameterizedTest
  @CsvSource({"C4,1440", "ne5,720", "C48,360", "ne45,1440", "C101,180", "ne130,720"})
  void theIntegralsOfTheValuesAndTheirSquaresAreKeptWithGapsToo(String name, int width)
      throws IOException {
    ReferenceGrid grid = ReferenceGrid.of(name);
    for (DoubleBinaryOperator value :
        List.<DoubleBinaryOperator>of(
            StatisticsTest::hills,
            (lon, lat) -> hills(lon, lat) < 100 || lat < -70 ? Double.NaN : hills(lon, lat))) {
      CdfFile file = CdfFile.regrid(folder, globe(width, value), ALL, "--grid", name);
      assertThat(
              integralOf(file, grid, (mean, variance) -> mean)
                  / integralOf(-180, 90, 360.0 / width, width, width / 2, value))
          .isCloseTo(1, within(1e-6));
      assertThat(
              integralOf(file, grid, (mean, variance) -> mean * mean + variance)
                  / integralOf(
                      -180,
                      90,
                      360.0 / width,
                      width,
                      width / 2,
                      (lon, lat) -> Math.pow(value.applyAsDouble(lon, lat), 2)))
          .isCloseTo(1, within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"C48,171,12", "ne45,-33,89", "C384,100,40", "ne16,10,-60"})
  void aRegionKeepsItsIntegralAndLeavesTheRestMissing(String name, double west, double north)
      throws IOException {
    ReferenceGrid grid = ReferenceGrid.of(name);
    DoubleBinaryOperator value = (lon, lat) -> 1000 + hills(lon, lat);
    CdfFile file =
        CdfFile.regrid(folder, region(west, north, 0.1, 200, value), ALL, "--grid", name);
    assertThat(
            integralOf(file, grid, (mean, variance) -> mean)
                / integralOf(west, north, 0.1, 200, 200, value))
        .isCloseTo(1, within(1e-6));
    int far = grid.cellAt(west + 60, 0);
    assertThat(file.values("v_cover")[far]).isZero();
    assertThat(
            Stream.of("v", "v_variance", "v_min", "v_max", "v_above")
                .map(each -> file.values(each)[far]))
        .containsOnly(Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"C9", "ne9"})
  void eachCellOfEachFaceHasItsOwnPixels(String name) throws IOException {
    ReferenceGrid grid = ReferenceGrid.of(name);
    DoubleBinaryOperator value =
        (lon, lat) -> Math.sin(lon + lat) > 0.7 ? Double.NaN : hills(lon, lat);
    CdfFile file = CdfFile.regrid(folder, globe(180, value), ALL, "--grid", name);
    // A face's middle is its cell 40, which on two faces holds a pole.
    assertLikeSamples(
        file,
        grid,
        IntStream.range(0, 6)
            .flatMap(face -> IntStream.of(1, 18, 40, 71).map(cell -> 81 * face + cell)),
        inPixels(2, value),
        1000);
  }

  @Test
  void theExtremesFindOnePixelAndLeaveOutThoseThatOnlyTouchTheCell() throws IOException {
    // Both pixels lie in a corner of a cell of ne30, whose edges there are the equator and a
    // meridian.
    Path source =
        globe(
            1440,
            (lon, lat) ->
                lon == 30.125 && lat == 0.125 ? 7 : lon == -93.125 && lat == -0.125 ? -5 : 1);
    CdfFile file = CdfFile.regrid(folder, source, ALL, "--grid ne30");
    ReferenceGrid grid = ReferenceGrid.of("ne30");
    double[] min = file.values("v_min");
    double[] max = file.values("v_max");
    for (int cell = 0; cell < grid.cells(); cell++) {
      assertThat(max[cell]).isCloseTo(cell == grid.cellAt(30.125, 0.125) ? 7 : 1, within(1e-4));
      assertThat(min[cell]).isCloseTo(cell == grid.cellAt(-93.125, -0.125) ? -5 : 1, within(1e-4));
    }
  }

  @Test
  void aHemisphereGivesNoDataToTheCellsBeyondTheEquatorAndAFillNoneToThoseBeforeIt()
      throws IOException {
    Path north = globe(720, (lon, lat) -> lat > 0 ? 5 : Double.NaN);
    double[] open = CdfFile.regrid(folder, north, ALL, "--grid C96").values("v_cover");
    double[] filled = CdfFile.regrid(folder, north, ALL, "--grid C96 --fill -9").values("v_min");
    for (int cell = 0; cell < open.length; cell++) {
      boolean northern = ReferenceGrid.of("C96").placeIn(cell, 0.5, 0.5)[1] > 0;
      assertThat(open[cell]).isCloseTo(northern ? 1 : 0, within(northern ? 1e-3 : 0));
      assertThat(filled[cell]).isCloseTo(northern ? 5 : -9, within(0.02));
    }
  }

  @Test
  void aSmallSpreadOnALargeMeanKeepsItsDigits() throws IOException {
    DoubleBinaryOperator small = (lon, lat) -> hills(lon, lat) / 0x1p20;
    double[] alone =
        CdfFile.regrid(folder, globe(360, small), ALL, "--grid C6").values("v_variance");
    double[] raised =
        CdfFile.regrid(
                folder,
                globe(360, (lon, lat) -> 1e7 + small.applyAsDouble(lon, lat)),
                ALL,
                "--grid C6")
            .values("v_variance");
    for (int cell = 0; cell < alone.length; cell++) {
      assertThat(raised[cell] / alone[cell]).isCloseTo(1, within(1e-4));
    }
    CdfFile constant =
        CdfFile.regrid(folder, globe(360, (lon, lat) -> 1e7 + 0.1), ALL, "--grid ne7");
    assertThat(constant.values("v_variance")).containsOnly(0);
    assertThat(constant.values("v")).containsOnly(1e7 + 0.1);
    assertThat(constant.values("v_cover")).containsOnly(1);
  }

  @Test
  void theStatisticsAreOfPhysicalValues() throws IOException {
    Path stored =
        TestTiff.globe(360, DataType.INT16, StatisticsTest::hills)
            .scaled(-0.5, 40)
            .write(folder.resolve("stored.tif"));
    CdfFile scaled = CdfFile.regrid(folder, stored, ALL, "--grid C8");
    CdfFile plain =
        CdfFile.regrid(
            folder, globe(360, (lon, lat) -> 40 - hills(lon, lat) / 2), ALL, "--grid C8");
    plain
        .names()
        .forEach(
            name -> assertThat(scaled.values(name)).as(name).containsExactly(plain.values(name)));
  }

  @Test
  void coloursAreNumbersAndClearPixelsAreMissing() throws IOException {
    Path picture =
        new TestTiff(
                64,
                32,
                DataType.UINT8,
                4,
                (x, y, band) -> band == 3 ? (y < 16 ? 255 : 0) : band * 100 * (x % 2))
            .colour()
            .write(folder.resolve("rgba.tif"));
    CdfFile file = CdfFile.regrid(folder, picture, "--grid ne4 --statistics mean,cover");
    ReferenceGrid grid = ReferenceGrid.of("ne4");
    assertThat(file.names()).contains("band_1", "band_2", "band_3").doesNotContain("band_4");
    assertThat(file.values("band_3")[grid.cellAt(10, 10)]).isCloseTo(100, within(2.0));
    assertThat(file.values("band_3_cover")[grid.cellAt(10, -10)]).isZero();
  }

  @Test
  void aLayerHidesOnlyWhatLiesUnderItsValidPixels() throws IOException {
    DoubleBinaryOperator top =
        (lon, lat) ->
            Math.hypot(lon - 31, lat - 22) < 2 ? Double.NaN : 900 + hills(3 * lon, 3 * lat) / 4;
    DoubleBinaryOperator bottom =
        (lon, lat) -> lon > 33 ? Double.NaN : 60 * (lon - 25) + 40 * (lat - 22);
    CdfFile file =
        CdfFile.regrid(
            folder,
            globe(360, bottom),
            "--layer",
            region(23.25, 28.5, 0.25, 48, top),
            ALL,
            "--grid C12");
    DoubleBinaryOperator planet =
        (lon, lat) -> {
          double upper =
              lon > 23.25 && lon < 35.25 && lat < 28.5 && lat > 16.5
                  ? inPixels(0.25, top).applyAsDouble(lon, lat)
                  : Double.NaN;
          return Double.isNaN(upper) ? inPixels(1, bottom).applyAsDouble(lon, lat) : upper;
        };
    ReferenceGrid grid = ReferenceGrid.of("C12");
    assertLikeSamples(file, grid, cellsAround(grid, 22, 30, 15), planet, 1000);
  }

  @Test
  void aProjectedRasterIsWeighedByItsPixelsTrueAreas() throws IOException {
    double radius = 6378137;
    Path mercator =
        new TestTiff(300, 300, DataType.FLOAT32, 1, (x, y, band) -> 3 * y - x)
            .projected(3857, 0, 13e6, 2e4)
            .write(folder.resolve("mercator.tif"));
    DoubleBinaryOperator planet =
        (lon, lat) -> {
          double x = Math.floor(radius * Math.toRadians(lon) / 2e4);
          double y =
              Math.floor((13e6 - radius * Math.log(Math.tan(Math.toRadians(45 + lat / 2)))) / 2e4);
          return x >= 0 && x < 300 && y >= 0 && y < 300 ? 3 * y - x : Double.NaN;
        };
    ReferenceGrid grid = ReferenceGrid.of("C6");
    assertLikeSamples(
        CdfFile.regrid(folder, mercator, ALL, "--grid C6"),
        grid,
        cellsAround(grid, 5, 74, 25),
        planet,
        200);
  }

  @Test
  void theGeoidIsAddedBeforeTheStatisticsAreTaken() throws IOException {
    DoubleBinaryOperator geoid = (lon, lat) -> 10 * (lon - 30);
    DoubleBinaryOperator own = (lon, lat) -> hills(9 * lon, 9 * lat) / 20;
    CdfFile file =
        CdfFile.regrid(
            folder,
            region(20, 20, 0.05, 400, own),
            ALL,
            "--grid C12 --heights ellipsoid --geoid",
            globe(1440, geoid));
    ReferenceGrid grid = ReferenceGrid.of("C12");
    assertLikeSamples(
        file,
        grid,
        cellsAround(grid, 22, 18, 16),
        (lon, lat) ->
            lon > 20 && lon < 40 && lat > 0 && lat < 20
                ? inPixels(0.05, own).applyAsDouble(lon, lat) + geoid.applyAsDouble(lon, lat)
                : Double.NaN,
        100);
  }

  @Test
  void aBlendIsThatOfABuild() throws IOException {
    Path island =
        region(
            10,
            20,
            0.1,
            100,
            (lon, lat) ->
                Math.hypot(lon - 15, lat - 15) < 1.5 ? Double.NaN : 500 + 30 * (lon - 15));
    String blend = "--close-gaps 400000";
    Path pyramid = folder.resolve("pyramid");
    Cli.succeed(
        "build",
        island,
        blend,
        "--resampling average --method tangent --tile-size 64 --output",
        pyramid);
    double built =
        new ObjectMapper()
            .readTree(pyramid.resolve("pyramid.json").toFile())
            .at("/levels/0/mean/0")
            .asDouble();
    CdfFile file = CdfFile.regrid(folder, island, blend, ALL, "--grid ne16");
    ReferenceGrid grid = ReferenceGrid.of("ne16");
    assertThat(integralOf(file, grid, (mean, variance) -> mean) / (4 * Math.PI) / built)
        .isCloseTo(1, within(1e-4));
    assertThat(file.values("v_cover")).containsOnly(1);
    assertThat(file.values("v_max")[grid.cellAt(23, 15)]).isBetween(1.0, 650.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"C10", "ne15"})
  void theFractionsOfClassesAreTheMeansOfTheirMasks(String name) throws IOException {
    // The class 9 is in one strip alone.
    DoubleBinaryOperator code =
        (lon, lat) ->
            lat < -50
                ? 255
                : Math.hypot(lon - 5, lat - 5) < 3
                    ? 9
                    : Math.floorMod((int) hills(lon, lat) / 300, 3);
    Path map =
        TestTiff.globe(360, DataType.UINT8, code).nodata("255").write(folder.resolve("map.tif"));
    CdfFile file =
        CdfFile.regrid(
            folder, map, "--resampling mode --name v --statistics mean,cover --grid", name);
    assertThat(file.values("class")).containsExactly(0, 1, 2, 9);
    assertThat(file.dimensions("v_fraction")).startsWith("class ");
    double[] fractions = file.values("v_fraction");
    int cells = fractions.length / 4;
    for (int position = 0; position < 4; position++) {
      double own = file.values("class")[position];
      double[] mask =
          CdfFile.regrid(
                  folder,
                  globe(
                      360,
                      (lon, lat) ->
                          lat < -50 ? Double.NaN : code.applyAsDouble(lon, lat) == own ? 1 : 0),
                  "--name v --grid",
                  name)
              .values("v");
      for (int cell = 0; cell < cells; cell++) {
        assertThat(fractions[position * cells + cell]).isCloseTo(mask[cell], within(1e-8));
      }
    }
    double[] cover = file.values("v_cover");
    assertThat(cover).contains(0, 1);
    for (int cell = 0; cell < cells; cell++) {
      assertThat(
              fractions[cell]
                  + fractions[cells + cell]
                  + fractions[2 * cells + cell]
                  + fractions[3 * cells + cell])
          .isCloseTo(cover[cell] > 0 ? 1 : Double.NaN, within(1e-8));
    }
  }

  @Test
  void aMosaicOfManyFilesGivesWhatOneFileDoes() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    for (int part = 0; part < 72; part++) {
      Files.move(
          region(
              part % 12 * 30 - 180,
              90 - Math.floorDiv(part, 12) * 30,
              1,
              30,
              StatisticsTest::hills),
          parts.resolve(part + ".tif"));
    }
    CdfFile mosaic = CdfFile.regrid(folder, parts, ALL, "--grid C40");
    CdfFile whole = CdfFile.regrid(folder, globe(360, StatisticsTest::hills), ALL, "--grid C40");
    whole
        .names()
        .forEach(
            name ->
                assertThat(mosaic.values(name))
                    .as(name)
                    .containsExactly(whole.values(name), within(1e-6)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"C13", "ne9"})
  void aCellOnTheCutOfAWorldMapHasThePixelsOfBothEdges(String name) throws IOException {
    double half = Math.PI * 6378137;
    TestTiff.Pixels pixels = (x, y, band) -> 10 + x % 7 + (x < 20 ? 50 : 0);
    Path band =
        new TestTiff(180, 20, DataType.FLOAT32, 1, pixels)
            .projected(3857, -half, half / 9, half / 90)
            .write(folder.resolve("band.tif"));
    CdfFile file = CdfFile.regrid(folder, band, ALL, "--grid", name);
    ReferenceGrid grid = ReferenceGrid.of(name);
    double integral =
        IntStream.range(0, 180).mapToDouble(x -> pixels.at(x, 0, 0)).average().orElseThrow()
            * 4
            * Math.PI
            * Math.tanh(Math.PI / 9);
    assertThat(file.values("v_cover")[grid.cellAt(179.9, 1)]).isCloseTo(1, within(1e-6));
    assertThat(integralOf(file, grid, (mean, variance) -> mean) / integral)
        .isCloseTo(1, within(1e-6));
  }
}

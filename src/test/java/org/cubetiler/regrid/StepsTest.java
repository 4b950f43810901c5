package org.cubetiler.regrid;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.NetCdf3;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several variables, times and levels in one run. */
class StepsTest {
  private static final String OPTIONS = "--grid C6 --statistics mean,variance,cover";

  @TempDir Path folder;

  private static NetCdf3.Variable axis(
      String name, int position, Map<String, ?> attributes, double first, double step, int count) {
    return new NetCdf3.Variable(
        name,
        List.of(position),
        attributes,
        IntStream.range(0, count).mapToObj(i -> first + i * step).toList());
  }

  /** Noise, with other gaps at each step. */
  private static NetCdf3.Variable noise(
      String name, List<Integer> dimensions, int steps, Map<String, ?> attributes) {
    return new NetCdf3.Variable(
        name,
        dimensions,
        attributes,
        new SplittableRandom(name.hashCode())
            .doubles(steps * 36L * 18)
            .map(value -> value < 0.1 ? Double.NaN : 250 + 50 * value)
            .boxed()
            .toList());
  }

  /** The variables t and q have months and levels, in two orders; ps has months, and z neither. */
  static Path year(Path file, double firstDay, int months) throws IOException {
    return NetCdf3.write(
        file,
        List.of(
            axis(
                "valid_time",
                0,
                Map.of("units", "days since 2001-01-01", "calendar", "360_day"),
                firstDay,
                30,
                months),
            axis("plev", 1, Map.of("units", "hPa", "positive", "down"), 850, -300, 3),
            axis("lat", 2, Map.of("units", "degrees_north"), -85, 10, 18),
            axis("lon", 3, Map.of("units", "degrees_east"), 5, 10, 36),
            noise(
                "t",
                List.of(0, 1, 2, 3),
                3 * months,
                Map.of(
                    "units",
                    "K",
                    "long_name",
                    "air temperature",
                    "standard_name",
                    "air_temperature")),
            noise(
                "q",
                List.of(1, 0, 2, 3),
                3 * months,
                Map.of("units", "kg kg-1", "scale_factor", 1e-5)),
            noise("ps", List.of(0, 2, 3), months, Map.of()),
            noise("z", List.of(2, 3), 1, Map.of())));
  }

  private Path year() throws IOException {
    return year(folder.resolve("year.nc"), 15, 12);
  }

  private static void assertStep(CdfFile all, int step, CdfFile single, String name) {
    for (String statistic : List.of("", "_variance", "_cover")) {
      assertThat(Arrays.copyOfRange(all.values(name + statistic), 216 * step, 216 * (step + 1)))
          .as(name + statistic + " at " + step)
          .isEqualTo(single.values(name + statistic));
    }
  }

  @Test
  void twelveMonthsOnThreeLevelsKeepTheirCoordinatesAndEqual36SingleRuns() throws IOException {
    Path year = year();
    CdfFile all = CdfFile.regrid(folder, year, OPTIONS, "--variable t");
    assertThat(all.dimensions("t")).isEqualTo("time lev nf Ydim Xdim");
    assertThat(all.values("time"))
        .containsExactly(15, 45, 75, 105, 135, 165, 195, 225, 255, 285, 315, 345);
    assertThat(all.values("lev")).containsExactly(850, 550, 250);
    assertThat(all.attribute("time", "units")).isEqualTo("days since 2001-01-01");
    assertThat(all.attribute("time", "calendar")).isEqualTo("360_day");
    assertThat(all.attribute("lev", "positive")).isEqualTo("down");
    assertThat(all.attribute("t", "units")).isEqualTo("K");
    assertThat(all.attribute("t", "standard_name")).isEqualTo("air_temperature");
    for (int step = 0; step < 36; step++) {
      CdfFile single =
          CdfFile.regrid(
              folder,
              year,
              OPTIONS,
              "--variable t --select valid_time=" + step / 3 + ",plev=" + step % 3);
      assertThat(single.dimensions("t")).isEqualTo("nf Ydim Xdim");
      assertStep(all, step, single, "t");
    }
  }

  @Test
  void variablesOfOtherShapesShareOneFileAlsoUnderALayer() throws IOException {
    Path year = year();
    Path top =
        new TestTiff(9, 9, DataType.INT16, 1, TestTiff.noise(50))
            .at(11, 33, 3, 3)
            .write(folder.resolve("top.tif"));
    CdfFile all =
        CdfFile.regrid(
            folder,
            year,
            "--layer",
            top,
            OPTIONS,
            "--variable z --variable t --variable q --variable ps");
    assertThat(Stream.of("z", "q", "ps").map(all::dimensions))
        .containsExactly("nf Ydim Xdim", "time lev nf Ydim Xdim", "time nf Ydim Xdim");
    assertThat(all.attribute("q_variance", "units")).isEqualTo("(kg kg-1)^2");
    for (String name : List.of("z", "t", "q", "ps")) {
      int step = Map.of("z", 0, "ps", 11).getOrDefault(name, 11 * 3 + 1);
      assertStep(
          all,
          step,
          CdfFile.regrid(
              folder,
              year,
              "--layer",
              top,
              OPTIONS,
              "--select valid_time=11,plev=1 --variable",
              name),
          name);
    }
  }

  @Test
  void selectTakesOneDimensionAwayAndOtherLayoutsKeepTheNames() throws IOException {
    CdfFile file = CdfFile.regrid(folder, year(), "--grid ne4 --variable t --select plev=2");
    assertThat(file.dimensions("t")).isEqualTo("valid_time grid_size");
    assertThat(file.values("t")).hasSize(12 * 96);
  }

  @Test
  void filesOfOtherTimesAreNotLaidOverEachOtherInSilence() throws IOException {
    for (int months : new int[] {1, 2}) {
      Path first = year(folder.resolve("first.nc"), 15, months);
      Path second = year(folder.resolve("second.nc"), 375, months);
      Cli.run("regrid", first, second, "--grid C4 --variable ps --output", folder.resolve("out.nc"))
          .assertRefused("first.nc", "second.nc", "differ in their valid_time", "ncrcat");
    }
  }

  @Test
  void aBuildStillTakesOneVariableAndOneStep() throws IOException {
    Path output = folder.resolve("pyramid");
    Cli.run("build", year(), "--variable z --variable ps --output", output)
        .assertRefused("--variable is given more than once");
    Cli.run("info", year(), "--variable z --variable ps")
        .assertRefused("--variable is given more than once");
    Cli.run("build", year(), "--variable ps --output", output)
        .assertRefused("12 steps of valid_time");
  }
}

package org.cubetiler.regrid;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the command refuses, reads from a job file, and leaves behind. */
class RegridCommandTest {
  @TempDir Path folder;
  @TempDir Path outputs;

  private Cli regrid(Object... words) {
    return Cli.run(
        Stream.concat(Stream.of("regrid --output", outputs.resolve("out.nc")), Arrays.stream(words))
            .toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--statistics mean | --grid is missing",
        "--grid T42 | give C<N>",
        "--grid ne30np4 | give C<N>",
        "--grid C3 | from 4 to 16384",
        "--grid ne16385 | from 4 to 16384",
        "--grid C4 --statistics median | choose from mean, variance, min, max, cover",
        "--grid C4 --statistics fraction | choose from mean",
        "--grid C4 --as grib | choose from geos, fv3, ncar, scrip",
        "--grid C4 --as ncar | cannot hold C4",
        "--grid ne4 --as fv3 | cannot hold ne4",
        "--grid ne4 --as geos | cannot hold ne4",
        "--grid C4 --as scrip | holds the grid alone",
        "--grid C4 --above NaN | --above",
        "--grid C4 --name a --name b | --name must be given once for each",
        "--grid C4 --name lons | two variables named lons",
        "--grid C4 --as fv3 --name lat | has a dimension lat",
        "--grid C4 --name a/b | no name for netCDF",
        "--grid C4 --resampling mode --statistics variance | classes, which have no variance",
        "--grid C4 --resampling mode --above 3 | classes, which have no order",
        "--grid C4 --method qsc | Unknown option",
      })
  void refusesBeforeAnyWork(String options, String message) {
    regrid(Cli.SAMPLE, options).assertRefused(message);
    assertThat(outputs).isEmptyDirectory();
  }

  @Test
  void aFaultInThePixelsLeavesTheOldOutputAndNothingElse() throws IOException {
    Path old = Files.writeString(outputs.resolve("out.nc"), "old");
    Path empty =
        TestTiff.globe(64, DataType.INT16, (lon, lat) -> 7)
            .nodata("7")
            .write(folder.resolve("empty.tif"));
    regrid(empty, "--grid C4 --overwrite").assertRefused("empty.tif", "found no data");
    regrid(Cli.SAMPLE, "--grid C4 --overwrite --resampling mode")
        .assertRefused("more than 256 classes");
    assertThat(outputs.toFile().list()).containsExactly("out.nc");
    assertThat(old).hasContent("old");
  }

  @Test
  void anOutputIsReplacedOnlyWithOverwriteAndNeverIfItIsAnInput() throws IOException {
    Path tile = Files.writeString(outputs.resolve("out.tile4.nc"), "old");
    regrid(Cli.SAMPLE, "--grid C4 --as fv3").assertRefused("out.tile4.nc", "--overwrite");
    assertThat(regrid(Cli.SAMPLE, "--grid C4 --as fv3 --overwrite").code()).isZero();
    assertThat(new CdfFile(tile).names()).contains("geolon");
    regrid(StepsTest.year(outputs.resolve("out.nc"), 0, 1), "--grid C4 --variable z --overwrite")
        .assertRefused("is an input");
    Cli.run("regrid", Cli.SAMPLE, "--grid C4 --overwrite --output", outputs)
        .assertRefused("is a folder");
  }

  @Test
  void aRunClearsWhatAKilledOneLeftButNoFileOfTheUser() throws IOException {
    Path scratch =
        Files.createDirectories(outputs.resolve("out.nc.partial/.cubetiler/copies/000000"));
    List<Path> left =
        List.of(
            scratch.resolve("part-3.tif"),
            scratch.resolve("../../" + UUID.randomUUID()).normalize(),
            outputs.resolve("out.nc." + UUID.randomUUID() + ".partial"));
    List<Path> users =
        List.of(outputs.resolve("out.nc.partial/notes.txt"), outputs.resolve("out.nc.bak"));
    for (Path file : Stream.concat(left.stream(), users.stream()).toList()) {
      Files.writeString(file, "x");
    }
    assertThat(regrid(Cli.SAMPLE, "--grid C4").code()).isZero();
    assertThat(left).noneMatch(Files::exists);
    assertThat(users).allMatch(Files::exists);
    assertThat(outputs.resolve("out.nc.partial/.cubetiler")).doesNotExist();
  }

  @Test
  void aDryRunNamesTheVariablesAndTheSizeAndWritesNothing() throws IOException {
    Path year = StepsTest.year(folder.resolve("year.nc"), 15, 12);
    String options = "--grid C8 --variable t --statistics mean,max";
    String foreseen = regrid(year, options, "--dry-run").out();
    assertThat(outputs).isEmptyDirectory();
    assertThat(regrid(year, options).code()).isZero();
    assertThat(foreseen)
        .contains(
            "384 cells",
            "t_max(time=12, lev=3, nf=6, Ydim=8, Xdim=8)",
            "(" + Math.round(Files.size(outputs.resolve("out.nc")) / 1e3) + " kB)");
  }

  @Test
  void aJobFileGivesWhatTheOptionsDo() throws IOException {
    Path year = StepsTest.year(folder.resolve("year.nc"), 15, 2);
    Path job =
        Files.writeString(
            folder.resolve("job.yaml"),
            "inputs: year.nc\n"
                + "grid: ne5\n"
                + "variable: [t, ps]\n"
                + "name: [T, PS]\n"
                + "statistics: [mean, min]\n"
                + "above: 270\n"
                + "select: {plev: 1}\n"
                + "output: "
                + folder.resolve("job.nc"));
    Cli.succeed("regrid --job", job);
    assertThat(
            regrid(
                    year,
                    "--grid ne5 --variable t --variable ps --name T --name PS --statistics min,mean"
                        + " --above 270 --select plev=1")
                .code())
        .isZero();
    assertThat(folder.resolve("job.nc")).hasSameBinaryContentAs(outputs.resolve("out.nc"));
    Files.writeString(job, "inputs: year.nc\ngird: ne5");
    regrid("--job", job).assertRefused("line 2", "unknown key 'gird'", "grid");
  }

  @Test
  void theJobFileOfABuildServesButNotItsOutput() throws IOException {
    Path job = Path.of("jobs/layers.yaml");
    Cli.run("regrid --grid C48 --job", job).assertRefused("may be a pyramid's");
    Cli run = regrid("--grid C48 --statistics max --job", job);
    assertThat(run.err()).contains("these keys are for a pyramid");
    // The highest pixel of the Colorado sample, where the global layer has 2,900 m.
    assertThat(
            new CdfFile(outputs.resolve("out.nc"))
                .values("band_1_max")[ReferenceGrid.of("C48").cellAt(-105.4858, 37.5767)])
        .isEqualTo(4322);
  }

  @Test
  void theBytesDependOnNeitherTheEngineNorTheCores() throws IOException {
    // Rows this wide are cut into tiles first.
    Path rows =
        new TestTiff(4400, 1000, DataType.FLOAT64, 1, (x, y, band) -> x % 97 + y)
            .at(-40, 70, 0.02, 0.02)
            .strips(1)
            .compressed(8, 1)
            .write(folder.resolve("rows.tif"));
    List<byte[]> results = new ArrayList<>();
    for (String engine : List.of("", "--master local[1]", "--master local[3]")) {
      Cli run =
          regrid(
              Cli.SAMPLE,
              "--layer",
              rows,
              "--grid C20 --statistics mean,variance,min --overwrite",
              engine);
      assertThat(run.err()).contains("ingest", "regrid  done");
      assertThat(outputs.toFile().list()).containsExactly("out.nc");
      results.add(Files.readAllBytes(outputs.resolve("out.nc")));
    }
    assertThat(results).containsOnly(results.get(0));
  }
}

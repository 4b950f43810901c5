package org.cubetiler.regrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.codec.NetCdfHeader;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Regridding against cdo's conservative remapping, and our files in cdo, NCO and ncdump. */
@Tag("interop")
class CdoTest {
  @TempDir static Path folder;

  /** The Earth sample as z, its square, and masks of land and of three classes of depth. */
  private static Path source;

  @BeforeAll
  static void writeSource() throws Exception {
    Path plain = folder.resolve("plain.nc");
    source = folder.resolve("source.nc");
    Tool.run("gdal_translate -q -of netCDF -ot Float64", Cli.SAMPLE, plain);
    Tool.run(
        "cdo -s -b F64"
            + " expr,z=Band1;square=Band1*Band1;land=Band1>0;shelf=(Band1<=0)&&(Band1>-3000);deep=Band1<=-3000;kind=(Band1>0)?7:((Band1>-3000)?2:1);dry=(Band1>0)?Band1:missval(Band1)",
        plain,
        source);
  }

  private static double[] values(Path file, String name) throws Exception {
    return Tool.run("cdo -s outputf,%.17g,1 -setmisstoc,nan -selname," + name, file)
        .lines()
        .mapToDouble(line -> line.contains("nan") ? Double.NaN : Double.parseDouble(line))
        .toArray();
  }

  private static double rootMeanSquare(int cells, IntToDoubleFunction difference) {
    return Math.sqrt(
        IntStream.range(0, cells)
            .mapToDouble(difference)
            .map(value -> value * value)
            .average()
            .orElseThrow());
  }

  private static double largest(int cells, IntToDoubleFunction difference) {
    return IntStream.range(0, cells).mapToDouble(difference).map(Math::abs).max().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"C48", "C90", "ne30", "ne45"})
  void theStatisticsAgreeWithRemapconOnTheModelsOwnGrids(String name) throws Exception {
    ReferenceGrid grid = ReferenceGrid.of(name);
    Path theirs = folder.resolve(name + ".nc");
    // From a regular grid, cdo 2.1 errs in the middle rows of a polar face with an odd side.
    Tool.run(
        "cdo -s remapcon," + grid.describeTo(folder.resolve(name + ".txt")),
        grid.side() % 2 == 0 ? "" : "-setgridtype,unstructured",
        "-selname,z,square,land,shelf,deep",
        source,
        theirs);
    CdfFile ours =
        CdfFile.regrid(
            folder,
            source,
            "--variable z --name z --statistics mean,variance --above 0 --grid",
            name);
    int cells = grid.cells();
    double[] mean = ours.values("z");
    double[] variance = ours.values("z_variance");
    double[] above = ours.values("z_above");
    double[] theirMean = values(theirs, "z");
    double[] theirSquare = values(theirs, "square");
    double[] land = values(theirs, "land");
    double meanError = rootMeanSquare(cells, cell -> mean[cell] - theirMean[cell]);
    double deviationError =
        rootMeanSquare(
            cells,
            cell ->
                Math.sqrt(variance[cell])
                    - Math.sqrt(
                        Math.max(0, theirSquare[cell] - theirMean[cell] * theirMean[cell])));
    double[] fractions =
        CdfFile.regrid(folder, source, "--variable kind --resampling mode --grid", name)
            .values("kind_fraction");
    double[] masks =
        Stream.of(values(theirs, "deep"), values(theirs, "shelf"), land)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    double fractionError = largest(3 * cells, at -> fractions[at] - masks[at]);
    System.out.printf(
        Locale.ROOT,
        "%s against cdo: mean %.2g m, standard deviation %.2g m, fractions %.2g%n",
        name,
        meanError,
        deviationError,
        fractionError);
    assertThat(meanError).isLessThan(0.1);
    assertThat(deviationError).isLessThan(0.1);
    assertThat(fractionError).isLessThan(1e-3);
    assertThat(largest(cells, cell -> above[cell] - land[cell])).isLessThan(1e-3);
    assertThat(
            largest(
                cells,
                cell ->
                    fractions[cell] + fractions[cells + cell] + fractions[2 * cells + cell] - 1))
        .isLessThan(1e-8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"z", "dry"})
  void theSumOfMeanTimesAreaIsTheSourcesIntegral(String variable) throws Exception {
    double[] pixels = values(source, variable);
    double integral =
        IntStream.range(0, pixels.length)
            .mapToDouble(
                at ->
                    pixels[at]
                        * 2
                        * Math.PI
                        / 2048
                        * (Math.cos(Math.floorDiv(at, 2048) * Math.PI / 1024)
                            - Math.cos((Math.floorDiv(at, 2048) + 1) * Math.PI / 1024)))
            .filter(Double::isFinite)
            .sum();
    Path ours = folder.resolve(variable + "-sum.nc");
    Cli.succeed(
        "regrid",
        source,
        "--grid C48 --statistics mean,cover --name v --variable",
        variable,
        "--output",
        ours);
    double sum =
        Double.parseDouble(
            Tool.run("cdo -s outputf,%.17g -fldsum -expr,part=v*v_cover*area", ours));
    assertThat(sum / (6371e3 * 6371e3) / integral).isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "C12,geos,out.nc,z,unstructured,864",
    "C12,fv3,out.tile3.nc,z,curvilinear,144",
    "ne9,ncar,out.nc,terr,unstructured,486"
  })
  void cdoNcoAndNcdumpReadEachLayout(
      String grid, String layout, String name, String variable, String kind, int cells)
      throws Exception {
    Path own = Files.createDirectory(folder.resolve(layout));
    Cli.succeed(
        "regrid",
        source,
        "--variable z --grid",
        grid,
        "--as",
        layout,
        "--output",
        own.resolve("out.nc"));
    Path file = own.resolve(name);
    assertThat(Tool.run("ncdump", file))
        .contains("double " + variable + "(", " " + variable + " =");
    assertThat(Tool.run("cdo -s griddes -selname," + variable, file))
        .contains("gridtype  = " + kind, "gridsize  = " + cells);
    assertThat(values(file, variable)).containsExactly(new CdfFile(file).values(variable));
    assertThat(
            Tool.run("ncks -H -C -s %.17g\\n -v", variable, file)
                .strip()
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(values(file, variable));
  }

  @ParameterizedTest
  @ValueSource(strings = {"C14", "ne8"})
  void cdoRemapsToAndFromOurScripFileAndNcoFindsItsAreas(String name) throws Exception {
    Path scrip = folder.resolve(name + "-scrip.nc");
    Path theirs = folder.resolve(name + "-remapped.nc");
    Path ours = folder.resolve(name + "-ours.nc");
    Cli.succeed("regrid --as scrip --grid", name, "--output", scrip);
    Cli.succeed("regrid", source, "--variable z --name z --grid", name, "--output", ours);
    assertThat(Tool.run("ncdump -h", scrip))
        .contains("double grid_corner_lat(grid_size, grid_corners)", "int grid_imask(grid_size)");
    Tool.run("cdo -s remapcon," + scrip, "-selname,z", source, theirs);
    assertThat(values(ours, "z")).containsExactly(values(theirs, "z"), within(0.1));
    String mean =
        Tool.run(
            "cdo -s outputf,%.17g -fldmean -remapcon,global_1 -setgrid," + scrip,
            "-selname,z",
            ours);
    assertThat(Double.parseDouble(mean)).isCloseTo(-2388.3, within(0.1));
    Path map = folder.resolve(name + "-map.nc");
    Tool.run(
        "ncks --grd_src=" + scrip,
        "--grd_dst=" + scrip,
        "--map=" + map,
        ours,
        folder.resolve(name + "-unused.nc"));
    assertThat(
            Tool.run("ncks -H -C -s %.17g\\n -v area_a", map)
                .strip()
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(new CdfFile(scrip).values("grid_area"), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nc2", "nc4 -z zip"})
  void cdoFindsTheMonthsAndLevelsThatItWrote(String format) throws Exception {
    Path own = Files.createTempDirectory(folder, "months");
    Path year = own.resolve("year.nc");
    Path ours = own.resolve("ours.nc");
    Tool.run(
        "cdo -s -f", format, "-selname,t", StepsTest.year(own.resolve("made.nc"), 15, 12), year);
    Cli.succeed("regrid", year, "--grid C6 --fill 0 --output", ours);
    for (String operator : List.of("showtimestamp", "showlevel", "showunit")) {
      assertThat(Tool.run("cdo -s", operator, "-selname,t", ours))
          .isEqualTo(Tool.run("cdo -s", operator, year));
    }
    Path last = own.resolve("last.nc");
    Tool.run("cdo -s -seltimestep,12 -sellevel,550", ours, last);
    assertThat(values(last, "t"))
        .containsExactly(
            CdfFile.regrid(own, year, "--grid C6 --fill 0 --select valid_time=11,plev=1")
                .values("t"));
  }

  @ParameterizedTest
  @CsvSource({"400000000,64-bit offset", "600000000,cdf5"})
  void netCdfReadsTheEndOfAFileAbove4Gb(int length, String kind) throws Exception {
    NetCdfHeader.Dimension cells = new NetCdfHeader.Dimension("cell", length);
    NetCdfHeader.Dimension time = new NetCdfHeader.Dimension("time", 2, true);
    NetCdfHeader header =
        new NetCdfHeader(
            Map.of("title", "large"),
            List.of(
                new NetCdfHeader.Variable(
                    "later", false, List.of(time, cells), Map.of("_FillValue", 1e15)),
                new NetCdfHeader.Variable("fixed", true, List.of(cells), Map.of())));
    Path file = folder.resolve(length + ".nc");
    // All between the header and the last value is a hole.
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.write(header.toBytes());
      out.seek(header.fileLength() - 8);
      out.writeDouble(42.5);
    }
    assertThat(Tool.run("ncdump -k", file).strip()).isEqualTo(kind);
    assertThat(
            Tool.run("ncks -H -C -s %g -v later -d time,1 -d cell," + (length - 1), file).strip())
        .isEqualTo("42.5");
  }
}

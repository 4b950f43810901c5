package org.cubetiler.input.format.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.layer.Source;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Faults;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.Zips;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ESRI's ASCII grids, and lists of x, y and z. */
class TextGridsTest {
  private static final String HEADER =
      "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 0.5\nNODATA_value -9999\n";
  private static final LonLatBox EXTENT = new LonLatBox(10, 50, 11.5, 51);

  @TempDir Path scratch;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(scratch.resolve(name), text.replace("|", "\n"));
  }

  @ParameterizedTest
  @CsvSource({"finland.asc,'',25,62", "hamburg.xyz,--crs EPSG:25832,10,53.5"})
  void nationalLidarIsReadAlsoZipped(String name, String options, double lon, double lat)
      throws IOException {
    Path file = Faults.FILES.resolve(name);
    Path zip =
        Zips.write(
            scratch.resolve("a.zip"),
            Map.of(name, file, "finland.prj", Faults.FILES.resolve("finland.prj")));
    for (Path input : List.of(file, zip)) {
      assertThat(Faults.build(input, scratch, options).sample(lon, lat)).containsExactly(42.0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "1 2 3|4 -9999 6.5|",
        HEADER + "1 2 3 4|-9999|65e-1",
        "\uFEFFNCOLS\t3\r"
            + "|NROWS 2\r"
            + "|XLLCENTER 10,25\r"
            + "|YLLCENTER 50,25\r"
            + "|DX 0,5\r"
            + "|DY 0,5\r"
            + "|NODATA_VALUE -3.4028234663852886e+38\r"
            + "|1 2 3\r"
            + "|+4 -3.4028234663852886e+38 6,5\r"
            + "|",
        "10.25 50.75 1|10.75 50.75 2|11.25 50.75 3|10.25 50.25 4|11.25 50.25 6.5|",
        "X,Y,Z|10.25,50.25,4|10.25,50.75,1|10.75,50.25,nan|10.75,50.75,2|11.25,50.25,6.5|11.25,50.75,3",
        "z x y|1 10.25 50.75|2 10.75 50.75|3 11.25 50.75|4 10.25 50.25|6.5 11.25 50.25|",
        "# heights|lat;lon;h\r"
            + "|50,25;11,25;6,5\r"
            + "|50,75;10,25;1\r"
            + "|50,75;11,25;3\r"
            + "|50,25;10,25;4\r"
            + "|50,75;10,75;2\r"
            + "||"
      })
  void everySpellingGivesTheSameRaster(String text) throws IOException {
    Source source = Sources.open(write("grid.txt", text));
    assertThat(source.extent()).isEqualTo(EXTENT);
    assertThat(Sources.pixels(source)[0]).containsExactly(1, 2, 3, 4, Double.NaN, 6.5);
  }

  @Test
  void wholeNumbersAreIntegersOnlyIfAllAre() throws IOException {
    Source whole = Sources.open(write("a.asc", HEADER + "1 2 3 4 5 16777217"));
    assertThat(whole.bands().type()).isEqualTo(DataType.INT32);
    assertThat(Sources.pixels(whole)[0][5]).isEqualTo(16_777_217);
    String late =
        HEADER.replace("ncols 3", "ncols 50000").replace("0.5", "0.001")
            + "7 ".repeat(99_999)
            + "0.25";
    assertThat(Sources.pixels(Sources.open(write("b.asc", late)))[0][99_999]).isEqualTo(0.25);
  }

  @Test
  void aFourthColumnIsNamedAsTheCause() throws IOException {
    Cli.run("info", write("a.xyz", "0 0 1 9|1 0 1 9|"))
        .assertRefused("a.xyz", "three plain numbers");
  }

  @Test
  void roundedDegreesAreStillAGrid() throws IOException {
    String points =
        IntStream.range(0, 7200)
            .mapToObj(
                i ->
                    String.format(
                        Locale.ROOT,
                        "%.6f %.6f %d|",
                        Math.floorDiv(i, 2) / 3600.0,
                        i % 2 / 3600.0,
                        i))
            .collect(Collectors.joining());
    Sources.assertPixels(Sources.open(write("a.xyz", points)), (x, y, band) -> 2 * x + 1 - y);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '&',
      value = {
        "HEADER1 2 3|4 5          & truncated",
        "HEADER1 2 3|4 5 6|7 & more values",
        "HEADER1.5 2 3|4 x 6 & line 8",
        "0 0 1|1 0 1|0 1|1 1 1| & three numbers on line 3",
        "0 0 1|1 0 1 5|0 1 1| & three numbers on line 2",
        "0 0 1|1 0 1|0 0 2|0 1 1| & second value",
        "0 0 1|0.13 0.7 1|0.5 0.21 1|0.97 0.4 1| & gdal_grid"
      })
  void aFaultyTextIsRefused(String text, String words) throws IOException {
    Path file = write("a.txt", text.replace("HEADER", HEADER));
    Cli.run("build --tile-size 16 --output", scratch.resolve("out"), file)
        .assertRefused("a.txt", words);
  }
}

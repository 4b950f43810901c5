package org.cubetiler.tiling.reduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BordersTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "1,qsc,auto,0",
    "3,continuous,average,1",
    "16,algebraic,cubic,2",
    "2,s2,mode,0",
    "2,nowell,auto,3"
  })
  void equalTheirNeighboursOnEveryLevelAndEdge(
      int border, String method, String resampling, int blockDepth) throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(resampling.equals("mode") ? 5 : 1000);
    Path source =
        new TestTiff(
                500,
                250,
                DataType.FLOAT64,
                1,
                (x, y, band) -> (x / 70 + y / 45) % 4 == 0 ? Double.NaN : noise.at(x, y, 0))
            .write(scratch.resolve("noise.tif"));
    Built built =
        Cli.build(
            source,
            scratch,
            "--tile-size 16 --border "
                + border
                + " --method "
                + method
                + " --resampling "
                + resampling
                + " --conf spark.cubetiler.blockDepth="
                + blockDepth);
    assertBorders(built);
  }

  /** Faces large enough for the kernels' quick ways, which must give a strip the same bits too. */
  @ParameterizedTest
  @ValueSource(strings = {"auto", "average"})
  void equalTheirNeighboursOnLargeFaces(String resampling) throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(1000);
    Path source =
        new TestTiff(
                2400,
                1200,
                DataType.FLOAT64,
                1,
                (x, y, band) -> x % 500 < 9 && y % 3 == 0 ? Double.NaN : noise.at(x, y, 0))
            .write(scratch.resolve("noise.tif"));
    assertBorders(
        Cli.build(
            source,
            scratch,
            "--tile-size 256 --max-level 1 --border 2 --solid-angles tiles --resampling "
                + resampling));
  }

  private static void assertBorders(Built built) throws IOException {
    int size = built.settings.grid().tileSize();
    int border = built.settings.border();
    int side = size + 2 * border;
    int corners = 0;
    for (int level = 0; level <= built.settings.maxLevel(); level++) {
      for (TileAddress tile : built.tiles(level)) {
        double[] values = built.planes(tile)[0];
        double[] expected = new double[values.length];
        for (int i = 0; i < values.length; i++) {
          Cell cell =
              new Cell(
                  tile.face(),
                  (long) tile.x() * size - border + i % side,
                  (long) tile.y() * size - border + i / side);
          Cell folded = cell.folded((long) size << level);
          expected[i] = folded == null ? values[i] : built.value(level, folded, 0);
          if (folded == null) {
            corners++;
            assertCorner(built, level, cell, values[i]);
          }
        }
        assertThat(Arrays.mismatch(values, expected)).as(tile.toString()).isEqualTo(-1);
      }
    }
    assertThat(corners).isGreaterThan(15 * (built.settings.maxLevel() + 1) * border * border);
  }

  private static void assertCorner(Built built, int level, Cell beyond, double value) {
    long side = built.settings.grid().texelsPerSide(level);
    long column = beyond.column() < 0 ? 0 : side - 1;
    long row = beyond.row() < 0 ? 0 : side - 1;
    double[] three =
        Stream.of(
                new Cell(beyond.face(), column, row),
                new Cell(beyond.face(), column == 0 ? -1 : side, row),
                new Cell(beyond.face(), column, row == 0 ? -1 : side))
            .mapToDouble(cell -> built.value(level, cell.folded(side), 0))
            .filter(Double::isFinite)
            .toArray();
    if (built.settings.resampling() == Resampling.MODE && three.length > 0) {
      assertThat(three).contains(value);
    } else {
      assertThat(value).isCloseTo(Arrays.stream(three).average().orElse(Double.NaN), within(1e-9));
    }
  }
}

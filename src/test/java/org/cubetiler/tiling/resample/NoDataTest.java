package org.cubetiler.tiling.resample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NoDataTest {
  @TempDir Path scratch;

  private Built build(TestTiff source, String options) throws IOException {
    return Cli.build(source, scratch, "--tile-size 16 " + options);
  }

  private static boolean isLand(double lon, double lat) {
    return lon > 0 && lon < 90 && lat > 0;
  }

  @ParameterizedTest
  @EnumSource(Resampling.class)
  void missingPixelsNeverEnterASum(Resampling resampling) throws IOException {
    Built built =
        build(
            TestTiff.globe(256, DataType.INT16, (lon, lat) -> isLand(lon, lat) ? 100 : -32768)
                .nodata("-32768"),
            "--resampling " + resampling);
    assertThat(built.distinct(0)).containsExactly(100.0, Double.NaN);
    assertThat(built.tiles(0))
        .extracting(TileAddress::face)
        .containsExactlyInAnyOrder(Face.PX, Face.PY, Face.PZ);
    // The coasts are texel edges, so the octant is covered exactly.
    for (JsonNode level : built.manifest.get("levels")) {
      assertThat(level.get("coveredSolidAngle").asDouble()).isCloseTo(Math.PI / 2, within(1e-12));
    }
  }

  @Test
  void aTexelIsMissingWhereItsCentreIsButAverageNeedsOnlyAPart() throws IOException {
    TestTiff islands =
        new TestTiff(128, 64, DataType.FLOAT32, 1, (x, y, band) -> x % 2 == 0 ? Double.NaN : 5);
    Built auto = build(islands, "--max-level 0");
    auto.forEachTexel(
        0,
        (texel, values) -> {
          double x = (auto.centre(0, texel).lon() + 180) / 360 * 128;
          if (Math.abs(x - Math.rint(x)) > 0.01) {
            assertThat(Double.isNaN(values[0])).isEqualTo((int) x % 2 == 0);
          }
        });
    assertThat(build(islands, "--max-level 0 --resampling average").distinct(0))
        .containsExactly(5.0);
  }

  @Test
  void aParentIsTheWeightedMeanOfTheValidFinestTexels() throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(1000);
    Built built =
        build(
            new TestTiff(
                    256,
                    128,
                    DataType.FLOAT32,
                    1,
                    (x, y, band) -> noise.at(x / 3, y / 3, 1) < 600 ? -1 : noise.at(x, y, 0))
                .nodata("-1"),
            "--method standard");
    SolidAngles solidAngles = new SolidAngles(built.settings.grid());
    built.forEachTexel(
        0,
        (texel, values) -> {
          double[] weights =
              solidAngles.of(
                  new TexelBox(texel.face(), 2, 4 * texel.column(), 4 * texel.row(), 4, 4));
          double sum = 0;
          double covered = 0;
          for (int i = 0; i < 16; i++) {
            double value =
                built.value(
                    2,
                    new Cell(texel.face(), 4 * texel.column() + i % 4, 4 * texel.row() + i / 4),
                    0);
            sum += Double.isNaN(value) ? 0 : value * weights[i];
            covered += Double.isNaN(value) ? 0 : weights[i];
          }
          assertThat(values[0]).isCloseTo(sum / covered, within(1e-3));
        });
    assertThat(built.manifest.at("/levels/0/integral/0").asDouble() / built.integral(2))
        .isCloseTo(1, within(1e-6));
  }

  @Test
  void aValidValueNeverRoundsOntoNoData() throws IOException {
    Built built =
        build(
            new TestTiff(256, 128, DataType.INT16, 1, (x, y, band) -> x % 2 == 0 ? -1 : 1)
                .nodata("0"),
            "");
    assertThat(built.distinct(0)).containsExactly(-1.0, 1.0);
  }

  @Test
  void eachBandHasItsOwnGaps() throws IOException {
    Built built =
        build(
            new TestTiff(
                    128, 64, DataType.INT16, 2, (x, y, band) -> band == 1 && y < 32 ? -9 : band + 1)
                .nodata("-9"),
            "");
    assertThat(built.distinct(0)).containsExactly(1.0);
    assertThat(built.distinct(1)).containsExactly(2.0, Double.NaN);
    assertThat(built.manifest.at("/levels/0/integral/1").asDouble())
        .isCloseTo(4 * Math.PI, within(1e-9));
  }

  @Test
  void aColourIsMissingOnlyIfAllOfItIsNoData() throws IOException {
    Built built =
        build(
            new TestTiff(128, 64, DataType.UINT8, 3, (x, y, band) -> band == 0 && y < 32 ? 255 : 0)
                .colour()
                .nodata("0"),
            "");
    assertThat(built.at(10, 45)).isEqualTo(255);
    assertThat(built.at(10, -45)).isNaN();
    assertThat(built.distinct(1)).containsExactly(0.0, Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "mode"})
  void fillGivesEveryMissingPlaceAValue(String resampling) throws IOException {
    TestTiff island =
        new TestTiff(20, 20, DataType.INT16, 1, (x, y, band) -> x < 10 ? 80 : -1)
            .nodata("-1")
            .scaled(0.5, 0)
            .at(0, 40, 2, 2);
    Built built = build(island, "--fill 3 --resampling " + resampling);
    assertThat(built.manifest.get("nodata").isNull()).isTrue();
    assertThat(built.tiles(2)).hasSize(96);
    assertThat(List.of(built.at(10, 20), built.at(30, 20), built.at(-120, -60)))
        .containsExactly(40.0, 3.0, 3.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiff", "png"})
  void aRegionalRasterKeepsItsWholeRangeOfValues(String format) throws IOException {
    Built built =
        build(
            new TestTiff(40, 40, DataType.UINT16, 1, (x, y, band) -> x < 20 ? 0 : 65535)
                .at(170, 10, 0.5, 0.5),
            "--format " + format);
    assertThat(List.of(built.at(172, 0), built.at(-172, 0), built.at(-169, 0)))
        .containsExactly(0.0, 65535.0, Double.NaN);
    assertThat(built.tiles(built.settings.maxLevel())).allMatch(tile -> tile.face() == Face.NZ);
  }
}

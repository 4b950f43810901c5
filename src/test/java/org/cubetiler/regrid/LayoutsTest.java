package org.cubetiler.regrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.NetCdf3;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the cells lie, and what each layout calls them. */
class LayoutsTest {
  @TempDir Path folder;

  private static void assertSamePlace(double lon, double lat, double[] expected, double degrees) {
    assertThat(lon).isBetween(0.0, Math.nextDown(360.0));
    assertThat(new LonLat(lon, lat).degreesTo(new LonLat(expected[0], expected[1])))
        .isLessThan(degrees);
  }

  @ParameterizedTest
  @ValueSource(strings = {"C4", "C5", "C24", "ne4", "ne7", "ne30"})
  void scripHasTheCellsOfTheModelsOwnFormulae(String name) throws IOException {
    ReferenceGrid grid = ReferenceGrid.of(name);
    CdfFile file = CdfFile.regrid(folder, "--as scrip --grid", name);
    double[] lons = file.values("grid_corner_lon");
    double[] lats = file.values("grid_corner_lat");
    double[] areas = file.values("grid_area");
    double[] centreLons = file.values("grid_center_lon");
    double[] centreLats = file.values("grid_center_lat");
    assertThat(file.values("grid_dims")).containsExactly(grid.cells());
    assertThat(file.values("grid_imask")).hasSize(grid.cells()).containsOnly(1);
    assertThat(file.dimensions("grid_corner_lon")).isEqualTo("grid_size grid_corners");
    for (int cell = 0; cell < grid.cells(); cell++) {
      for (int corner = 0; corner < 4; corner++) {
        assertSamePlace(
            lons[4 * cell + corner], lats[4 * cell + corner], grid.corner(cell, corner), 1e-12);
      }
      assertThat(areas[cell] / grid.area(cell)).isCloseTo(1, within(1e-9));
      assertSamePlace(
          centreLons[cell],
          centreLats[cell],
          grid.placeIn(cell, 0.5, 0.5),
          grid.fv3() ? 10.0 / grid.side() / grid.side() : 1e-12);
    }
  }

  @Test
  void geosHasTheCentreThatGcpyDocumentsAndTheContactsOfMapl() throws IOException {
    CdfFile file = CdfFile.regrid(folder, Cli.SAMPLE, "--grid C24");
    int cell = (3 * 24 + 7) * 24 + 1;
    // The documented place is of a file in single precision.
    assertSamePlace(
        file.values("lons")[cell],
        file.values("lats")[cell],
        new double[] {151.618713, 38.711082},
        5e-5);
    assertThat(file.values("contacts"))
        .containsExactly(5, 3, 2, 6, 1, 3, 4, 6, 1, 5, 4, 2, 3, 5, 6, 2, 3, 1, 6, 4, 5, 1, 2, 4);
    assertThat(file.dimensions("band_1")).isEqualTo("nf Ydim Xdim");
    assertThat(file.dimensions("corner_lons")).isEqualTo("nf YCdim XCdim");
    assertThat(file.attribute("band_1", "grid_mapping")).isEqualTo("cubed_sphere");
    assertThat(file.attribute("band_1", "coordinates")).isEqualTo("lons lats");
    assertThat(Arrays.stream(file.values("area")).sum() / (4 * Math.PI * 6371e3 * 6371e3))
        .isCloseTo(1, within(1e-10));
    double[] lons = file.values("corner_lons");
    double[] lats = file.values("corner_lats");
    assertThat(lons).hasSize(6 * 25 * 25);
    for (int at = 0; at < lons.length; at++) {
      assertSamePlace(
          lons[at],
          lats[at],
          ReferenceGrid.of("C24").place(at / 625, at % 25, at / 25 % 25),
          1e-12);
    }
  }

  @Test
  void fv3HasAFileForEachFaceOfGeos() throws IOException {
    CdfFile geos = CdfFile.regrid(folder, Cli.SAMPLE, "--grid C12 --name orog_raw");
    Path own = Files.createDirectory(folder.resolve("own"));
    Cli.succeed(
        "regrid",
        Cli.SAMPLE,
        "--grid C12 --as fv3 --name orog_raw --output",
        own.resolve("oro.nc"));
    assertThat(own.toFile().list()).hasSize(6);
    for (int face = 0; face < 6; face++) {
      CdfFile tile = new CdfFile(own.resolve("oro.tile" + (face + 1) + ".nc"));
      assertThat(tile.dimensions("orog_raw")).isEqualTo("lat lon");
      for (String[] pair :
          new String[][] {{"orog_raw", "orog_raw"}, {"geolon", "lons"}, {"geolat", "lats"}}) {
        assertThat(tile.values(pair[0]))
            .containsExactly(
                Arrays.copyOfRange(geos.values(pair[1]), 144 * face, 144 * (face + 1)));
      }
    }
  }

  @Test
  void ncarCallsOneBandTerrainAndHoldsItInMetres() throws IOException {
    Path depths =
        NetCdf3.write(
            folder.resolve("depths.nc"),
            "degrees",
            20,
            10,
            10,
            100,
            Map.of("units", "ft", "positive", "down", "long_name", "depth"),
            Map.of());
    CdfFile file =
        CdfFile.regrid(
            folder, depths, "--grid ne4 --statistics mean,variance,max --above -31 --fill -30.48");
    assertThat(file.names())
        .containsExactlyInAnyOrder(
            "grid_dims", "lat", "lon", "terr", "var30", "terr_max", "LANDFRAC");
    assertThat(file.dimensions("terr")).isEqualTo("grid_size");
    assertThat(Arrays.stream(file.values("terr")))
        .allMatch(height -> Math.abs(height + 30.48) < 1e-9);
    assertThat(file.values("LANDFRAC")).containsOnly(1);
    assertThat(file.attribute("terr", "units")).isEqualTo("m");
    assertThat(file.attribute("terr", "long_name")).isNotEqualTo("depth");
    assertThat(file.attribute("var30", "units")).isEqualTo("m2");
    CdfFile named = CdfFile.regrid(folder, depths, "--grid ne4 --name sea");
    assertThat(named.attribute("sea", "units")).isEqualTo("ft");
    assertThat(named.attribute("sea", "positive")).isEqualTo("down");
  }

  @Test
  void aVariableAbove4GbTakesTheFormatThatHoldsIt() {
    Path output = folder.resolve("big.nc");
    assertThat(Cli.succeed("regrid --grid ne4000 --as scrip --dry-run --output", output).out())
        .doesNotContain("CDF-5");
    assertThat(Cli.succeed("regrid --grid C16384 --as scrip --dry-run --output", output).out())
        .contains("CDF-5", "1,610,612,736 cells", "148 GB");
  }

  @Test
  void aNameIsStoredInTheFormInWhichNetCdfLooksItUp() throws IOException {
    assertThat(CdfFile.regrid(folder, Cli.SAMPLE, "--grid C4 --name ho\u0308he").names())
        .contains("höhe");
  }
}

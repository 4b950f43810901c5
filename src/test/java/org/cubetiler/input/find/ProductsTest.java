package org.cubetiler.input.find;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Faults;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.Zips;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What lies beside the wanted rasters in a folder or an archive. */
class ProductsTest {
  @TempDir Path scratch;

  private Path folderOf(String names) throws IOException {
    int value = 1;
    for (String name : names.split(" ", -1)) {
      Path file = scratch.resolve("in").resolve(name);
      Files.createDirectories(file.getParent());
      Faults.flat(value++).write(file);
    }
    return scratch.resolve("in");
  }

  private static double valueOf(Path input) throws IOException {
    return Arrays.stream(Sources.pixels(Sources.open(input))[0])
        .filter(Double::isFinite)
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"gebco,tid,-2000", "stereo,IntersectionErr,2000", "aster.zip,num,2000"})
  void aDownloadOfSeveralProductsGetsTheGlobOfItsHeights(String name, String other, double value)
      throws IOException {
    assertThat(valueOf(Faults.offeredGlob(Faults.FILES.resolve(name), "several products", other)))
        .isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dem.tif error.tif",
        "a_1.tif a_1_err.tif",
        "x.DSM.2020.tif x.slope.2020.tif",
        "scene_B1.tif scene_B2.tif scene_B3.tif",
        "dem/n45.tif count/n45.tif",
        "a/run-DEM.tif a/run-good-pixels.tif"
      })
  void anyWordTellsProductsApart(String names) throws IOException {
    assertThat(valueOf(Faults.offeredGlob(folderOf(names), "several products"))).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"dem_2019.tif dem_2024.tif", "dem_v1.tif dem_v2.tif", "2019/dem.tif 2024/dem.tif"})
  void ofTwoVersionsTheLaterWins(String names) throws IOException {
    assertThat(valueOf(folderOf(names))).isEqualTo(2);
  }

  @Test
  void productsAreThoseOfOneSearchThatCoverOnePlaceAlike() throws IOException {
    Path folder = folderOf("x_dem.tif x_fill.tif");
    assertThat(Sources.open(folder.resolve("*_dem.tif"), folder.resolve("*_fill.tif")).files())
        .hasSize(2);
    Faults.flat(2).at(9.61, 50.41, 0.1, 0.1).write(folder.resolve("x_fill.tif"));
    Cli.run("info", folder).assertRefused("dem, fill");
    Faults.flat(2).at(9.6, 50.4, 0.05, 0.05).write(folder.resolve("x_fill.tif"));
    assertThat(Sources.open(folder).files()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "with-shapefile.zip,10,53.5,42",
    "with-thumbnail.zip,10,53.5,42",
    "srtm_38_03.zip,7,47,500",
    "ast*.zip!/*_dem.tif,10.5,46.5,2000"
  })
  void anArchiveGivesItsRasterAlone(String name, double lon, double lat, double value)
      throws IOException {
    assertThat(Faults.build(Faults.FILES.resolve(name), scratch, "").sample(lon, lat))
        .containsExactly(value);
  }

  @Test
  void aFolderPassesOverPapersIndexesAndPreviewsToo() throws IOException {
    Path folder = folderOf("dem.tif");
    for (String name :
        List.of(
            "dem.hdr",
            "dem.jpg",
            "dem_browse.png",
            "report.docx",
            "tiles.shp",
            "tiles.dbf",
            "tiles.geojson")) {
      Files.writeString(folder.resolve(name), "no raster");
    }
    assertThat(Sources.open(folder).files()).hasSize(1);
  }

  @Test
  void aGlobReachesIntoManyArchivesAlsoFromAList() throws IOException {
    Path folder = Files.createDirectory(scratch.resolve("zips"));
    for (int tile = 0; tile < 2; tile++) {
      Zips.write(
          folder.resolve(tile + ".zip"),
          Map.of(
              "data/t_dem.tif",
                  Faults.flat(1).at(tile, 1, 0.125, 0.125).write(scratch.resolve("dem.tif")),
              "data/t_num.tif",
                  Faults.flat(2).at(tile, 1, 0.125, 0.125).write(scratch.resolve("num.tif"))));
    }
    assertThat(Sources.pixels(Sources.open(Faults.offeredGlob(folder, "dem, num")))[0])
        .hasSize(128)
        .containsOnly(1);
    Path list = Files.writeString(folder.resolve("list.txt"), "1.zip!/data/t_num.tif");
    assertThat(Cli.succeed("info", "@" + list).out()).contains("1.zip!/data/t_num.tif");
    Cli.run("info", folder.resolve("*.zip!/*.asc")).assertRefused("0.zip", "matches *.asc");
  }

  @Test
  void erdasGetsTheCommandThatConvertsIt() throws IOException {
    Cli.run("info", Files.writeString(scratch.resolve("a.img"), "EHFA_HEADER_TAG\0\024\0\0\0"))
        .assertRefused("Erdas", "gdal_translate");
  }
}

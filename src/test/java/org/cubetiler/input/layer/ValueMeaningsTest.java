package org.cubetiler.input.layer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Faults;
import org.cubetiler.testing.NetCdf3;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Units, depths, datums and ranges: each kind of fault as it was found, and in other formats. */
class ValueMeaningsTest {
  private static final String DOWN =
      "VERT_CS[\"MSL depth\",VERT_DATUM[\"Mean Sea"
          + " Level\",2005],UNIT[\"fathom\",1.8288],AXIS[\"Depth\",DOWN]]";

  @TempDir Path scratch;

  private double middleValue(Path input, String options) throws IOException {
    return Faults.middleValue(input, scratch, options);
  }

  private Path netCdf(double value, Map<String, ?> attributes) throws IOException {
    return NetCdf3.write(
        scratch.resolve("a.nc"), "degrees", 10, 50, 0.1, value, attributes, Map.of());
  }

  private Path withSystem(TestTiff tiff, String system) throws IOException {
    Files.writeString(
        scratch.resolve("a.tif.aux.xml"), "<PAMDataset><SRS>" + system + "</SRS></PAMDataset>");
    return tiff.write(scratch.resolve("a.tif"));
  }

  @ParameterizedTest
  @CsvSource({
    "depth.tif,--format terrarium,-3000",
    "depth.tif,'',3000",
    "depth.tif,--positive up --format terrarium,3000",
    "depth.tif,--positive down,-3000",
    "centimetres.tif,--format terrarium,213.36",
    "centimetres.tif,--units mm,21.336",
    "state-plane.tif,--format terrarium,7000",
    "radius-km.tif,--units km,1000",
    "radius-km.tif,--format terrarium,1000",
    "feet/mosaic.vrt,--heights geoid,304.8",
    "gda2020-3d.tif,--heights ellipsoid,100"
  })
  void aFileHasItsRightValue(String name, String options, double value) throws IOException {
    assertThat(middleValue(Faults.FILES.resolve(name), options)).isCloseTo(value, within(0.01));
  }

  @Test
  void depthsBecomeHeightsInEveryFormatThatDeclaresThem() throws IOException {
    assertThat(
            middleValue(
                netCdf(30, Map.of("positive", "down", "units", "dm")), "--format terrarium"))
        .isEqualTo(-3);
    assertThat(
            middleValue(
                netCdf(30, Map.of("standard_name", "sea_floor_depth_below_geoid")),
                "--format terrarium"))
        .isEqualTo(-30);
    String wgs84 =
        "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS"
            + " 84\",6378137,298.257223563]],UNIT[\"degree\",0.0174532925199433]]";
    assertThat(
            middleValue(
                withSystem(Faults.flat(100), "COMPD_CS[\"a\"," + wgs84 + "," + DOWN + "]"),
                "--heights geoid"))
        .isCloseTo(-182.88, within(1e-4));
    String esri = ",VERTCS[\"a\",VDATUM[\"b\"],PARAMETER[\"Direction\",-1.0],UNIT[\"Meter\",1.0]]";
    assertThat(middleValue(withSystem(Faults.flat(100), wgs84 + esri), "--heights geoid"))
        .isEqualTo(-100);
  }

  @Test
  void depthsBesideHeightsBecomeHeightsAndAnIngestedCopyKeepsThem() throws IOException {
    Path depths = Faults.flat(70).vertical(5715).write(scratch.resolve("depths.tif"));
    Cli.succeed("ingest", depths, "--output", scratch.resolve("copy"));
    for (Path input : List.of(depths, scratch.resolve("copy"))) {
      assertThat(Faults.build(Cli.SAMPLE, scratch, "--max-level 5 --layer " + input).sample(10, 50))
          .containsExactly(-70.0);
    }
    Path heights = Faults.flat(5).at(10.4, 50.4, 0.1, 0.1).write(scratch.resolve("heights.tif"));
    Built mosaic = Faults.build(depths, scratch, heights.toString());
    assertThat(List.of(mosaic.sample(10, 50).get(0), mosaic.sample(10.8, 50).get(0)))
        .containsExactly(-70.0, 5.0);
  }

  @Test
  void aPyramidOfDepthsSaysSoAndIsExportedAsHeights() throws IOException {
    Built depths =
        Faults.build(
            TestTiff.globe(64, DataType.FLOAT32, (lon, lat) -> 900 + lat)
                .vertical(5715)
                .write(scratch.resolve("a.tif")),
            scratch,
            "");
    Built heights = Faults.build(scratch.resolve("a.tif"), scratch, "--positive down");
    assertThat(depths.manifest.path("positive").asText()).isEqualTo("down");
    assertThat(heights.manifest.has("positive")).isFalse();
    for (String form : List.of("xyz", "quantized-mesh", "3d-tiles")) {
      List<Map<String, String>> exports = new ArrayList<>();
      for (Built built : List.of(depths, heights)) {
        Path output = Files.createTempDirectory(scratch, "export");
        Cli.succeed("export", built.folder, "--as", form, "--output", output);
        exports.add(Built.contents(output));
        exports
            .get(exports.size() - 1)
            .keySet()
            .removeIf(path -> !path.matches(".*\\.(png|terrain|glb)"));
      }
      assertThat(exports.get(0)).as(form).isNotEmpty().isEqualTo(exports.get(1));
    }
  }

  @Test
  void aPlaneInFeetWarnsOfHeightsWithoutAUnit() throws IOException {
    Path plane = Faults.FILES.resolve("state-plane.tif");
    assertThat(
            Cli.succeed(
                    "build --dry-run --format terrarium --output", scratch.resolve("out"), plane)
                .err())
        .contains("--units");
    assertThat(Cli.succeed("info --units us-ft", plane).out()).doesNotContain("--units");
    assertThat(Cli.succeed("info", Faults.FILES.resolve("feet/mosaic.vrt")).out())
        .doesNotContain("--units");
    assertThat(Cli.succeed("info --crs EPSG:2263", Faults.FILES.resolve("hamburg.xyz")).out())
        .contains("--units");
  }

  @Test
  void aRadiusIsDroppedInAnyUnit() throws IOException {
    Path file = netCdf(250, Map.of("units", "cm", "add_offset", 173_740_000));
    assertThat(middleValue(file, "--body moon --format terrarium")).isEqualTo(2.5);
  }

  @Test
  void aVrtKeepsTheSystemBesideItsFileUnlessItRescalesTheValues() throws IOException {
    withSystem(Faults.flat(1000), "EPSG:4326+8228");
    String vrt =
        "<VRTDataset rasterXSize='8'"
            + " rasterYSize='8'><SRS>EPSG:4326</SRS><GeoTransform>9.6,0.1,0,50.4,0,-0.1</GeoTransform><VRTRasterBand"
            + " dataType='Float32'><ComplexSource><SourceFilename"
            + " relativeToVRT='1'>a.tif</SourceFilename>"
            + "<ScaleRatio>RATIO</ScaleRatio></ComplexSource></VRTRasterBand></VRTDataset>";
    for (String ratio : List.of("1", "0.3048")) {
      assertThat(
              middleValue(
                  Files.writeString(scratch.resolve("a.vrt"), vrt.replace("RATIO", ratio)),
                  "--heights geoid"))
          .isCloseTo(304.8, within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"EPSG:4937", "EPSG:7843", "EPSG:4326+4979"})
  void aSystemWithThreeAxesHasHeightsAboveTheEllipsoid(String system) throws IOException {
    assertThat(middleValue(withSystem(Faults.flat(100), system), "--heights ellipsoid"))
        .isEqualTo(100);
  }

  @Test
  void aLongNameOfSeaLevelIsBelievedOverAStandardName() throws IOException {
    Path gebco = Faults.FILES.resolve("GEBCO_2019.nc");
    assertThat(Faults.build(gebco, scratch, "--heights ellipsoid").sample(78.5, 4.5).get(0))
        .isCloseTo(-106.4, within(2.0));
    assertThat(Cli.succeed("info", gebco).out()).contains("'heights'");
    String standard = "surface_height_above_reference_ellipsoid";
    assertThat(
            Cli.succeed(
                    "info",
                    netCdf(1, Map.of("standard_name", standard, "long_name", "height above MSL")))
                .out())
        .contains("above the geoid", "'heights'");
    assertThat(
            Cli.succeed("info", netCdf(1, Map.of("standard_name", standard, "long_name", "height")))
                .out())
        .contains("above the ellipsoid");
  }

  @Test
  void aValidRangeIsOfPhysicalValuesWithBothEnds() throws IOException {
    Path file =
        new TestTiff(8, 8, DataType.INT16, 1, (x, y, band) -> x)
            .at(9.6, 50.4, 0.1, 0.1)
            .scaled(-0.1, 1)
            .write(scratch.resolve("a.tif"));
    Cli.succeed("ingest --valid-range 0.4,0.7", file, "--output", scratch.resolve("copy"));
    assertThat(Arrays.copyOf(Sources.pixels(Sources.open(scratch.resolve("copy")))[0], 8))
        .containsExactly(Double.NaN, Double.NaN, Double.NaN, 3, 4, 5, 6, Double.NaN);
    Built open = Faults.build(Cli.SAMPLE, scratch, "--max-level 1 --valid-range -1000,");
    assertThat(open.sample(-140, 0).get(0)).isNaN();
    assertThat(open.sample(90, 33).get(0)).isGreaterThan(3000);
    for (String range : List.of("5,1", ",", "1", "a,b", "nan,1")) {
      Cli.run("info --valid-range", range, file).assertRefused("--valid-range");
    }
  }

  @Test
  void theSeaOfAPolarTileShowsTheSeaFloor() throws IOException {
    String job =
        "layers: [{inputs: '"
            + Cli.SAMPLE
            + "'}, {inputs: '"
            + Faults.FILES.resolve("rema-coast.tif")
            + "', heights: ellipsoid SEA}]";
    Function<String, List<Double>> heights =
        sea -> {
          try {
            Path file = Files.writeString(scratch.resolve("job.yaml"), job.replace(" SEA", sea));
            Built built =
                Cli.build(
                    "--job " + file, scratch, "--tile-size 64 --max-level 5 --solid-angles tiles");
            return List.of(built.sample(88.97, -64.81).get(0), built.sample(89.5, -65.3).get(0));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    assertThat(heights.apply("").get(0)).isCloseTo(8.4, within(0.5));
    assertThat(heights.apply(", sea: 2"))
        .satisfiesExactly(
            sea -> assertThat(sea).isLessThan(-500), land -> assertThat(land).isEqualTo(800));
  }

  @Test
  void theSeaLiesAtZeroOrAtTheGivenGeoid() throws IOException {
    TestTiff coast =
        new TestTiff(8, 8, DataType.FLOAT32, 1, (x, y, band) -> x < 4 ? 3 : 20)
            .at(9.6, 50.4, 0.1, 0.1);
    Path file = coast.write(scratch.resolve("a.tif"));
    Built feet = Faults.build(file, scratch, "--units ft --sea 1");
    assertThat(feet.sample(9.7, 50).get(0)).isNaN();
    assertThat(feet.sample(10.3, 50).get(0)).isCloseTo(6.096, within(1e-4));
    Path geoid =
        TestTiff.globe(16, DataType.FLOAT32, (lon, lat) -> 19.5)
            .write(scratch.resolve("geoid.tif"));
    Built own = Faults.build(coast.vertical(4979).write(file), scratch, "--sea 1 --geoid " + geoid);
    assertThat(List.of(own.sample(9.7, 50).get(0), own.sample(10.3, 50).get(0)))
        .containsExactly(3.0, Double.NaN);
    Cli.run("build --sea -1 --output", scratch.resolve("out"), file).assertRefused("sea");
    Cli.run("build --sea 1 --output", scratch.resolve("out"), Faults.FILES.resolve("partrgb.tif"))
        .assertRefused("--sea", "heights");
  }

  @ParameterizedTest
  @CsvSource({"UINT8,int32", "UINT32,float64", "FLOAT32,float64"})
  void classesOf32BitsKeepTheirCodes(DataType other, String stored) throws IOException {
    Path wide =
        new TestTiff(8, 8, DataType.INT32, 1, (x, y, band) -> 16_777_217)
            .at(9.6, 50.4, 0.1, 0.1)
            .write(scratch.resolve("wide.tif"));
    Path globe = TestTiff.globe(16, other, (lon, lat) -> 7).write(scratch.resolve("globe.tif"));
    Built built = Faults.build(globe, scratch, "--resampling mode --layer " + wide);
    assertThat(built.manifest.path("dataType").asText()).isEqualTo(stored);
    assertThat(List.of(built.sample(10, 50).get(0), built.sample(0, 0).get(0)))
        .containsExactly(16_777_217.0, 7.0);
  }

  @Test
  void aSphereOverAnEllipsoidNamesTheOptionThatJoinsThem() throws IOException {
    Path sphere = withSystem(Faults.flat(1), "IAU_2015:49900");
    Files.writeString(
        scratch.resolve("b.tif.aux.xml"),
        "<PAMDataset><SRS>+proj=longlat +a=3396190 +b=3376200</SRS></PAMDataset>");
    Path ellipsoid =
        TestTiff.globe(16, DataType.FLOAT32, (lon, lat) -> 2).write(scratch.resolve("b.tif"));
    Cli.run("build --output", scratch.resolve("out"), ellipsoid, "--layer", sphere)
        .assertRefused("kind of latitude", "--body 3396190");
    assertThat(Faults.build(ellipsoid, scratch, "--body 3396190 --layer " + sphere).sample(10, 50))
        .containsExactly(1.0);
    Cli.run("info", sphere, Cli.SAMPLE).assertRefused("the body", "--body");
  }
}

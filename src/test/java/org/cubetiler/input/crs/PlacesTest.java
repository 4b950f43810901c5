package org.cubetiler.input.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.input.layer.Source;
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

/**
 * Registries, datums and projections: each kind of fault as it was found, and in other notations.
 */
class PlacesTest {
  private static final String STEREO_70 =
      "+proj=sterea +lat_0=46 +lon_0=25 +k=0.99975 +x_0=500000 +y_0=500000 +ellps=krass";

  @TempDir Path scratch;

  /** A grid of 2 × 2 without a system, around a point. */
  private Path ascii(double x, double y, double step) throws IOException {
    return Files.writeString(
        scratch.resolve("a.asc"),
        "ncols 2\nnrows 2\nxllcorner "
            + (x - step)
            + "\nyllcorner "
            + (y - step)
            + "\ncellsize "
            + step
            + "\n1 2\n3 4\n");
  }

  /** The places are PROJ's. */
  @ParameterizedTest
  @CsvSource({
    "romania.tif,24.999995,45.999997,0.1",
    "austria.tif,16.299997,48.200004,0.1",
    "slovenia.bil,15.000004,46,1",
    "feet-in-citation.tif,-122.3,46.6,2",
    "lambert93-v2.tif,3.000209,46.499856,0.1",
    "krovak.tif,15,50,3",
    "vertcs-inside.tif,-93,45,1",
    "finland.asc,25,62,1"
  })
  void aFileLiesAtItsPlace(String name, double lon, double lat, double metres) throws IOException {
    Faults.assertCentred(Faults.FILES.resolve(name), "", lon, lat, metres);
  }

  /** The coordinates are from PROJ 9.1.1. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          EPSG:3844 | 500120.367 | 500031.315 | 25 | 46
          EPSG:31290 | 747611.196 | 5340177.517 | 16.3 | 48.2
          EPSG:4807 | 1.848226327 | 52.222270946 | 4 | 47
          EPSG:27572 | 726493.474 | 2223574.429 | 4 | 47
          EPSG:9794 | 775984.465 | 6656012.010 | 4 | 47
          EPSG:5513 | 1058147.274 | 703011.882 | 15 | 50
          EPSG:3078 | 662870.536 | 274102.435 | -84 | 43
          EPSG:29873 | 700674.052 | 553936.257 | 116 | 5
          EPSG:2048 | 55431.254 | 3763823.744 | 18.4 | -34
          EPSG:6933 | -11578353.630 | 6895812.590 | -120 | 70
          ESRI:54009 | 4899899.372 | -8527486.042 | 150 | -80
          ESRI:54032 | 8278211.718 | 7035229.762 | 100 | 40
          ESRI:102037 | 1090725.665 | 1889192.270 | 30 | -70
          +proj=ortho +lat_0=35 +datum=WGS84 | 2055059.215 | 3121050.628 | 40 | 60
          +proj=cass +lat_0=52 +lon_0=13 +datum=WGS84 | 67135.052 | 111744.747 | 14 | 53
          """)
  void aGivenSystemPlacesAFileAsProjDoes(String system, double x, double y, double lon, double lat)
      throws IOException {
    Faults.assertCentred(ascii(x, y, Math.abs(x) < 400 ? 1e-5 : 1), system, lon, lat, 0.05);
  }

  @Test
  void infoNamesTheShiftWhichDependsOnThePlace() throws IOException {
    assertThat(Cli.succeed("info", Faults.FILES.resolve("romania.tif")).out())
        .contains("Pulkovo 1942(58) to WGS 84 (19), accurate to 3 m")
        .doesNotContain("note");
    assertThat(
            Cli.succeed("info --json --crs EPSG:4179", ascii(19, 52, 0.01))
                .json()
                .at("/projections/0/shift")
                .asText())
        .isEqualTo("Pulkovo 1942(58) to WGS 84 (1), accurate to 1 m");
    assertThat(Cli.succeed("info --crs EPSG:4179", ascii(60, 52, 0.01)).out())
        .contains("outside the area", "+towgs84=2.329,")
        .doesNotContain("datum shift");
  }

  @Test
  void aGivenShiftReplacesThatOfTheRegistryAndNothingElse() throws IOException {
    Path romania = Faults.FILES.resolve("romania.tif");
    LonLat shifted = Sources.open(romania).files().get(0).grid().placeAt(20, 20);
    String elsewhere = STEREO_70.replace("lon_0=25", "lon_0=0");
    Faults.assertCentred(
        romania, elsewhere + " +towgs84=28,-121,-77", 24.99998107, 45.99998878, 0.05);
    Faults.assertCentred(romania, elsewhere, shifted.lon(), shifted.lat(), 0.001);
    Faults.assertCentred(
        romania,
        "+proj=utm +zone=1 +ellps=intl +towgs84=1,2,3",
        shifted.lon(),
        shifted.lat(),
        0.001);
  }

  @Test
  void cfGivesAShiftByItsNumbersOrByItsDatum() throws IOException {
    Map<String, Object> airy =
        Map.of(
            "grid_mapping_name",
            "latitude_longitude",
            "semi_major_axis",
            6377563.396,
            "inverse_flattening",
            299.3249646);
    for (Map.Entry<String, ?> shift :
        Map.of(
                "towgs84",
                List.of(446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489),
                "horizontal_datum_name",
                "OSGB_1936")
            .entrySet()) {
      Map<String, Object> mapping = new HashMap<>(airy);
      mapping.put(shift.getKey(), shift.getValue());
      Faults.assertCentred(
          NetCdf3.write(scratch.resolve("a.nc"), "degrees", -2, 53, 0.001, 1, Map.of(), mapping),
          "",
          -2.00144885,
          53.00030802,
          0.05);
    }
  }

  @Test
  void aGeoTiffMayNameItsDatumAndItsUnitInCitationsAlone() throws IOException {
    String citations = "GCS Name = GCS_OSGB_1936|Datum = D_OSGB_1936|LUnits = Foot_US|";
    Path datum =
        Faults.flat(1)
            .at(-2.004, 53.004, 0.001, 0.001)
            .shorts(
                34735, 1, 1, 0, 4, 1024, 0, 1, 2, 2049, 34737, 45, 0, 2057, 34736, 1, 0, 2059,
                34736, 1, 1)
            .doubles(34736, 6377563.396, 299.3249646)
            .text(34737, citations)
            .write(scratch.resolve("a.tif"));
    Faults.assertCentred(datum, "", -2.00144885, 53.00030802, 0.05);
    double foot = 1200.0 / 3937;
    Path unit =
        Faults.flat(1)
            .at(5e5 / foot - 4, 4, 1, 1)
            .shorts(34735, 1, 1, 0, 3, 1024, 0, 1, 1, 3072, 0, 1, 32631, 3073, 34737, 17, 45)
            .text(34737, citations)
            .write(scratch.resolve("b.tif"));
    Faults.assertCentred(unit, "", 3, 0, 0.01);
  }

  @Test
  void aVerticalSystemInsideAProjectedOneGivesTheUnit() throws IOException {
    assertThat(Cli.succeed("info", Faults.FILES.resolve("vertcs-inside.tif")).out())
        .contains("us-ft, above the geoid");
    String inside =
        ",VERTCS[\"N2000\",VDATUM[\"N2000\"],PARAMETER[\"Vertical_Shift\",0.0],PARAMETER[\"Direction\",1.0],UNIT[\"Centimeter\",0.01]]]";
    Files.writeString(
        scratch.resolve("a.prj"),
        Files.readString(Faults.FILES.resolve("finland.prj")).strip().replaceFirst("]$", inside));
    Path grid = Files.copy(Faults.FILES.resolve("finland.asc"), scratch.resolve("a.asc"));
    assertThat(Faults.build(grid, scratch, "--heights geoid").sample(25, 62).get(0))
        .isCloseTo(0.42, within(1e-6));
  }

  @Test
  void aFalseOriginInAnotherUnitThanTheAxesIsNamed() throws IOException {
    Cli.run("info", Faults.FILES.resolve("mixed-units.nc"))
        .assertRefused("false_easting", "metres", "km");
    for (double easting : new double[] {5, 5000}) {
      Map<String, ?> mapping =
          Map.of(
              "grid_mapping_name",
              "lambert_azimuthal_equal_area",
              "latitude_of_projection_origin",
              50,
              "earth_radius",
              6371e3,
              "false_easting",
              easting);
      String report =
          Cli.succeed(
                  "info",
                  NetCdf3.write(scratch.resolve("a.nc"), "km", 5, 0, 1, 1, Map.of(), mapping))
              .out();
      assertThat(report.contains("false_easting")).as(report).isEqualTo(easting == 5000);
    }
  }

  @Test
  void aPds4LabelMayGiveItsPixelsInDegreesButMayNotContradictItsBounds() throws IOException {
    String label = Files.readString(Faults.FILES.resolve("lroc.xml"));
    Files.copy(Faults.FILES.resolve("lroc.img"), scratch.resolve("lroc.img"));
    String bounds =
        "<cart:Cartography><cart:west_bounding_coordinate>WEST</cart:west_bounding_coordinate><cart:east_bounding_coordinate>338.52</cart:east_bounding_coordinate>"
            + "<cart:north_bounding_coordinate>NORTH</cart:north_bounding_coordinate><cart:south_bounding_coordinate>SOUTH</cart:south_bounding_coordinate>";
    String bounded = label.replace("<cart:Cartography>", bounds.replace("WEST", "338.51"));
    for (String text :
        List.of(
            label,
            label.replaceAll("<cart:pixel_scale_(.) .*?</cart:pixel_scale_.>", ""),
            bounded.replace("NORTH", "-3.05").replace("SOUTH", "-3.06"))) {
      Source source = Sources.open(Files.writeString(scratch.resolve("lroc.xml"), text));
      assertThat(source.extent().west()).isCloseTo(338.51, within(0.005));
      assertThat(source.extent().north()).isCloseTo(-3.05, within(0.005));
      assertThat(Math.toRadians(source.extent().height()) * 1737400).isCloseTo(160, within(0.01));
      assertThat(Sources.pixels(source)[0]).containsOnly(5);
    }
    Files.writeString(
        scratch.resolve("lroc.xml"), bounded.replace("NORTH", "-4.05").replace("SOUTH", "-4.06"));
    Cli.run("info", scratch.resolve("lroc.xml")).assertRefused("contradicts itself", "--bounds");
  }

  @Test
  void aFillOffTheMapCoversNothing() throws IOException {
    Built modis = Faults.build(Faults.FILES.resolve("sinusoidal"), scratch, "");
    assertThat(modis.sample(-179, -15)).containsExactly(100.0);
    assertThat(modis.distinct(0)).doesNotContain(0.0);
  }

  /** The raster is 1 on the map and 0 around it. */
  @ParameterizedTest
  @CsvSource({
    "moll,2.8284271247,1.4142135624,1",
    "ortho,1,1,0.5",
    "aeqd,3.1415926536,3.1415926536,1"
  })
  void aWorldMapCoversItsShareOfTheSphereOnce(
      String method, double halfWidth, double halfHeight, double share) throws IOException {
    int side = 400;
    double step = 2.1 * halfWidth / side;
    Path file =
        new TestTiff(
                side,
                side,
                DataType.FLOAT32,
                1,
                (x, y, band) ->
                    Math.hypot(
                                (x + 0.5 - side / 2.0) * step / halfWidth,
                                (y + 0.5 - side / 2.0) * step / halfHeight)
                            <= 1
                        ? 1
                        : 0)
            .without(34735)
            .at(-1e6 * step * side / 2, 1e6 * step * side / 2, 1e6 * step, 1e6 * step)
            .write(scratch.resolve("a.tif"));
    Path output = scratch.resolve("out");
    Cli.succeed(
        "build --tile-size 32 --max-level 1 --output",
        output,
        file,
        "--crs",
        new Cli.Word("+proj=" + method + " +lon_0=30 +R=1e6"));
    Built built = new Built(output);
    assertThat(built.distinct(0)).allMatch(value -> value.isNaN() || Math.abs(value - 1) < 1e-6);
    assertThat(built.integral(1) / (4 * Math.PI)).isCloseTo(share, within(0.02));
  }
}

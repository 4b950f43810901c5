package org.cubetiler.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.layer.Sheet;
import org.cubetiler.input.layer.Source;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rasters that hold their own column and row, against where PROJ puts them. */
@Tag("interop")
class ProjectionsTest {
  private static final int SIDE = 60;
  private static final String MOON = "+R=1737400";

  @TempDir Path scratch;

  /**
   * A system, and a geotransform. Some are as large as their projection allows, and some have
   * pixels under a metre.
   */
  static Stream<Arguments> systems() {
    return Stream.of(
            "EPSG:3413 | -2e6,7e4,0,2.2e6,0,-7e4",
            "EPSG:3031 | -25,0.8,0,23,0,-0.8",
            "EPSG:5041 | 1.9e6,4e3,0,2.1e6,0,-4e3",
            "+proj=stere +lat_0=-90 " + MOON + " | -6e5,2e4,0,6e5,0,-2e4",
            "EPSG:32601 | 1e5,4e3,0,1.1e6,0,-4e3",
            "EPSG:32718 | 827175,0.5,0,4852085,0,-0.5",
            "EPSG:32633 | 4e5,24,18,5e6,18,-24",
            "EPSG:32633 | 4e5,30,0,5e6,0,30",
            "+proj=tmerc +lat_0=20 +lon_0=100 +k=0.99 +a=3396190 +b=3376200 |"
                + " -1e6,3e4,0,1e6,0,-3e4",
            "EPSG:2263 | 980000,2,0,200000,0,-2",
            "EPSG:3034 | 2e6,6e4,0,5e6,0,-6e4",
            "EPSG:3112 | 1e6,1,0,-3e6,0,-1",
            "+proj=lcc +lat_1=46 +lat_0=46 +lon_0=3 +k_0=0.9998 +x_0=6e5 +datum=WGS84 |"
                + " 9e5,1,0,3e5,0,-1",
            "EPSG:5070 | -2e6,1,0,3e6,0,-1",
            "EPSG:3577 | -2e6,7e4,0,-1e6,0,-7e4",
            "EPSG:3035 | 2.7e6,1,0,2e6,0,-1",
            "EPSG:6931 | -4e6,1.3e5,0,4e6,0,-1.3e5",
            "EPSG:3395 | 1e6,1,0,9e6,0,-1",
            "EPSG:3857 | -1e7,0.5,0,-6e6,0,-0.5",
            "+proj=merc +lat_ts=41 +lon_0=170 +datum=WGS84 | -3e6,1e5,0,3e6,0,-1e5",
            "+proj=sinu +R=6371007.181 | 8e6,1,0,5e6,0,-1",
            "+proj=sinu +lon_0=20 +datum=WGS84 | -3e6,1,0,-7e6,0,-1",
            "+proj=sterea +lat_0=46.5 +lon_0=-66.5 +k=0.999912 +x_0=2500000 +y_0=7500000"
                + " +datum=WGS84 | 2.7e6,0.5,0,7.7e6,0,-0.5",
            "+proj=stere +lat_0=40 +lon_0=10 +datum=WGS84 | 7e5,1,0,9e5,0,-1",
            "EPSG:2056 | 2.8e6,0.5,0,1.1e6,0,-0.5",
            "EPSG:27700 | 3e5,1,0,8e5,0,-1",
            "EPSG:5514 | -7e5,1,0,-1.05e6,0,-1",
            "EPSG:5513 | 1.05e6,1,0,7e5,0,-1",
            "EPSG:3078 | 6e5,1,0,3e5,0,-1",
            "EPSG:29873 | 5e5,2,0,6e5,0,-2",
            "+proj=omerc +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.99984 +x_0=5e5"
                + " +datum=WGS84 | 9e5,1,0,3e5,0,-1",
            "+proj=omerc +no_uoff +lat_0=-45 +lonc=-86 +alpha=337 +gamma=337 +datum=WGS84 |"
                + " 2e6,1,0,-4e6,0,-1",
            "+proj=cea +lat_ts=37.5 +lon_0=20 +datum=WGS84 | 2e6,1,0,-4e6,0,-1",
            "+proj=tmerc +axis=wsu +lon_0=19 +datum=WGS84 | 5e4,1,0,3.7e6,0,-1",
            "EPSG:2048 | 5e4,1,0,3.7e6,0,-1",
            "EPSG:6933 | -1.7e7,5e5,0,7e6,0,-2e5",
            "ESRI:54009 | 9e6,2e4,0,7e6,0,-2e4",
            "+proj=ortho +lat_0=35 +lon_0=20 +datum=WGS84 | -3e6,1e5,0,3e6,0,-1e5",
            "+proj=aeqd +lat_0=53 +lon_0=24 +x_0=5837287.81977 +y_0=2121415.69617 +datum=WGS84 |"
                + " 3e6,1,0,4e6,0,-1",
            "+proj=aeqd +lat_0=-90 +datum=WGS84 | -3e6,1e5,0,3e6,0,-1e5",
            "+proj=cass +lat_0=52.4 +lon_0=13.6 +datum=WGS84 | 9e4,1,0,9e4,0,-1",
            "IAU_2015:30135 | -6e5,2e4,0,6e5,0,-2e4",
            "+proj=sterea +lat_0=52.156 +lon_0=5.387 +k=0.9999 +ellps=bessel"
                + " +towgs84=565.4,50.3,465.6,-0.399,0.344,-1.877,4.07 | 9e4,0.5,0,9e4,0,-0.5",
            "+proj=longlat +ellps=intl +towgs84=-87,-98,-121 | 3,1e-5,0,45,0,-1e-5",
            "EPSG:4326 | 175,0.02,0.01,45,0.01,-0.02",
            "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=0 +lon_0=18 +datum=WGS84 |"
                + " 340,0.7,0,21,0,-0.7")
        .map(line -> Arguments.of((Object[]) line.split(" \\| ", -1)));
  }

  private Path vrt(String system, String transform) throws IOException {
    new TestTiff(SIDE, SIDE, DataType.FLOAT32, 2, (x, y, band) -> 0.5 + (band == 0 ? x : y))
        .without(33550, 33922, 34735)
        .write(scratch.resolve("plain.tif"));
    String bands =
        Stream.of(1, 2)
            .map(
                band ->
                    """
                    <VRTRasterBand dataType="Float32" band="N"><SimpleSource><SourceFilename relativeToVRT="1">plain.tif</SourceFilename><SourceBand>N</SourceBand>
                    <SrcRect xOff="0" yOff="0" xSize="60" ySize="60"/><DstRect xOff="0" yOff="0" xSize="60" ySize="60"/></SimpleSource></VRTRasterBand>
                    """
                        .replace("N", band.toString()))
            .collect(Collectors.joining());
    return Files.writeString(
        scratch.resolve("given.vrt"),
        "<VRTDataset rasterXSize='60' rasterYSize='60'><SRS>"
            + system
            + "</SRS><GeoTransform>"
            + transform
            + "</GeoTransform>"
            + bands
            + "</VRTDataset>");
  }

  private Path translate(Path from, String name, String options) throws Exception {
    Tool.run("gdal_translate -q", options, from, scratch.resolve(name));
    return scratch.resolve(name);
  }

  /**
   * Each line of {@code found} is a longitude, a latitude, and the column and row that we have for
   * them.
   */
  private static void assertAsProj(Path reference, Body body, List<double[]> found, String what)
      throws Exception {
    String places =
        found.stream().map(line -> line[0] + " " + line[1] + "\n").collect(Collectors.joining());
    String target =
        body.isSameAs(Body.EARTH)
            ? "EPSG:4326"
            : "+proj=longlat +a=" + body.equatorialRadius() + " +b=" + body.polarRadius();
    List<String> theirs =
        Tool.feed(
                places,
                Cli.arguments(
                    "gdaltransform -i -output_xy -t_srs", new Cli.Word(target), reference))
            .lines()
            .toList();
    assertThat(theirs).hasSameSizeAs(found);
    for (int i = 0; i < found.size(); i++) {
      double[] pixel =
          Arrays.stream(theirs.get(i).split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
      assertThat(Math.hypot(pixel[0] - found.get(i)[2], pixel[1] - found.get(i)[3]))
          .as(what + " at " + Arrays.toString(found.get(i)))
          .isLessThan(0.01);
    }
  }

  private void assertEveryTexel(Path file, Path reference) throws Exception {
    Built built =
        Cli.build(
            file,
            scratch,
            "--tile-size 32 --depth adaptive --resampling bilinear --solid-angles tiles");
    List<double[]> texels = new ArrayList<>();
    built.forEachLeafTexel(
        (place, values) -> {
          // Nearer the edge, the kernel has lost one of its pixels.
          if (Math.max(Math.abs(values[0] - SIDE / 2.0), Math.abs(values[1] - SIDE / 2.0))
              < SIDE / 2.0 - 0.6) {
            texels.add(new double[] {place.lon(), place.lat(), values[0], values[1]});
          }
        });
    assertThat(texels).hasSizeGreaterThan(SIDE * SIDE / 2);
    assertAsProj(reference, built.settings.body(), texels, file.toString());
  }

  /** The same for some pixels' own places, which needs no build. */
  private static void assertPlaced(Path file, Path reference) throws Exception {
    Source source = Sources.open(file);
    Sheet sheet = source.sheets().get(0);
    List<double[]> found = new ArrayList<>();
    try (OpenSource pixels = sheet.open(Sources.LOCAL, sheet.span(), source.bands())) {
      for (int i = 0; i < SIDE; i += 7) {
        double[][] values = new double[2][1];
        pixels.read(new PixelBox(i, i * i % SIDE, 1, 1), values, 0, 1);
        LonLat place = sheet.span().placeAt(i + 0.5, i * i % SIDE + 0.5);
        found.add(new double[] {place.lon(), place.lat(), values[0][0], values[1][0]});
      }
    }
    assertAsProj(reference, source.body(), found, file.toString());
  }

  /** GDAL keeps a longitude within ±180°, so it gets the same grid a turn further west. */
  private Path reference(String system, String transform) throws IOException {
    return Files.move(
        vrt(system, transform.replaceFirst("^340", "-20")), scratch.resolve("reference.vrt"));
  }

  @ParameterizedTest
  @MethodSource("systems")
  void everyTexelIsWhereProjPutsItInEveryNotation(String system, String transform)
      throws Exception {
    Path reference = reference(system, transform);
    Path given = vrt(system, transform);
    assertEveryTexel(translate(given, "keys.tif", ""), reference);
    assertPlaced(given, reference);
    assertPlaced(translate(given, "wkt1.vrt", ""), reference);
    String wkt2 = Tool.feed("", List.of("gdalsrsinfo", "-o", "wkt2", system)).strip();
    assertPlaced(vrt(wkt2.replace("&", "&amp;"), transform), reference);
    // These formats have no rotation, and ESRI's text has no datum shift and no rotated pole.
    if (transform.matches("[^,]*,[^,]*,0,[^,]*,0,-.*")
        && !system.matches(".*(towgs84|ob_tran).*")) {
      assertPlaced(
          translate(reference, "esri.bil", "-of EHdr --config GDAL_PAM_ENABLED NO"), reference);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EPSG:3413",
        "EPSG:32633",
        "EPSG:3034",
        "EPSG:5070",
        "EPSG:3035",
        "EPSG:3395",
        "EPSG:6933",
        "+proj=ortho +lat_0=40 +datum=WGS84",
        "+proj=aeqd +lat_0=40 +datum=WGS84",
        "+proj=sinu +R=6371007",
        "+proj=stere +lat_0=40 +datum=WGS84",
        "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=0 +lon_0=18 +datum=WGS84"
      })
  void netCdfIsReadFromItsAttributesAlone(String system) throws Exception {
    Path reference =
        reference(
            system, system.contains("ob_tran") ? "-20,0.7,0,21,0,-0.7" : "4e5,30,0,2e6,0,-30");
    Path whole = translate(reference, "whole.nc", "-b 2");
    String attributes =
        Tool.feed("", List.of("ncdump", "-p", "9,17", whole.toString()))
            .replaceAll("(?m)^.*:(crs_wkt|spatial_ref|GeoTransform) =.*$", "");
    Tool.run(
        "ncgen -o",
        scratch.resolve("bare.nc"),
        Files.writeString(scratch.resolve("bare.cdl"), attributes));
    for (Path file : List.of(whole, scratch.resolve("bare.nc"))) {
      Source source = Sources.open(file);
      LonLat place = source.sheets().get(0).span().placeAt(7, 50);
      assertAsProj(
          reference,
          source.body(),
          List.of(new double[] {place.lon(), place.lat(), 7, 50}),
          file.toString());
    }
  }

  @Test
  void enviIsReadFromItsMapInfoAloneAndRotated() throws Exception {
    Path reference = reference("EPSG:32718", "4e5,24,18,5e6,18,-24");
    Path file = translate(reference, "envi.img", "-of ENVI --config GDAL_PAM_ENABLED NO");
    assertPlaced(file, reference);
    Path header = scratch.resolve("envi.hdr");
    Files.writeString(
        header, Files.readString(header).replaceAll("coordinate system string.*", ""));
    assertPlaced(file, reference);
  }

  @Test
  void anOrthographicCubeOfTheMoon() throws Exception {
    Path reference = reference("+proj=ortho +lat_0=20 +lon_0=30 " + MOON, "-6e5,2e4,0,6e5,0,-2e4");
    assertPlaced(
        translate(reference, "disc.cub", "-of ISIS3 --config GDAL_PAM_ENABLED NO"), reference);
  }

  @Test
  void theMoonsSouthPoleAsPds3AndAsIsis3() throws Exception {
    Path reference = reference("+proj=stere +lat_0=-90 " + MOON, "-6e5,2e4,0,6e5,0,-2e4");
    assertPlaced(
        translate(reference, "pole.cub", "-of ISIS3 --config GDAL_PAM_ENABLED NO"), reference);
    translate(reference, "pole.img", "-of ENVI -co INTERLEAVE=BSQ --config GDAL_PAM_ENABLED NO");
    Files.delete(scratch.resolve("pole.hdr"));
    assertEveryTexel(
        Files.writeString(
            scratch.resolve("pole.lbl"),
            """
            PDS_VERSION_ID = PDS3
            ^IMAGE = "pole.img"
            TARGET_NAME = MOON
            OBJECT = IMAGE
              LINES = 60
              LINE_SAMPLES = 60
              BANDS = 2
              SAMPLE_TYPE = PC_REAL
              SAMPLE_BITS = 32
            END_OBJECT = IMAGE
            OBJECT = IMAGE_MAP_PROJECTION
              MAP_PROJECTION_TYPE = "POLAR STEREOGRAPHIC"
              A_AXIS_RADIUS = 1737.4 <km>
              C_AXIS_RADIUS = 1737.4 <km>
              CENTER_LATITUDE = -90 <deg>
              CENTER_LONGITUDE = 0 <deg>
              MAP_SCALE = 20000 <m/pix>
              LINE_PROJECTION_OFFSET = 29.5 <pix>
              SAMPLE_PROJECTION_OFFSET = 29.5 <pix>
            END_OBJECT = IMAGE_MAP_PROJECTION
            END
            """),
        reference);
  }
}

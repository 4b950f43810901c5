package org.cubetiler.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.input.layer.Source;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Gdal;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that GDAL and netCDF's own tools write, read as GDAL reads them or refused by name. */
@Tag("interop")
class GdalSweepTest {
  private static final Path FAULTS = Path.of("src/test/resources/faults").toAbsolutePath();

  /** An extension, a driver with its options, and the types that it takes. */
  private static final List<String> DRIVERS =
      List.of(
          "tif|GTiff -co COMPRESS=LERC|Byte Int16 UInt16 Int32 UInt32 Float32 Float64",
          "tif|GTiff -co COMPRESS=LERC_DEFLATE -co MAX_Z_ERROR=0.7 -co TILED=YES -co BLOCKXSIZE=32"
              + " -co BLOCKYSIZE=32|Byte Int16 Float32 Float64",
          "tif|COG -co COMPRESS=LERC_ZSTD|Byte UInt16 Float32",
          "tif|GTiff -co COMPRESS=ZSTD -co PREDICTOR=2|Int16 Int64 UInt64",
          "tif|GTiff -co ENDIANNESS=BIG|Int64 Float32",
          "tif|GTiff -co COMPRESS=LZMA|Int16",
          "nc|netCDF|Byte Int16 Int32 Float32",
          "nc|netCDF -co FORMAT=NC4 -co COMPRESS=DEFLATE|Byte UInt16 UInt32 Int64 Float64",
          "img|ENVI|Byte Int16 UInt32 Float32",
          "bil|EHdr|Byte Int16 UInt16 Float32",
          "png|PNG|Byte UInt16",
          "cub|ISIS3|Int16 Float32",
          "lbl|ISIS3 -co DATA_LOCATION=GEOTIFF|Int16 Float32",
          "xml|PDS4|Byte Int16 UInt16 Float32 Float64",
          "vrt|VRT|Byte Int16 Float32",
          "asc|AAIGrid|Int16 Float32",
          "gtx|GTX|Float32");

  @TempDir Path scratch;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 5 * DRIVERS.size()));
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private Path translate(Path from, String name, String options) throws Exception {
    Tool.run("gdal_translate -q", options, from, scratch.resolve(name));
    return scratch.resolve(name);
  }

  /** The same valid pixels, physical values and corner. GDAL's own mask says what is valid. */
  private void assertAsGdal(Path file) throws Exception {
    Source source = Sources.open(file);
    JsonNode info = Gdal.info(file);
    Grid grid = Sources.grid(source);
    assertThat(List.of(grid.width(), grid.height()))
        .containsExactly(info.at("/size/0").asInt(), info.at("/size/1").asInt());
    JsonNode corners = info.at("/wgs84Extent/coordinates/0");
    if (corners.size() == 5 && !grid.wraps()) {
      assertThat(Math.IEEEremainder(grid.west() - corners.at("/0/0").asDouble(), 360))
          .isCloseTo(0, within(0.01 * grid.lonStep()));
      assertThat(grid.lat(grid.height()))
          .isCloseTo(corners.at("/1/1").asDouble(), within(0.01 * grid.latStep()));
    }
    double[][] ours = Sources.pixels(source);
    // Asked for floats, GDAL may skip a VRT's own rounding.
    Path stored = file.toString().endsWith(".vrt") ? translate(file, "stored.tif", "") : file;
    double[] theirs =
        Gdal.values(
            translate(stored, "unscaled.tif", "-unscale -ot Float64 -a_nodata none -mask none"),
            scratch);
    assertThat(theirs).hasSize(ours.length * ours[0].length);
    for (int band = 0; band < source.bands().colours(); band++) {
      double[] mask =
          Gdal.values(
              translate(
                  file, "mask.tif", "-ot Byte -a_nodata none -mask none -b mask," + (band + 1)),
              scratch);
      for (int i = 0; i < mask.length; i++) {
        double expected = mask[i] == 0 ? Double.NaN : theirs[band * mask.length + i];
        double found =
            source.bands().alpha() && ours[ours.length - 1][i] == 0
                ? Double.NaN
                : source.bands().physical(band, ours[band][i]);
        if (Double.isNaN(expected) != Double.isNaN(found)
            || Math.abs(found - expected) > 1e-6 * (1 + Math.abs(expected))) {
          throw new AssertionError(
              file.getFileName()
                  + ", band "
                  + band
                  + ", pixel "
                  + i
                  + ": "
                  + found
                  + ", not "
                  + expected);
        }
      }
    }
  }

  /** A part of the sample with values from 0 to 250, of which a tenth is 100. */
  private Path part(int bands) throws IOException {
    double[] earth = Sources.pixels(Sources.open(Cli.SAMPLE))[0];
    return new TestTiff(
            75,
            45,
            DataType.FLOAT32,
            bands,
            (x, y, band) ->
                (x / 9 + y / 5) % 10 == 0
                    ? 100
                    : 2 + Math.abs(earth[(300 + y) * 2048 + 1400 + x + 99 * band]) / 30.5 % 248)
        .at(66, 37, 0.25, 0.25)
        .write(scratch.resolve("part.tif"));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSeededCombination(int seed) throws Exception {
    Random random = new Random(7919L * seed);
    String[] driver = DRIVERS.get(seed % DRIVERS.size()).split("\\|", -1);
    String options =
        "-of "
            + driver[1]
            + " -ot "
            + pick(random, driver[2].split(" ", -1))
            + " "
            + pick(random, "", "-a_nodata 100")
            + " "
            + pick(random, "", "-a_scale 0.5 -a_offset 7")
            + " "
            + pick(random, "", "-mo AREA_OR_POINT=Point");
    boolean several =
        random.nextBoolean()
            && !driver[0].matches("nc|gtx|asc")
            && !(options.contains("Byte") || driver[0].equals("png"));
    Path file = translate(part(several ? 2 : 1), "swept." + driver[0], options);
    if (random.nextInt(3) == 0
        && !options.contains("nodata")
        && driver[0].matches("tif|png|bil|img|nc")
        && !driver[1].startsWith("COG")) {
      new TestTiff(75, 45, DataType.UINT8, 1, (x, y, band) -> x > 2 * y ? 0 : 255)
          .strips(driver[1].contains("TILED") ? 45 : 7)
          .text(
              42112,
              "<GDALMetadata><Item name='INTERNAL_MASK_FLAGS_1'>2</Item><Item"
                  + " name='INTERNAL_MASK_FLAGS_2'>2</Item></GDALMetadata>")
          .write(scratch.resolve(file.getFileName() + ".msk"));
    }
    Cli info = Cli.run("info", file);
    if (driver[1].contains("LZMA") || info.err().contains("has a mask with another")) {
      info.assertRefused("swept", "gdal_translate");
    } else {
      assertAsGdal(file);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pds4.xml",
        "cog_LERC_ZSTD.tif",
        "cog_WEBP.tif",
        "addalpha.vrt",
        "hide0.vrt",
        "masked.png"
      })
  void aDownloadIsAsGdalReadsIt(String name) throws Exception {
    assertAsGdal(FAULTS.resolve(name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "LERC",
        "LERC_ZSTD -co INTERLEAVE=BAND",
        "LERC -co TILED=YES",
        "WEBP -co WEBP_LOSSLESS=YES",
        "WEBP -co TILED=YES"
      })
  void colourWithAndWithoutAlpha(String compression) throws Exception {
    for (int bands = 3; bands <= 4; bands++) {
      TestTiff.Pixels noise = TestTiff.noise(compression.contains("TILED") ? 3 : 12);
      TestTiff picture =
          new TestTiff(
                  75,
                  45,
                  DataType.UINT8,
                  bands,
                  (x, y, band) ->
                      band == 3
                          ? x > 2 * y ? 0 : 255
                          : 2 * x + y * band + Math.floor(Math.sqrt(noise.at(x, y, band))))
              .colour()
              .at(0, 45, 1, 1);
      assertAsGdal(
          translate(
              (bands == 4 ? picture.shorts(338, 2) : picture).write(scratch.resolve("picture.tif")),
              "packed.tif",
              "-co COMPRESS=" + compression));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-b 3 -b 1",
        "-ot Int16 -b 2",
        "-ot Byte -scale 0 250 10 300 -a_nodata none",
        "-srcwin 10 5 40 30 -ot Float64",
        "-b 1 -a_scale 3"
      })
  void aVrtOfAVrtPicksAndConverts(String options) throws Exception {
    Tool.run("gdalbuildvrt -q -srcnodata 100", scratch.resolve("inner.vrt"), part(3));
    assertAsGdal(scratch.resolve("inner.vrt"));
    Path inner =
        options.contains("-scale") ? scratch.resolve("part.tif") : scratch.resolve("inner.vrt");
    String outer =
        Files.readString(
            translate(
                part(3),
                "outer.vrt",
                (options.contains("none") ? "" : "-a_nodata 100 ") + options));
    assertAsGdal(
        Files.writeString(
            scratch.resolve("outer.vrt"),
            outer.replace("part.tif", inner.getFileName().toString())));
  }

  @Test
  void aVrtsBandsEachHaveTheirOwnNoDataAndAHiddenOneIsItsBackground() throws Exception {
    Path whole = translate(part(2), "whole.tif", "-ot Int16");
    Tool.run(
        "gdalbuildvrt -q -srcnodata", new Cli.Word("100 150"), scratch.resolve("each.vrt"), whole);
    assertAsGdal(scratch.resolve("each.vrt"));
    Tool.run(
        "gdalbuildvrt -q -hidenodata -vrtnodata 9 -te 60 20 90 40",
        scratch.resolve("hidden.vrt"),
        whole);
    Built built =
        Cli.build(scratch.resolve("hidden.vrt"), scratch, "--tile-size 64 --resampling nearest");
    assertThat(built.sample(62, 22)).containsExactly(9.0, 9.0);
    assertThat(built.sample(66.3, 36.7)).containsExactly(100.0, 100.0);
    assertThat(built.sample(50, 22)).containsOnly(Double.NaN);
  }

  private Path netCdf(String kind, String declarations, String data) throws Exception {
    String cdl =
        "netcdf a { dimensions: t = UNLIMITED ; k = 2 ; lat = 2 ; lon = 2 ; variables: int64"
            + " lat(lat) ; lat:units = \"degrees_north\" ; float lon(lon) ; lon:units ="
            + " \"degrees_east\" ; short t(t) ; "
            + declarations
            + " data: lat = 20, 10 ; lon = 0, 10 ; t = 5, 6 ; z = "
            + data
            + " ; }";
    // This ncgen writes 64-bit integers only in netCDF-4.
    Tool.run(
        "ncgen -k nc4 -o",
        scratch.resolve("four.nc"),
        Files.writeString(scratch.resolve("a.cdl"), cdl));
    Tool.run("nccopy -k", kind, scratch.resolve("four.nc"), scratch.resolve("a.nc"));
    return scratch.resolve("a.nc");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "uint z(lat, lon) ;|1, _, 3, 4|1 NaN 3 4",
        "int64 z(lat, lon) ;|-1, _, 3000000000000, 4|-1 NaN 3e12 4",
        "uint64 z(lat, lon) ;|1, _, 3, 4|1 NaN 3 4",
        "ubyte z(lat, lon) ; z:valid_max = 200UB ;|1, 201, 200, 4|1 NaN 200 4",
        "short z(lat, lon) ; z:valid_range = 0, 60000 ;|1, -5536, -5535, 4|1 60000 NaN 4",
        "short z(lat, lon) ; z:missing_value = 7s ;|7, _, 3, 4|NaN NaN 3 4",
        "float z(lat, lon) ; z:valid_min = 0.1 ;|0.1, 0, 3, 4|0.1 NaN 3 4",
        "short z(lat, lon) ; z:scale_factor = 0.5 ; z:valid_range = 2s, 6s ;|1, 2, 6, 7|NaN 1 3"
            + " NaN",
        "short z(lat, lon) ; z:scale_factor = 0.5 ; z:valid_range = 2.f, 3.f ;|3, 4, 6, 7|NaN 2 3"
            + " NaN"
      })
  void netCdfMarksMissingPixelsInEveryWay(String declarations, String data, String expected)
      throws Exception {
    for (String kind : List.of("nc4", "cdf5")) {
      Source source = Sources.open(netCdf(kind, declarations, data));
      assertThat(
              Arrays.stream(Sources.pixels(source)[0])
                  .mapToObj(value -> (float) source.bands().physical(0, value)))
          .containsExactlyElementsOf(
              Arrays.stream(expected.split(" ", -1)).map(Float::valueOf).toList());
    }
  }

  /** Each value is its position in the array. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t, k, lat, lon|8 9 10 11",
        "t, lat, k, lon|8 9 12 13",
        "t, lat, lon, k|8 10 12 14",
        "t, lon, k, lat|8 12 9 13"
      })
  void selectTakesASliceOfAnyOrderOfDimensions(String dimensions, String expected)
      throws Exception {
    String data =
        IntStream.range(0, 16).mapToObj(String::valueOf).collect(Collectors.joining(", "));
    for (String kind : List.of("nc4", "cdf5")) {
      Path file = netCdf(kind, "short z(" + dimensions + ") ;", data);
      Built built =
          Cli.build(file, scratch, "--tile-size 16 --resampling nearest --select t=1 --select k=0");
      assertThat(
              Stream.of(built.at(0, 20), built.at(10, 20), built.at(0, 10), built.at(10, 10))
                  .map(value -> String.valueOf(value.intValue())))
          .containsExactly(expected.split(" ", -1));
      assertThat(
              Cli.build(file, scratch, "--tile-size 16 --resampling nearest --select t=0,k=1")
                  .at(0, 20))
          .isEqualTo(dimensions.endsWith("k") ? 1 : dimensions.startsWith("t, k") ? 4 : 2);
    }
  }

  @Test
  void flagValuesAreClassesUnlessTheyAreCodesBesideAMeasurement() throws Exception {
    assertThat(
            Cli.build(
                    netCdf("nc4", "byte z(lat, lon) ; z:flag_values = -1b, 9b ;", "-1, 9, 9, -1"),
                    scratch,
                    "--tile-size 64")
                .distinct(0))
        .containsExactly(-1.0, 9.0, Double.NaN);
    assertThat(
            Cli.build(
                    netCdf(
                        "nc4",
                        "ubyte z(lat, lon) ; z:flag_values = 254UB ; z:valid_max = 100UB ;",
                        "0, 100, 254, 0"),
                    scratch,
                    "--tile-size 64")
                .distinct(0))
        .hasSizeGreaterThan(10)
        .doesNotContain(254.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-mo AREA_OR_POINT=Point"})
  void gmtsOldGridIsAsItsRasterIs(String registration) throws Exception {
    Path grid = Path.of("src/test/resources/codecs/gmt.grd");
    String cdl =
        Tool.run("ncdump", grid)
            .replace(
                "node_offset = 0", registration.isEmpty() ? "node_offset = 1" : "node_offset = 0");
    Tool.run(
        "ncgen -o", scratch.resolve("old.grd"), Files.writeString(scratch.resolve("old.cdl"), cdl));
    Source source = Sources.open(scratch.resolve("old.grd"));
    assertThat(Sources.grid(source))
        .isEqualTo(
            registration.isEmpty() ? new Grid(3, 2, 10, 6, 2, 3) : new Grid(3, 2, 8.5, 9, 3, 6));
    Sources.assertPixels(source, (x, y, band) -> 1 + x + 3 * y);
  }

  /** Runs the command that a refusal advises, and returns what it made. */
  private Path followAdvice(Path file, String format) throws Exception {
    Cli refused = Cli.run("info", file);
    refused.assertRefused(format, "convert it with: ");
    String command =
        refused.err().replaceFirst("(?s).*convert it with: (.*converted\\.\\w+).*", "$1");
    Cli run = Tool.capture(new ProcessBuilder("sh", "-c", command).directory(scratch.toFile()), "");
    assertThat(run.code()).as(command + run.err()).isZero();
    return scratch.resolve(command.replaceFirst(".* ", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "it's a.jp2,-of JP2OpenJPEG -ot Int16,JPEG 2000",
    "a.grb2,-of GRIB,GRIB",
    "a.dt0,-of DTED -ot Int16 -outsize 121 121 -a_ullr 9.99583333333 41.00416666667 11.00416666667"
        + " 39.99583333333,DTED",
    "a.zarr,-of Zarr,Zarr",
    "a.img,-of HFA,Erdas",
    "a.webp,-of WEBP -ot Byte -b 1 -b 1 -b 1,WebP"
  })
  void theAdviceForAnotherFormatWorks(String name, String options, String format) throws Exception {
    Path file = translate(part(1), name, options);
    double[] theirs = Gdal.values(file, scratch);
    double[] ours = Sources.pixels(Sources.open(followAdvice(file, format)))[0];
    assertThat(ours).containsExactly(Arrays.copyOf(theirs, ours.length));
  }

  @Test
  void theAdviceForAnHdf5FilterWorks() throws Exception {
    Path file = FAULTS.resolve("filter_szip.nc");
    assertThat(Arrays.stream(Sources.pixels(Sources.open(followAdvice(file, "szip")))[0]).sum())
        .isCloseTo(Arrays.stream(Gdal.values(file, scratch)).sum(), withinPercentage(1e-6));
  }

  /** One uncompressed row of two pixels, with half floats of blue, green and red. */
  @Test
  void theAdviceForExrKeepsItsLight() throws Exception {
    ByteBuffer exr =
        ByteBuffer.allocate(512).order(ByteOrder.LITTLE_ENDIAN).putInt(20000630).putInt(2);
    BiConsumer<String, Integer> attribute =
        (names, size) ->
            exr.put((names.replace(' ', '\0') + "\0").getBytes(StandardCharsets.US_ASCII))
                .putInt(size);
    attribute.accept("channels chlist", 55);
    "BGR"
        .chars()
        .forEach(name -> exr.putShort((short) name).putInt(1).putInt(0).putInt(1).putInt(1));
    exr.put((byte) 0);
    for (String name : List.of("compression compression", "lineOrder lineOrder")) {
      attribute.accept(name, 1);
      exr.put((byte) 0);
    }
    for (String name : List.of("dataWindow box2i", "displayWindow box2i")) {
      attribute.accept(name, 16);
      exr.putLong(0).putInt(1).putInt(0);
    }
    for (String name : List.of("pixelAspectRatio float", "screenWindowWidth float")) {
      attribute.accept(name, 4);
      exr.putFloat(1);
    }
    attribute.accept("screenWindowCenter v2f", 8);
    exr.putLong(0).put((byte) 0).putLong(exr.position() + 8L).putInt(0).putInt(12);
    IntStream.of(0x3c00, 0x3c00, 0x3c00, 0x3c00, 0x3800, 0x5640)
        .forEach(half -> exr.putShort((short) half));
    Path file = Files.write(scratch.resolve("sky.exr"), Arrays.copyOf(exr.array(), exr.position()));
    assertThat(Sources.pixels(Sources.open(followAdvice(file, "OpenEXR")))[0])
        .containsExactly(0.5, 100);
  }

  @Test
  void gdalOpensTheVrtOfSignedBytesAndKnowsTheBodyOfAGeoTiff() throws Exception {
    Built built =
        Cli.build(
            new TestTiff(64, 32, DataType.INT8, 1, (x, y, band) -> y < 16 ? -100 : 100),
            scratch,
            "--method qsc --tile-size 16 --resampling nearest --body mars");
    Cli.succeed("export", built.folder, "--as vrt --output", scratch.resolve("faces"));
    assertThat(Gdal.values(scratch.resolve("faces/pz.vrt"), scratch)).containsOnly(-100, 100);
    Cli.succeed("export", built.folder, "--as equirect --output", scratch.resolve("mars.tif"));
    assertThat(Gdal.info(scratch.resolve("mars.tif")).at("/coordinateSystem/wkt").asText())
        .startsWith("GEOGCRS[\"mars\"");
  }

  /**
   * The image has been resampled twice, and GDAL resamples it once more, onto the source's own
   * pixels.
   */
  @Test
  void aRegionComesBackInItsPlace() throws Exception {
    Built layers = Cli.build("--job jobs/layers.yaml", scratch, "--solid-angles tiles");
    Path image = scratch.resolve("colorado.tif");
    Cli.succeed(
        "export", layers.folder, "--as equirect --bounds=-105.6,37.1,-104.8,37.7 --output", image);
    JsonNode corners = Gdal.info(image).get("cornerCoordinates");
    assertThat(corners.get("upperLeft") + " " + corners.get("lowerRight"))
        .isEqualTo("[-105.6,37.7] [-104.8,37.1]");

    List<double[]> heights = new ArrayList<>();
    for (Path raster : List.of(Exported.COLORADO, image)) {
      Path part = scratch.resolve("part" + heights.size() + ".tif");
      Tool.run(
          "gdalwarp -q -r cubic -ot Float32 -te -105.5 37.2 -104.9 37.6 -ts 720 480", raster, part);
      heights.add(Gdal.values(part, scratch));
    }
    double rmse =
        Math.sqrt(
            IntStream.range(0, 720 * 480)
                .mapToDouble(i -> Math.pow(heights.get(0)[i] - heights.get(1)[i], 2))
                .average()
                .orElseThrow());
    System.out.println("Colorado comes back with an RMSE of " + rmse + " m");
    // A shift by a fifth of a pixel would give more.
    assertThat(rmse).isLessThan(3);
  }
}

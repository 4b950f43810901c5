package org.cubetiler.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.input.layer.Source;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Gdal;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample, rewritten by GDAL in each format and layout, gives the clean file's pyramid. */
@Tag("interop")
class GdalFormatsTest {
  private static final String OPTIONS =
      "--tile-size 256 --solid-angles tiles --format tiff --data-type float32";

  /** Heights are whole metres, and a float32 near 10,000 has steps of a millimetre. */
  private static final double ROUNDING = 0.01;

  @TempDir static Path shared;
  @TempDir Path scratch;
  static Built clean;
  static Path colour;

  @BeforeAll
  static void buildTheCleanFile() throws Exception {
    clean = Cli.build(Cli.SAMPLE, shared, OPTIONS);
    colour = shared.resolve("colour.tif");
    Tool.run(
        "gdal_translate -q -ot Byte -outsize 500 250 -b 1 -b 1 -b 1 -scale_1 -9000 6000 -scale_2"
            + " -3000 3000 -scale_3 6000 -9000 -co PHOTOMETRIC=RGB -colorinterp red,green,blue",
        Cli.SAMPLE,
        colour);
  }

  private Path translate(Path source, String name, String options) throws Exception {
    List<String> command = new ArrayList<>(List.of("gdal_translate", "-q"));
    Cli.arguments(options).forEach(word -> command.add(word.replace('~', ' ')));
    command.addAll(Cli.arguments(source, scratch.resolve(name)));
    Tool.feed("", command);
    return scratch.resolve(name);
  }

  private void assertClean(Object input) throws IOException {
    assertThat(Cli.build(input, scratch, OPTIONS).difference(clean)).isLessThan(ROUNDING);
  }

  /** A ~ stands for a space within an argument. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.tif|-co COMPRESS=PACKBITS",
        "a.tif|-co COMPRESS=DEFLATE -co BLOCKYSIZE=1024",
        "a.tif|-co TILED=YES -co SPARSE_OK=YES -co INTERLEAVE=BAND",
        "a.tif|-ot UInt16 -scale -16000 16000 0 64000 -a_scale 0.5 -a_offset -16000",
        "a.tif|-mo AREA_OR_POINT=Point",
        "a.tif|-co PROFILE=BASELINE",
        "a.tif|-a_srs EPSG:4087 -a_ullr -20037508.342788 10018754.171394 20037508.342788"
            + " -10018754.171394",
        "a.tif|-a_srs +proj=eqc~+R=1000~+lon_0=90~+lat_ts=60~+units=km -a_ullr -2.356194490192"
            + " 1.570796326795 0.785398163397 -1.570796326795",
        "a.nc|-of netCDF -co FORMAT=NC",
        "a.nc|-of netCDF -co FORMAT=NC2 -co WRITE_BOTTOMUP=NO -ot Float32",
        "a.nc|-of netCDF -co FORMAT=NC4 -co CHUNKING=NO",
        "a.nc|-of netCDF -co FORMAT=NC4C -co COMPRESS=DEFLATE",
        "a.nc|-of netCDF -a_srs EPSG:4087 -a_ullr -20037508.342788 10018754.171394 20037508.342788"
            + " -10018754.171394",
        "a.cub|-of ISIS3 -a_srs +proj=eqc~+R=6378137 -a_ullr -20037508.342788 10018754.171394"
            + " 20037508.342788 -10018754.171394",
        "a.cub|-of ISIS3 -co TILED=YES -co BLOCKXSIZE=300 -ot Float32",
        "a.lbl|-of ISIS3 -co DATA_LOCATION=EXTERNAL",
        "a.img|-of ENVI",
        "a.img|-of ENVI -a_srs +proj=eqc~+R=6378137 -a_ullr -20037508.342788 10018754.171394"
            + " 20037508.342788 -10018754.171394",
        "a.bil|-of EHdr",
        "a.flt|-of EHdr -ot Float32",
        "a.png|-of PNG -ot UInt16 -scale -16000 16000 0 32000 -a_scale 1 -a_offset -16000",
        "a.vrt|-of VRT -a_ullr -180 90 180 -90"
      })
  void givesTheCleanPyramid(String name, String options) throws Exception {
    assertClean(translate(Cli.SAMPLE, name, options));
  }

  @Test
  void soDoesItFromZeroOrSouthUp() throws Exception {
    Path east = translate(Cli.SAMPLE, "east.tif", "-srcwin 1024 0 1024 1024");
    Path west = translate(Cli.SAMPLE, "west.tif", "-srcwin 0 0 1024 1024 -a_ullr 180 90 360 -90");
    Tool.run("gdalbuildvrt -q", scratch.resolve("turned.vrt"), east, west);
    assertClean(translate(scratch.resolve("turned.vrt"), "turned.tif", ""));
    Tool.run(
        "gdalwarp -q -te -180 90 180 -90 -ts 2048 1024",
        Cli.SAMPLE,
        scratch.resolve("south-up.tif"));
    assertThat(Gdal.info(scratch.resolve("south-up.tif")).at("/geoTransform/5").asDouble())
        .isPositive();
    assertClean(scratch.resolve("south-up.tif"));
  }

  /** GDAL does not write PDS3, so the label is ours; GDAL checks it by reading it. */
  @Test
  void soDoesItInPds3() throws Exception {
    translate(Cli.SAMPLE, "GRID.IMG", "-of ENVI");
    Files.delete(scratch.resolve("GRID.hdr"));
    String label =
        SmallRasters.PDS
            .replace("MSB_", "LSB_")
            .replace("LINES = 4", "LINES = 1024")
            .replace("SAMPLES = 8", "SAMPLES = 2048")
            .replace("0.022222222222222223", "5.688888888888889")
            .replace("= 180.0", "= 0")
            .replace("= 0.0\n", "= -180\n")
            .replace("= 360.0", "= 180")
            .replace("= 2.5", "= 511.5")
            .replace("= 4.5", "= 1023.5")
            .replace("END on", "on")
            .replace("\"a quote", "");
    Path file = Files.writeString(scratch.resolve("GRID.LBL"), label);
    assertThat(Gdal.values(file, scratch)).isEqualTo(Gdal.values(Cli.SAMPLE, scratch));
    assertClean(file);
  }

  @ParameterizedTest
  @ValueSource(strings = {".tif", ".nc", ".bil"})
  void soDoesItSplitIntoEightFiles(String extension) throws Exception {
    Path folder = Files.createDirectory(scratch.resolve("parts"));
    List<Object> build = new ArrayList<>(List.of("gdalbuildvrt -q", scratch.resolve("all.vrt")));
    for (int part = 0; part < 8; part++) {
      build.add(
          translate(
              Cli.SAMPLE,
              "parts/" + part + extension,
              "-a_nodata -32768 -srcwin " + part % 4 * 512 + " " + part / 4 * 512 + " 512 512"));
    }
    assertClean(folder);
    Tool.run(build.toArray());
    assertClean(scratch.resolve("all.vrt"));
  }

  /** JPEG decoders may differ by a code or two; the rest must be exact. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.tif|0|-co INTERLEAVE=BAND -co COMPRESS=LZW",
        "a.tif|0|-co INTERLEAVE=BAND",
        "a.tif|0|-b 1 -b 2 -b 3 -b 2 -co ALPHA=YES -co TILED=YES",
        "a.tif|0|-b 2 -scale 0 255 0 1 -co NBITS=1",
        "a.tif|0|-b 2 -scale 0 255 0 15 -co NBITS=4 -co TILED=YES -co COMPRESS=DEFLATE",
        "a.tif|2|-co COMPRESS=JPEG",
        "a.tif|2|-co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR -co TILED=YES",
        "a.tif|2|-co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR",
        "a.tif|2|-co COMPRESS=JPEG -b 1",
        "a.tif|2|-co COMPRESS=JPEG -b 1 -b 2 -b 3 -b 2 -co ALPHA=YES",
        "a.img|0|-of ENVI -co INTERLEAVE=BSQ",
        "a.img|0|-of ENVI -co INTERLEAVE=BIL",
        "a.img|0|-of ENVI -co INTERLEAVE=BIP",
        "a.bil|0|-of EHdr",
        "a.png|0|-of PNG -co WORLDFILE=YES",
        "a.jpg|2|-of JPEG",
        "a.jpg|2|-of JPEG -co PROGRESSIVE=ON",
        "a.vrt|0|-of VRT -srcwin 20 30 200 100",
        "a.nc|0|-of netCDF -b 2"
      })
  void coloursAreReadAsGdalReadsThem(String name, int tolerance, String options) throws Exception {
    Path file = translate(colour, name, options);
    Source source = Sources.open(file);
    double[] ours = Arrays.stream(Sources.pixels(source)).flatMapToDouble(Arrays::stream).toArray();
    double[] theirs = Gdal.values(file, scratch);
    assertThat(ours).hasSameSizeAs(theirs);
    assertThat(
            IntStream.range(0, ours.length)
                .mapToDouble(i -> Math.abs(ours[i] - theirs[i]))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(tolerance);
    assertThat(source.bands().rgb()).isEqualTo(source.bands().count() >= 3);
    assertThat(Sources.grid(source).west())
        .isCloseTo(Gdal.info(file).at("/geoTransform/0").asDouble(), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--config GDAL_TIFF_INTERNAL_MASK YES",
        "--config GDAL_TIFF_INTERNAL_MASK NO",
        "-of COG -co BLOCKSIZE=128"
      })
  void masksHideWhatGdalHides(String options) throws Exception {
    Path file = translate(colour, "a.tif", "-mask 2 " + options);
    double[] mask = Gdal.values(translate(file, "mask.tif", "-b mask"), scratch);
    double[] values = Gdal.values(colour, scratch);
    assertThat(mask).contains(0);
    Cli.succeed("ingest", file, "--output", scratch.resolve("ingested"));
    for (Path input : List.of(file, scratch.resolve("ingested"))) {
      Sources.assertPixels(
          Sources.open(input),
          (x, y, band) -> mask[y * 500 + x] == 0 ? Double.NaN : values[(band * 250 + y) * 500 + x]);
    }
  }

  @Test
  void overviewsAreUsedOnlyOnRequest() throws Exception {
    Path file = translate(Cli.SAMPLE, "a.tif", "-of COG -co BLOCKSIZE=128 -co RESAMPLING=NEAREST");
    String coarse = "--tile-size 128 --max-level 0";
    assertThat(Cli.build(file, scratch, coarse).difference(Cli.build(Cli.SAMPLE, scratch, coarse)))
        .isZero();
    Built fromOverview =
        Cli.build(translate(file, "quarter.tif", "-oo OVERVIEW_LEVEL=1"), scratch, coarse);
    assertThat(Cli.build(file, scratch, coarse + " --overviews").difference(fromOverview)).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "a.tif,EPSG:5880,poly",
    "a.tif,+proj=robin,Robinson",
    "a.vrt,+proj=eck4,Eckert",
    "a.nc,+proj=mill,Miller",
    "a.img,EPSG:27200,New_Zealand_Map_Grid"
  })
  void anotherProjectionIsRefusedByName(String name, String system, String named) throws Exception {
    Cli.run(
            "info",
            translate(
                colour,
                name,
                "-b 1 -a_ullr 0 900 900 0 -a_srs "
                    + system
                    + (name.endsWith("img") ? " -of ENVI" : "")))
        .assertRefused(named, "gdalwarp");
  }
}

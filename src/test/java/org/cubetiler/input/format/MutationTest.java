package org.cubetiler.input.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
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
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.layer.Sheet;
import org.cubetiler.input.layer.Source;
import org.cubetiler.input.reader.ReadOptions;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Faults;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.Stac;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A damaged file ends in a refusal or a result, and never in another exception or a hang. */
class MutationTest {
  private static final int MUTATIONS = Integer.getInteger("mutations", 600);
  private static final String[] WORDS = {
    "0",
    "-1",
    "1e300",
    "nan",
    "2147483648",
    "16777216",
    "99999",
    "0.5",
    "",
    "\"",
    "(",
    "{",
    "<",
    "\n",
    "END"
  };

  @TempDir static Path scratch;

  private static Arguments binary(String name, byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempDirectory(scratch, "seed").resolve(name), bytes);
    return Arguments.of(name, file, file);
  }

  private static Arguments tiff(String name, TestTiff tiff) throws IOException {
    return binary(name, Files.readAllBytes(tiff.write(scratch.resolve("seed.tif"))));
  }

  private static Arguments text(String name, String text, String opened) throws IOException {
    Path file = SmallRasters.write(scratch, name, text);
    return Arguments.of(name + " " + text.substring(0, 4), file, file.resolveSibling(opened));
  }

  static Stream<Arguments> seeds() throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(200);
    BufferedImage image = SmallRasters.image(16, 8, BufferedImage.TYPE_3BYTE_BGR, noise);
    Path bil = SmallRasters.write(scratch, "grid.hdr", SmallRasters.BIL);
    String projected =
        "PROJCS[\"a\","
            + SmallRasters.WKT
            + ",PROJECTION[\"Equirectangular\"],PARAMETER[\"standard_parallel_1\",9],UNIT[\"m\",1]]";
    Path ingested = scratch.resolve("ingested");
    Cli.succeed("ingest", bil, "--output", ingested);
    Path copy = Path.of(Sources.open(ingested).files().get(0).location());
    List<Arguments> seeds =
        new ArrayList<>(
            List.of(
                tiff(
                    "strips",
                    new TestTiff(16, 8, DataType.INT16, 1, noise)
                        .strips(3)
                        .nodata("-1")
                        .scaled(2, 1)),
                tiff(
                    "tiles",
                    new TestTiff(32, 16, DataType.FLOAT32, 2, noise)
                        .tiles(16)
                        .planar()
                        .compressed(8, 3)
                        .big(0)),
                tiff(
                    "zstd",
                    new TestTiff(16, 8, DataType.UINT8, 4, noise)
                        .colour()
                        .compressed(50000, 2)
                        .order(ByteOrder.BIG_ENDIAN)),
                tiff("palette", new TestTiff(16, 8, DataType.UINT8, 1, noise).palette()),
                binary(
                    "netCDF-3", Files.readAllBytes(Path.of("src/test/resources/netcdf/packed.nc"))),
                binary("png", SmallRasters.encode(image, "png", false)),
                binary("jpeg", SmallRasters.encode(image, "jpeg", false)),
                binary("radiance", SmallRasters.radiance()),
                text("grid.lbl", SmallRasters.PDS, "grid.lbl"),
                text("grid.lbl", SmallRasters.ISIS, "grid.img"),
                text("grid.hdr", SmallRasters.ENVI, "grid.img"),
                text("grid.hdr", SmallRasters.BIL, "grid.img"),
                text("grid.vrt", SmallRasters.VRT, "grid.vrt"),
                text("grid.tfw", "45\n0\n0\n-45\n22.5\n67.5\n", "grid.tif"),
                text(
                    "grid.tif.aux.xml",
                    "<PAMDataset><SRS>EPSG:4326</SRS><GeoTransform>0,1,0,9,0,-1</GeoTransform><PAMRasterBand"
                        + " band=\"1\"><Scale>2</Scale></PAMRasterBand></PAMDataset>",
                    "grid.tif"),
                Arguments.of(
                    "prj", Files.writeString(bil.resolveSibling("grid.prj"), projected), bil),
                Arguments.of("source.json", ingested.resolve("source.json"), ingested),
                Arguments.of("raster.json", copy, ingested)));
    for (String name :
        List.of(
            "codecs/lerc-floats.tif",
            "codecs/lerc-bytes.tif",
            "codecs/gmt.grd",
            "faults/cog_LERC_ZSTD.tif",
            "faults/cog_WEBP.tif",
            "faults/partial_panorama.jpg")) {
      seeds.add(
          binary(
              Path.of(name).getFileName().toString(),
              Files.readAllBytes(Path.of("src/test/resources", name))));
    }
    for (List<String> files :
        List.of(
            List.of("pds4.xml", "pds4.img"),
            List.of("kaguya.lbl", "kaguya.img"),
            List.of("etopo1_i2.hdr", "etopo1_i2.bin"),
            List.of("addalpha.vrt", "partrgb.tif"),
            List.of("cls_colortable.vrt", "cls.tif"))) {
      Path folder = Files.createTempDirectory(scratch, "pair");
      for (String name : files) {
        Files.copy(DownloadsTest.FILES.resolve(name), folder.resolve(name));
      }
      seeds.add(
          Arguments.of(files.get(0), folder.resolve(files.get(0)), folder.resolve(files.get(0))));
    }
    byte[] tiff =
        Files.readAllBytes(
            new TestTiff(16, 8, DataType.INT16, 1, noise)
                .projected(2056, 2.6e6, 1.2e6, 5)
                .write(scratch.resolve("seed.tif")));
    seeds.add(binary("projected", tiff));
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(zipped)) {
      zip.putNextEntry(new ZipEntry("a.tif"));
      zip.write(tiff);
    }
    seeds.add(binary("a.zip", zipped.toByteArray()));
    ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(gzipped)) {
      gzip.write(tiff);
    }
    seeds.add(binary("a.tif.gz", gzipped.toByteArray()));
    seeds.add(
        binary(
            "a.gtx",
            ByteBuffer.allocate(56)
                .putDouble(1)
                .putDouble(2)
                .putDouble(1)
                .putDouble(1)
                .putInt(2)
                .putInt(2)
                .array()));
    Path utm = SmallRasters.write(scratch, "grid.hdr", SmallRasters.BIL);
    seeds.add(
        Arguments.of(
            "projected prj",
            Files.writeString(
                utm.resolveSibling("grid.prj"),
                projected.replace("Equirectangular", "Lambert_Conformal_Conic")),
            utm));
    seeds.add(
        binary(
            "a.asc",
            "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 0.5\nnodata_value -9\n1 2 3\n4 -9 6.5\n"
                .getBytes(StandardCharsets.UTF_8)));
    seeds.add(
        binary(
            "a.xyz",
            "x y z\n10 50 1\n11 50 2\n12 50 3.5\n10 51 4\n12 51 6\n"
                .getBytes(StandardCharsets.UTF_8)));
    for (String name : List.of("krovak.tif", "feet-in-citation.tif", "vertcs-inside.tif")) {
      seeds.add(binary(name, Files.readAllBytes(Faults.FILES.resolve(name))));
    }
    Path stac = Files.createTempDirectory(scratch, "stac");
    Files.write(stac.resolve("a.tif"), tiff);
    Path catalog =
        Files.writeString(
            stac.resolve("catalog.json"),
            "{\"type\":\"Catalog\",\"stac_version\":\"1.1.0\",\"links\":[{\"rel\":\"child\",\"href\":\"./page.json\"}]}");
    seeds.add(Arguments.of("STAC catalog", catalog, catalog));
    seeds.add(
        Arguments.of(
            "STAC page",
            Files.writeString(
                stac.resolve("page.json"),
                Stac.page(List.of(Stac.item("a.tif", "2020-01-01T00:00:00Z")), "")),
            catalog));
    for (String compression : List.of("LZW", "PackBits", "JPEG")) {
      seeds.add(binary(compression, SmallRasters.tiff(image, compression)));
    }
    return seeds.stream();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("seeds")
  @Timeout(300)
  void endsInARefusalOrAResult(String name, Path mutated, Path opened) throws IOException {
    byte[] original = Files.readAllBytes(mutated);
    readCorners(opened);
    int refused = 0;
    for (int seed = 0; seed < MUTATIONS; seed++) {
      Files.write(mutated, mutate(original, new Random(31L * seed + name.hashCode())));
      try {
        readCorners(opened);
      } catch (BadInputException e) {
        assertThat(e.getMessage()).as("names a file").contains("/");
        refused++;
      } catch (RuntimeException | IOException | OutOfMemoryError e) {
        throw new AssertionError(name + " with seed " + seed, e);
      }
    }
    Files.write(mutated, original);
    assertThat(refused).isBetween(1, MUTATIONS - 1);
  }

  private static void readCorners(Path file) throws IOException {
    Source source = Sources.open(ReadOptions.NONE.placed("height", null), file);
    Sheet sheet = source.sheets().get(0);
    PixelBox whole = sheet.span().box();
    source.isWhole();
    try (OpenSource pixels = sheet.open(Sources.LOCAL, sheet.span(), source.bands())) {
      for (PixelBox corner :
          List.of(
              new PixelBox(0, 0, 32, 32),
              new PixelBox(whole.endX() - 32, whole.endY() - 32, 32, 32))) {
        pixels.read(corner.intersection(whole), new double[source.bands().count()][32 * 32], 0, 32);
      }
    }
  }

  private static byte[] mutate(byte[] original, Random random) {
    byte[] bytes = original.clone();
    // Headers come first, and matter most.
    int reach = random.nextBoolean() ? Math.min(300, bytes.length) : bytes.length;
    switch (random.nextInt(5)) {
      case 0 -> {
        return Arrays.copyOf(bytes, random.nextInt(bytes.length));
      }
      case 1 -> {
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        List<MatchResult> numbers = Pattern.compile("[0-9.]+").matcher(text).results().toList();
        int pick = random.nextInt(numbers.size() + 1);
        int start = pick == numbers.size() ? 0 : numbers.get(pick).start();
        int end = pick == numbers.size() ? 1 : numbers.get(pick).end();
        return (text.substring(0, start)
                + WORDS[random.nextInt(WORDS.length)]
                + text.substring(end))
            .getBytes(StandardCharsets.ISO_8859_1);
      }
      case 2 -> {
        int start = random.nextInt(reach);
        Arrays.fill(
            bytes,
            start,
            Math.min(bytes.length, start + 1 + random.nextInt(8)),
            (byte) (random.nextBoolean() ? 0 : 0xff));
      }
      default ->
          random
              .ints(1 + random.nextInt(4), 0, reach)
              .forEach(
                  at ->
                      bytes[at] =
                          (byte) (random.nextBoolean() ? random.nextInt(256) : random.nextInt(17)));
    }
    return bytes;
  }
}

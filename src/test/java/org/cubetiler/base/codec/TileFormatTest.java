package org.cubetiler.base.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tiles are read here with the JDK's decoders and the formats' published formulae. */
class TileFormatTest {
  private static final TileAddress FRONT = new TileAddress(Face.PZ, 0, 0, 0);

  @TempDir Path scratch;

  private Path constant(DataType type, double value) throws IOException {
    return TestTiff.globe(64, type, (lon, lat) -> value)
        .write(Files.createTempFile(scratch, "source", ".tif"));
  }

  private static int[] pixel(Built built, int x, int y) throws IOException {
    return ImageIO.read(built.path(FRONT).toFile()).getRaster().getPixel(x, y, (int[]) null);
  }

  @ParameterizedTest
  @CsvSource({"terrain-rgb,0.0501", "terrarium,0.003"})
  void terrainIsEncodedLastFromPhysicalHeights(String format, double tolerance) throws IOException {
    Path source =
        TestTiff.globe(256, DataType.INT16, (lon, lat) -> lon * lat)
            .scaled(0.5, -100)
            .write(scratch.resolve("dem.tif"));
    double[] heights =
        Cli.build(source, scratch, "--tile-size 16 --data-type float32").planes(FRONT)[0];
    Built built = Cli.build(source, scratch, "--tile-size 16 --format " + format);
    for (int i = 0; i < heights.length; i++) {
      int[] rgb = pixel(built, i % 16, i / 16);
      double height =
          format.equals("terrarium")
              ? rgb[0] * 256 + rgb[1] + rgb[2] / 256.0 - 32768
              : -10000 + (rgb[0] * 65536 + rgb[1] * 256 + rgb[2]) * 0.1;
      assertThat(height).isCloseTo(heights[i], within(tolerance));
      assertThat(built.planes(FRONT)[0][i]).isCloseTo(height, within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"UINT8,1", "UINT8,3", "UINT8,4", "UINT16,1", "UINT16,3", "UINT16,4"})
  void pngHoldsWhatTiffDoes(DataType type, int bands) throws IOException {
    TestTiff source = new TestTiff(64, 32, type, bands, TestTiff.noise((int) type.max()));
    Path file = (bands > 1 ? source.colour() : source).write(scratch.resolve("image.tif"));
    Built png = Cli.build(file, scratch, "--tile-size 16 --format png");
    assertThat(pixel(png, 0, 0)).hasSize(bands);
    assertThat(png.difference(Cli.build(file, scratch, "--tile-size 16 --format tiff"))).isZero();
  }

  @Test
  void pngShowsMissingTexelsAsTransparent() throws IOException {
    Built built =
        Cli.build(
            TestTiff.globe(64, DataType.UINT8, (lon, lat) -> lat > 0 ? 77 : 9)
                .nodata("9")
                .write(scratch.resolve("a.tif")),
            scratch,
            "--tile-size 16");
    assertThat(built.manifest.get("format").asText()).isEqualTo("png");
    assertThat(pixel(built, 3, 3)).containsExactly(77, 255);
    assertThat(pixel(built, 3, 12)).containsExactly(9, 0);
  }

  @Test
  void jpegKeepsTheColoursInOrder() throws IOException {
    Path file =
        new TestTiff(64, 32, DataType.UINT8, 3, (x, y, band) -> 200 - 80 * band)
            .colour()
            .write(scratch.resolve("a.tif"));
    Built built = Cli.build(file, scratch, "--tile-size 16 --format jpeg");
    int rgb = ImageIO.read(built.path(FRONT).toFile()).getRGB(5, 5);
    for (int band = 0; band < 3; band++) {
      assertThat(rgb >> (16 - 8 * band) & 255).isCloseTo(200 - 80 * band, within(2));
      assertThat(built.planes(FRONT)[band][0]).isCloseTo(200 - 80 * band, within(2.0));
    }
  }

  @Test
  void storedValuesKeepTheirScaleUnlessTheyBecomeFloats() throws IOException {
    Path file =
        TestTiff.globe(64, DataType.INT16, (lon, lat) -> 21)
            .scaled(0.5, 100)
            .write(scratch.resolve("a.tif"));
    Built kept = Cli.build(file, scratch, "--tile-size 16");
    Built applied = Cli.build(file, scratch, "--tile-size 16 --data-type float32");
    assertThat(
            List.of(
                kept.manifest.get("scale").asDouble(), applied.manifest.get("scale").asDouble()))
        .containsExactly(0.5, 1.0);
    assertThat(kept.manifest.get("dataType").asText()).isEqualTo("int16");
    assertThat(
            List.of(
                kept.at(0, 0), applied.at(0, 0), kept.manifest.at("/levels/0/max/0").asDouble()))
        .containsOnly(110.5);
  }

  @ParameterizedTest
  @CsvSource({
    "INT16,-10911,--format terrain-rgb,-10911,terrarium",
    "INT32,40000,--format terrarium,40000,tiff",
    "INT16,-5,--format png,-5,tiff",
    "INT16,300,--format jpeg,300,tiff",
    "INT16,300,--data-type uint8 --resampling cubic,300,tiff",
    "FLOAT64,1e300,--data-type float32,1.0e300,tiff",
    "FLOAT32,0.5,--format png,float32,tiff",
    "FLOAT32,NaN,--format jpeg --data-type uint8 --fill 256,256,--fill",
    "UINT8,1,--format jpeg --bounds 0;0;9;9,missing,png"
  })
  void aValueThatDoesNotFitIsAnError(
      DataType type, double value, String options, String named, String advice) throws IOException {
    Path output = scratch.resolve("out");
    Cli.run(
            "build",
            constant(type, value),
            "--tile-size 16 --output",
            output,
            options.replace(';', ','))
        .assertRefused(named, advice);
    assertThat(output.resolve("pyramid.json")).doesNotExist();
  }

  @Test
  void bothDeflateImplementationsReadEachOther() {
    byte[] bytes = "the quick brown fox ".repeat(500).getBytes(StandardCharsets.US_ASCII);
    byte[] viaJdk = new byte[bytes.length];
    byte[] viaNative = new byte[bytes.length];
    Deflate.decompressWithJdk(Deflate.compress(bytes), viaJdk);
    Deflate.decompress(Deflate.compressWithJdk(bytes, 1), viaNative);
    assertThat(viaJdk).isEqualTo(bytes).isEqualTo(viaNative);
  }
}

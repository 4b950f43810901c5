package org.cubetiler.use.export.texture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.Raster;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The formats of cube maps, against the pyramid's own texels. */
class TextureFormatsTest {
  @TempDir static Path folder;
  private static Built heights;
  private static Built colour;

  @BeforeAll
  static void build() throws IOException {
    heights = Cli.build(Cli.SAMPLE, folder, "--tile-size 18 --max-level 2 --data-type float32");
    colour =
        Cli.build(
            Panorama.write(folder), folder, "--tile-size 18 --max-level 2 --method continuous");
  }

  @Test
  void r16IsWithinHalfAStepOfThePyramidAndSpansItsFinestLevel() throws IOException {
    Path output = folder.resolve("r16.ktx2");
    String printed =
        Cli.succeed("export", heights.folder, "--as ktx2 --format r16 --output", output).out();
    KtxFile file = new KtxFile(output);
    KtxFile floats = KtxFile.of(heights, "");
    double min = Double.parseDouble(file.keys.get("cubetiler.min"));
    double max = Double.parseDouble(file.keys.get("cubetiler.max"));
    assertThat(printed)
        .contains(
            "0 is " + file.keys.get("cubetiler.min"), "65535 is " + file.keys.get("cubetiler.max"));
    assertThat(List.of(file.vulkanFormat, file.side, file.mips())).containsExactly(70, 72, 7);
    assertThat(file.texels(0).stream().map(texel -> file.value(texel, 0))).contains(0.0, 65535.0);
    for (int mip = 0; mip < file.mips(); mip++) {
      for (KtxFile.Texel texel : file.texels(mip)) {
        double exact = mip <= 2 ? heights.value(2 - mip, texel.cell(), 0) : floats.value(texel, 0);
        assertThat(min + file.value(texel, 0) / 65535 * (max - min))
            .isCloseTo(exact, within(0.51 * (max - min) / 65535));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--format r16", "--normals", "--normals --mirror"})
  void facesArePngsOfTheLargestMip(String options) throws IOException {
    KtxFile file = KtxFile.of(heights, options);
    Path faces = Exported.of(heights, "faces " + options);
    for (Face face : Face.values()) {
      Path png = faces.resolve(face.label() + ".png");
      Raster pixels = ImageIO.read(png.toFile()).getRaster();
      assertThat(pixels.getNumBands()).isEqualTo(options.contains("r16") ? 1 : 3);
      for (KtxFile.Texel texel :
          file.texels(0).subList(72 * 72 * face.index(), 72 * 72 * (face.index() + 1))) {
        assertThat(file.values(texel))
            .startsWith(pixels.getPixel(texel.column(), texel.row(), (double[]) null));
      }
      if (options.contains("r16")) {
        assertThat(Files.readString(png, StandardCharsets.ISO_8859_1))
            .contains("cubetiler.max\0" + file.keys.get("cubetiler.max"));
      }
    }
  }

  @Test
  void r16SaysWhatItPutsInAGap() throws IOException {
    Built land = Cli.build(Cli.SAMPLE, folder, "--tile-size 16 --max-level 0 --valid-range 100,");
    Path output = folder.resolve("land.ktx2");
    assertThat(Cli.succeed("export", land.folder, "--as ktx2 --format r16 --output", output).err())
        .contains("cannot mark a gap", "get " + new KtxFile(output).keys.get("cubetiler.min"));
  }

  @Test
  void aHalfFloatIsTheNearestOrInATieTheEvenOne() {
    for (int bits = 0; bits < 0x7bff; bits++) {
      double low = KtxFile.ofHalf(bits);
      double high = KtxFile.ofHalf(bits + 1);
      int[] expected = {bits, bits, bits + bits % 2, bits + 1, bits + 1 + 0x8000};
      assertThat(
              DoubleStream.of(
                      low,
                      low + 0.49 * (high - low),
                      (low + high) / 2,
                      low + 0.51 * (high - low),
                      -high)
                  .mapToInt(value -> Packing.toHalf(value) & 0xffff)
                  .toArray())
          .isEqualTo(expected);
    }
    assertThat(KtxFile.ofHalf(Packing.toHalf(Double.NaN))).isNaN();
  }

  @Test
  void f16HoldsValuesAsTheyAreAndColourAsLinearLight() throws IOException {
    KtxFile values = KtxFile.of(heights, "--format f16");
    KtxFile light = KtxFile.of(colour, "--format f16");
    assertThat(List.of(values.vulkanFormat, light.vulkanFormat)).containsExactly(76, 97);
    for (KtxFile.Texel texel : values.texels(0)) {
      double exact = heights.value(2, texel.cell(), 0);
      assertThat(values.value(texel, 0)).isCloseTo(exact, within(Math.abs(exact) / 2048));
      double code = colour.value(2, texel.cell(), 1) / 255;
      assertThat(light.value(texel, 1))
          .isCloseTo(
              code <= 0.04045 ? code / 12.92 : Math.pow((code + 0.055) / 1.055, 2.4), within(5e-4));
      assertThat(light.value(texel, 3)).isOne();
    }
  }

  @Test
  void f16ClampsWhatIsTooLargeAndWarns() throws IOException {
    Built large =
        Cli.build(
            TestTiff.globe(64, DataType.FLOAT32, (lon, lat) -> lat * 1e4),
            folder,
            "--tile-size 16");
    Path output = folder.resolve("large.ktx2");
    assertThat(Cli.succeed("export", large.folder, "--as ktx2 --format f16 --output", output).err())
        .contains("65504", "clamped");
    KtxFile file = new KtxFile(output);
    assertThat(file.texels(0).stream().map(texel -> file.value(texel, 0)))
        .contains(65504.0, -65504.0)
        .allMatch(Double::isFinite);
  }

  @Test
  void uastcIsNearTheUncompressedMapOnEveryMipAndAFractionOfItsSize() throws IOException {
    Path output = Exported.of(colour, "ktx2 --format uastc");
    KtxFile file = new KtxFile(output);
    KtxFile exact = KtxFile.of(colour, "");
    assertThat(List.of(file.vulkanFormat, file.side, file.mips(), file.srgb))
        .containsExactly(0, 72, 7, true);
    assertThat(file.decibelsAgainst(exact, 0)).isGreaterThan(40);
    // The smaller a mip is, the more colours a block has.
    IntStream.range(1, 7)
        .forEach(mip -> assertThat(file.decibelsAgainst(exact, mip)).isGreaterThan(20));
    assertThat(Files.size(output)).isLessThan(8 * 72 * 72 + 2000);
    assertThat(output.getParent().toFile().list())
        .containsExactlyInAnyOrder("out", "out.cubetiler");
    KtxFile normals = KtxFile.of(heights, "--format uastc --normals");
    assertThat(normals.srgb).isFalse();
    assertThat(normals.decibelsAgainst(KtxFile.of(heights, "--normals"), 0)).isGreaterThan(35);
  }

  @Test
  void uastcKeepsAGapClear() throws IOException {
    Built north =
        Cli.build(
            new TestTiff(64, 16, DataType.UINT8, 3, (x, y, band) -> 200)
                .colour()
                .at(-180, 90, 5.625, 5.625),
            folder,
            "--tile-size 16");
    KtxFile file = KtxFile.of(north, "--format uastc");
    file.texels(0)
        .forEach(
            texel ->
                assertThat(file.value(texel, 3)).isEqualTo(texel.direction()[1] > 0 ? 255 : 0));
  }

  @Test
  void aMirroredMapHasAtEachDirectionWhatTheMapHasAtItsOppositeX() throws IOException {
    KtxFile file = KtxFile.of(colour, "--mirror");
    Path faces = Exported.of(colour, "faces --mirror");
    List<Raster> pngs = new ArrayList<>();
    for (Face face : Face.values()) {
      pngs.add(ImageIO.read(faces.resolve(face.label() + ".png").toFile()).getRaster());
    }
    for (KtxFile.Texel texel : file.texels(0)) {
      LonLat place = colour.centre(2, texel.cell());
      Panorama.assertColour(
          new LonLat(-place.lon(), place.lat()), band -> file.value(texel, band), 2);
      assertThat(file.values(texel))
          .startsWith(
              pngs.get(texel.face()).getPixel(texel.column(), texel.row(), (double[]) null));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--format uastc --normals",
        "--filter specular --width 64",
        "--filter irradiance",
        "--format r16"
      })
  void theBytesDependOnNeitherTheEngineNorTheCores(String options) throws IOException {
    Path onThreads = Exported.of(heights, "ktx2 " + options);
    assertThat(
            Exported.of(
                heights, "ktx2 --master local[" + (options.length() % 2 * 2 + 1) + "] " + options))
        .hasSameBinaryContentAs(onThreads);
  }

  @Test
  void anotherOptionIsAnotherExport() throws IOException {
    Path output = Exported.of(heights, "ktx2 --format f16");
    for (String more : List.of("--normals", "--mirror", "--filter irradiance")) {
      Cli.run("export", heights.folder, "--as ktx2 --format f16 --output", output, more)
          .assertRefused("other options");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "colour | ktx2 --normals | needs one band of heights, not 3 bands",
        "classes | faces --normals | needs one band of heights, not classes",
        "bodiless | ktx2 --normals | needs the body's size",
        "classes | ktx2 --filter specular | --filter needs light, not classes",
        "pairs | ktx2 --filter irradiance | needs grey or colour",
        "colour | ktx2 --format r16 | r16 holds one band",
        "colour | faces --format r16 | r16 holds one band",
        "heights | ktx2 --format uastc | uastc holds 8-bit colour or normals",
        "classes | ktx2 --format f16 | would change the codes",
        "heights | ktx2 --format r16 --normals | normals have three",
        "heights | faces --format f16 | only r16",
        "heights | ktx2 --format png | choose from r16, f16, uastc",
        "heights | xyz --format r16 | takes no --format r16",
        "heights | cross --normals | takes no --normals",
        "heights | equirect --mirror | takes no --mirror",
        "colour | faces --filter specular | takes no --filter",
        "colour | ktx2 --filter blur | choose from irradiance, specular",
        "colour | ktx2 --filter specular --format uastc | writes f16",
        "colour | ktx2 --filter specular --width 100 | power of two",
        "heights | ktx2 --filter specular --normals | not both",
        "heights | ktx2 --width 64 | takes no --width",
      })
  void refusesBeforeAnythingIsWritten(
      String source, String options, String message, @TempDir Path outputs) throws IOException {
    TestTiff plain =
        new TestTiff(64, 32, DataType.INT16, source.equals("pairs") ? 2 : 1, TestTiff.noise(3))
            .without(Tags.GEO_KEYS);
    Built built =
        source.equals("heights")
            ? heights
            : source.equals("colour")
                ? colour
                : Cli.build(
                    plain,
                    folder,
                    "--tile-size 16" + (source.equals("classes") ? " --resampling mode" : ""));
    Cli.run("export", built.folder, "--output", outputs.resolve("out"), "--as", options)
        .assertRefused(message);
    assertThat(outputs).isEmptyDirectory();
  }

  @Test
  void aJobRefusesItsCubeMapsBeforeItBuildsAndOtherwiseWritesThem(@TempDir Path outputs)
      throws IOException {
    Path job =
        Files.writeString(
            folder.resolve("job.yaml"),
            "tile-size: 16\nmax-level: 0\noutput: "
                + outputs.resolve("pyramid")
                + "\nexports:\n  - {as: ktx2, normals: true, format: f16, output: "
                + outputs.resolve("normals.ktx2")
                + "}");
    Cli.run("build", Panorama.write(folder), "--job", job)
        .assertRefused("export 1", "needs one band of heights");
    assertThat(outputs).isEmptyDirectory();
    Cli.succeed("build", Cli.SAMPLE, "--job", job);
    assertThat(new KtxFile(outputs.resolve("normals.ktx2")).vulkanFormat).isEqualTo(97);
  }
}

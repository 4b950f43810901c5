package org.cubetiler.use.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.codec.tiff.TiffDirectory;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.query.Sampler;
import org.cubetiler.pyramid.query.TexelSample;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
  @TempDir Path scratch;

  private Path export(Built built, String form, String name, String options) {
    Cli.succeed("export", built.folder, "--as", form, "--output", scratch.resolve(name), options);
    return scratch.resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"qsc", "nowell", "algebraic"})
  void theEarthComesBackFromFourTimesItsResolution(String method) throws IOException {
    Built built =
        Cli.build(
            Cli.SAMPLE,
            scratch,
            "--data-type float32 --resampling cubic --max-level 2 --solid-angles tiles --method "
                + method);
    Source back = Sources.open(export(built, "equirect", "back.tif", "--width 2048"));
    Source original = Sources.open(Cli.SAMPLE);
    assertThat(Sources.grid(back)).isEqualTo(Sources.grid(original));
    assertThat(back.body()).isEqualTo(original.body());
    double[] expected = Sources.pixels(original)[0];
    double[] found = Sources.pixels(back)[0];
    double rmse =
        Math.sqrt(
            IntStream.range(0, found.length)
                .mapToDouble(i -> Math.pow(found[i] - expected[i], 2))
                .average()
                .orElseThrow());
    System.out.println("RMSE of " + method + ": " + rmse);
    assertThat(rmse).isLessThan(10);
  }

  @Test
  void equirectKeepsGapsScaleAndBodyAtAnyWidthAndOnSpark() throws IOException {
    Path source =
        new TestTiff(90, 60, DataType.INT16, 1, (x, y, band) -> 10 * x)
            .at(150, 40, 1, 1)
            .scaled(0.5, 100)
            .write(scratch.resolve("a.tif"));
    Built built =
        Cli.build(source, scratch, "--tile-size 18 --border 1 --body moon --layout packed");
    Path local = export(built, "equirect", "local.tif", "--width 1081");
    assertThat(export(built, "equirect", "spark.tif", "--width 1081 --master local[2]"))
        .hasSameBinaryContentAs(local);

    Source back = Sources.open(local);
    assertThat(back.body().name()).isEqualTo("moon");
    double[] pixels = Sources.pixels(back)[0];
    DoubleBinaryOperator at =
        (lon, lat) ->
            back.bands()
                .physical(
                    0,
                    pixels[
                        ((int) Sources.grid(back).y(lat)) * 1081
                            + (int) Sources.grid(back).x(lon)]);
    assertThat(at.applyAsDouble(-170, 10)).isCloseTo(100 + 5 * 39.5, within(1.5));
    assertThat(at.applyAsDouble(0, 10)).isNaN();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--format png --border 2", "--format tiff --layout packed"})
  void theCrossAndTheFacesHoldALevelsTexels(String options) throws IOException {
    Built built = Cli.build(Panorama.write(scratch), scratch, "--tile-size 22 " + options);
    Pyramid pyramid = Pyramid.open(Sources.LOCAL, built.folder.toString());
    BufferedImage cross = ImageIO.read(export(built, "cross", "cross.png", "--level 2").toFile());
    Path faces = export(built, "faces", "faces", "--level 2");
    assertThat(List.of(cross.getWidth(), cross.getHeight(), cross.getRGB(0, 0) >>> 24))
        .containsExactly(4 * 88, 3 * 88, 0);
    for (LonLat place : Panorama.PLACES) {
      TexelSample sample = new TileReader(pyramid).sample(place, 2);
      int x = (int) sample.texel().column();
      int y = (int) sample.texel().row();
      String face = sample.texel().face().label();
      int slot = ".. py .. .. nx pz px nz .. ny".indexOf(face) / 3;
      BufferedImage image =
          ImageIO.read(
              faces.resolve(face + "." + built.settings.encoding().format().extension()).toFile());
      for (int band = 0; band < 3; band++) {
        assertThat(
                List.of(
                    image.getRaster().getSampleDouble(x, y, band),
                    cross.getRaster().getSampleDouble(slot % 4 * 88 + x, slot / 4 * 88 + y, band)))
            .containsOnly(sample.values().get(band));
      }
    }
  }

  @Test
  void whatCannotBeMadeIsRefusedWithTheWayToIt() throws IOException {
    Path heights = Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 0").folder;
    Path terrain =
        Cli.build(
                Cli.SAMPLE,
                scratch,
                "--tile-size 16 --max-level 12 --bounds 0,0,0.01,0.01 --method standard --format"
                    + " terrarium")
            .folder;
    Path image = Cli.build(Panorama.write(scratch), scratch, "--tile-size 16 --max-level 0").folder;
    Path output = scratch.resolve("refused.png");
    Map<String, String> cases =
        Map.of(
            heights + " --as vrt", "--method qsc",
            terrain + " --as vrt", "--format tiff",
            image + " --as pannellum", "--method standard",
            terrain + " --as pannellum", "needs colour",
            image + " --as 3d-tiles", "--imagery",
            terrain + " --as ktx2", "use --level 10",
            heights + " --as cross", "ends in .tif",
            heights + " --as faces --level 1", "--level must be from 0 to 0",
            heights + " --as faces --width 8", "takes no --width",
            heights + " --as equirect", "should end in .tif");
    cases.forEach(
        (command, hint) -> Cli.run("export", command, "--output", output).assertRefused(hint));
    Cli.run("export", heights, "--as equirect --width 1 --output", scratch.resolve("narrow.tif"))
        .assertRefused("--width from 2");
    assertThat(output).doesNotExist();

    Path mine = Files.writeString(scratch.resolve("mine.tif"), "mine");
    Cli.run("export", heights, "--as cross --output", mine)
        .assertRefused("mine.tif", "--overwrite");
    Cli.run("export", heights, "--as faces --output", scratch).assertRefused("--overwrite");
    Cli.run("export", heights, "--as faces --overwrite --output", heights.resolve("tiles"))
        .assertRefused("outside the pyramid");
    assertThat(mine).hasContent("mine");
    Cli.succeed("export", heights, "--as cross --overwrite --output", mine);
    assertThat(TiffDirectory.first(ByteSource.of(Files.readAllBytes(mine))).integer(Tags.WIDTH, 0))
        .isEqualTo(64);
  }

  /** The first image is over eight rows of squares high. */
  @ParameterizedTest
  @CsvSource({"qsc,8300,auto", "algebraic,700,auto", "continuous,1300,auto", "s2,900,mode"})
  void equirectsPatchesGiveWhatEachPixelAloneWould(String method, int width, String resampling)
      throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(100);
    TestTiff source =
        new TestTiff(
                1024,
                512,
                DataType.FLOAT32,
                1,
                (x, y, band) -> (x / 50 + y / 40) % 7 == 0 ? Double.NaN : noise.at(x, y, band))
            .at(-180, 90, 360.0 / 1024, 360.0 / 1024)
            .nodata("nan");
    Built built =
        Cli.build(
            source,
            scratch,
            "--tile-size 64 --solid-angles tiles --resampling "
                + resampling
                + " --method "
                + method);
    Source back = Sources.open(export(built, "equirect", "back.tif", "--level 2 --width " + width));
    double[] found = Sources.pixels(back)[0];
    Sampler sampler =
        new Sampler(
            new TileReader(Pyramid.open(Sources.LOCAL, built.folder.toString())), 2, width / 4.0);

    double[] value = new double[1];
    int apart = 0;
    int step = found.length / 200_000 | 1;
    for (int i = 0; i < found.length; i += step) {
      int row = i / width;
      sampler.at(Sources.grid(back).placeAt(i % width + 0.5, row + 0.5), value);
      // A thousandth of a texel changes the noise by 0.1, or takes a pixel on a boundary to the
      // next texel.
      apart +=
          Double.isNaN(value[0]) == Double.isNaN(found[i]) && !(Math.abs(value[0] - found[i]) > 0.1)
              ? 0
              : 1;
    }
    assertThat(apart).isLessThan(found.length / step / 1000);
  }
}

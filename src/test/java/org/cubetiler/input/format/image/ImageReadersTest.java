package org.cubetiler.input.format.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.input.layer.Source;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageReadersTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "png,5,256",
    "png,6,256",
    "png,10,256",
    "png,11,65536",
    "png,12,2",
    "png,13,256",
    "jpeg,5,256",
    "jpeg,10,256"
  })
  void readsWhatTheJdkReadsWhateverTheFileIsCalled(String format, int imageType, int range)
      throws IOException {
    for (boolean progressive : new boolean[] {false, true}) {
      byte[] bytes =
          SmallRasters.encode(
              SmallRasters.image(70, 35, imageType, TestTiff.noise(range)), format, progressive);
      BufferedImage decoded = ImageIO.read(new ByteArrayInputStream(bytes));
      Source source = Sources.open(Files.write(scratch.resolve("image.tif"), bytes));
      assertThat(Sources.grid(source).coversSphere()).isTrue();
      Sources.assertPixels(source, (x, y, band) -> decoded.getRaster().getSample(x, y, band));
      Path cut = Files.write(scratch.resolve("cut"), Arrays.copyOf(bytes, bytes.length - 40));
      assertThatThrownBy(() -> Sources.pixels(Sources.open(cut)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("cut", "truncated");
    }
  }

  @Test
  void readsRadiance() throws IOException {
    Source source = Sources.open(Files.write(scratch.resolve("sky.hdr"), SmallRasters.radiance()));
    Sources.assertPixels(
        source, (x, y, band) -> 16 * (band == 0 ? x + 10 * y : band == 1 ? 200 : 9));
  }

  @Test
  void onlyATwoToOneImageIsTakenAsTheSphere() throws IOException {
    Path panorama =
        Files.write(
            scratch.resolve("a.png"),
            SmallRasters.encode(new BufferedImage(64, 32, 5), "png", false));
    assertThat(Cli.succeed("build --dry-run -o", scratch.resolve("out"), panorama).err())
        .contains("a.png", "whole sphere");
    Path square =
        Files.write(
            scratch.resolve("b.png"),
            SmallRasters.encode(new BufferedImage(32, 32, 5), "png", false));
    Cli.run("info", square).assertRefused("b.png", "world file", "--bounds");
    assertThat(Cli.succeed("info --json --bounds 170,0,-170,20", square).json().get("bounds"))
        .hasToString("[170,0,190,20]");
  }
}

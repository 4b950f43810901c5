package org.cubetiler.use.export.texture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cube maps of published rasters, which are in the folder that {@code -Dsamples=} names. */
@Tag("interop")
class PublishedTexturesTest {
  static final Path SAMPLES =
      Path.of(System.getProperty("samples", "../shared/samples/public")).toAbsolutePath();

  @TempDir Path folder;

  private static Path sample(String name) {
    Path file = SAMPLES.resolve(name);
    Assumptions.assumeTrue(Files.exists(file), "the published rasters are not here");
    return file;
  }

  @Test
  void uastcOfTheWorldIsAbove40Decibels() throws IOException {
    Built built = Cli.build(sample("world.rgb.tif"), folder, "");
    double decibels = KtxFile.of(built, "--format uastc").decibelsAgainst(KtxFile.of(built, ""), 0);
    System.out.printf(Locale.ROOT, "UASTC: %.1f dB%n", decibels);
    assertThat(decibels).isGreaterThan(40);
  }

  @Test
  void theFiltersOfVeniceAreNearASumOverAllTexels() throws IOException {
    SkySums.assertFiltersOf(Cli.build(sample("venice_sunset_1k.hdr"), folder, ""), 300);
  }
}

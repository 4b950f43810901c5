package org.cubetiler.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.tiling.option.Converters;
import org.cubetiler.tiling.option.InputOptions;

/** Small files that are made to look like published ones, and what tests ask of them. */
public final class Faults {
  public static final Path FILES = Path.of("src/test/resources/faults").toAbsolutePath();

  private Faults() {}

  /** A raster of 8 × 8 equal floats of 0.1°, with its middle at 10° E, 50° N. */
  public static TestTiff flat(double value) {
    return new TestTiff(8, 8, DataType.FLOAT32, 1, (x, y, band) -> value).at(9.6, 50.4, 0.1, 0.1);
  }

  /** A pyramid that is as deep as its inputs only where they lie. */
  public static Built build(Object input, Path scratch, String options) throws IOException {
    return Cli.build(
        input, scratch, "--tile-size 32 --depth adaptive --solid-angles tiles " + options);
  }

  /** Builds an input, and returns the value at the middle of its extent. */
  public static double middleValue(Path input, Path scratch, String options) throws IOException {
    Built built = build(input, scratch, options);
    JsonNode bounds = built.manifest.at("/layers/0/bounds");
    return built.sample(middle(bounds, 0), middle(bounds, 1)).get(0);
  }

  private static double middle(JsonNode bounds, int axis) {
    return (bounds.get(axis).asDouble() + bounds.get(axis + 2).asDouble()) / 2;
  }

  /** Holds the middle of a raster to some metres from a place. */
  public static void assertCentred(Path input, String crs, double lon, double lat, double metres)
      throws IOException {
    InputOptions options = new InputOptions();
    Converters.parser(options)
        .parseArgs(crs.isEmpty() ? new String[0] : new String[] {"--crs", crs});
    PixelGrid grid = Sources.open(options.toReadOptions(), input).files().get(0).grid();
    LonLat middle = grid.placeAt(grid.width() / 2.0, grid.height() / 2.0);
    assertThat(Math.toRadians(middle.degreesTo(new LonLat(lon, lat))) * 6371e3)
        .as(input + " at " + middle)
        .isLessThan(metres);
  }

  /** The glob that a refusal of several products offers. */
  public static Path offeredGlob(Path input, String... words) {
    Cli refused = Cli.run("info", input);
    refused.assertRefused(words);
    return Path.of(refused.err().replaceFirst("(?s).*'(.*)'.*", "$1"));
  }
}

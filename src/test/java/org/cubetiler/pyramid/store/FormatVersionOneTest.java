package org.cubetiler.pyramid.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that version 1 wrote. Every release must read them: never rewrite them. */
class FormatVersionOneTest {
  private static final Path FIXTURES = Path.of("src/test/resources/format-1").toAbsolutePath();

  @ParameterizedTest
  @ValueSource(strings = {"pyramid", "packed"})
  void aPyramidOpensWhole(String name) throws IOException {
    assertThat(Cli.succeed("verify", FIXTURES.resolve(name)).out()).contains("is sound");
    Pyramid pyramid = Pyramid.open(Sources.LOCAL, FIXTURES.resolve(name).toString());
    assertThat(pyramid.manifest().tiles()).isEqualTo(6);
    for (Face face : Face.values()) {
      IndexRow row =
          (IndexRow) new TileIndex(pyramid).find(new TileAddress(face, 0, 0, 0)).orElseThrow();
      assertThat(pyramid.read(row)[0])
          .hasSize(18 * 18)
          .contains(row.statistics().bands().get(0).min());
    }
    assertThat(new TileReader(pyramid).sample(new LonLat(88, 32), 0).values().get(0))
        .isBetween(3500.0, 5200.0);
  }

  @Test
  void anIngestedSourceOpensWhole() throws IOException {
    Source source = Sources.open(FIXTURES.resolve("ingested"));
    assertThat(Sources.grid(source)).isEqualTo(new Grid(4, 3, 0, 90, 90, 60));
    assertThat(source.bands().physical(0, 8)).isEqualTo(104);
    Sources.assertPixels(source, (x, y, band) -> 4 * y + x < 10 ? 4 * y + x : Double.NaN);
  }

  @Test
  void aPyramidWithoutRecordsIsUpdatedInPlace(@TempDir Path scratch) throws IOException {
    for (String path : Built.contents(FIXTURES.resolve("pyramid")).keySet()) {
      Files.createDirectories(scratch.resolve(path).getParent());
      Files.copy(FIXTURES.resolve("pyramid").resolve(path), scratch.resolve(path));
    }
    assertThat(
            Cli.succeed(
                    "build",
                    Cli.SAMPLE,
                    "--tile-size 16 --max-level 0 --border 1 --output",
                    scratch)
                .out())
        .contains("Wrote 0, kept 6");
    Cli.succeed("verify", scratch);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "info",
        "verify",
        "sample --lon 0 --lat 0",
        "build jobs/data/earth-relief.tif --output"
      })
  void aLaterVersionIsRefusedByName(String command, @TempDir Path scratch) throws IOException {
    Files.writeString(scratch.resolve("pyramid.json"), "{\"formatVersion\": 4}");
    Cli.run(command, scratch).assertRefused("pyramid.json", "formatVersion 4", "upgrade");
  }
}

package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("interop")
class DeterminismTest {
  @TempDir Path scratch;

  /** Blocks of one tile under level 5 take three rounds of shuffles. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--method qsc --border 2 --max-level 5 --bounds=-40,-20,75,90",
        "--resampling average --method nowell --max-level 3",
        "--resampling mode --border 1 --max-level 3"
      })
  void everyFileIsTheSameForAnyCoresAndBlocks(String options) throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(9);
    Path source =
        new TestTiff(
                600,
                300,
                DataType.FLOAT64,
                1,
                (x, y, band) -> (x / 50 + y / 40) % 3 == 0 ? 0 : noise.at(x, y, 0))
            .nodata("0")
            .tiles(64)
            .write(scratch.resolve("a.tif"));
    Map<String, String> expected =
        Built.contents(
            Cli.build(source, scratch, "--tile-size 16 --master local[1] " + options).folder);
    assertThat(expected).hasSizeGreaterThan(400);
    assertThat(
            Built.contents(
                Cli.build(
                        source,
                        scratch,
                        "--tile-size 16 --conf spark.cubetiler.blockDepth=1 " + options)
                    .folder))
        .as("on threads, without Spark")
        .isEqualTo(expected);

    for (String blocks :
        List.of(
            "cubetiler.blockDepth=0",
            "cubetiler.blockDepth=2",
            "cubetiler.blockDepth=5",
            "default.parallelism=6")) {
      Built other =
          Cli.build(
              source,
              scratch,
              "--tile-size 16 --master local[2] --conf spark." + blocks + " " + options);
      assertThat(Built.contents(other.folder)).isEqualTo(expected);
    }
  }
}

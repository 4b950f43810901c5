package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionTest {
  private static final String OPTIONS = "--tile-size 128 --max-level 1 --solid-angles tiles";

  /** Rough enough to show a misplaced row, and quick to make. */
  static final TestTiff.Pixels PIXELS = (x, y, band) -> (x / 7 * 13 + y / 5 * 31) % 251;

  @TempDir Path scratch;

  private static TestTiff large() {
    return new TestTiff(6000, 3000, DataType.UINT16, 1, PIXELS);
  }

  @Test
  void aSourceThatCannotBeReadByTileIsCutUpOnceAndCleanedAway() throws IOException {
    Built tiled =
        Cli.build(large().tiles(256).write(scratch.resolve("tiled.tif")), scratch, OPTIONS);
    byte[] png =
        SmallRasters.encode(
            SmallRasters.image(6000, 3000, BufferedImage.TYPE_USHORT_GRAY, PIXELS), "png", false);
    for (Path file :
        List.of(
            large().strips(7).compressed(8, 2).write(scratch.resolve("strips.tif")),
            large().strips(3000).compressed(8, 2).write(scratch.resolve("one-strip.tif")),
            Files.write(scratch.resolve("image.png"), png))) {
      Path output = Files.createTempDirectory(scratch, "out");
      assertThat(Cli.succeed("build", file, "--body earth --output", output, OPTIONS).err())
          .contains("ingest  done");
      assertThat(Built.contents(output)).isEqualTo(Built.contents(tiled.folder));
      assertThat(output.resolve("_state/copies")).doesNotExist();
    }
  }

  @Test
  @Tag("interop")
  void anUpdateCutsUpOnlyTheRowsThatItReads() throws IOException {
    Path globe =
        new TestTiff(4200, 16_384, DataType.UINT8, 1, PIXELS)
            .strips(64)
            .compressed(8, 2)
            .write(scratch.resolve("strips.tif"));
    Path site = scratch.resolve("site.tif");
    Path output = scratch.resolve("out");
    Path report = scratch.resolve("report.json");
    String options = "--layer " + site + " --tile-size 32 --max-level 4 --solid-angles tiles";
    long[] read = new long[2];
    for (int version = 0; version < 2; version++) {
      Sites.survey(new LonLat(10, 20), 8 + version, 0.1).write(site);
      Cli.succeed(
          "build",
          globe,
          options,
          "--conf spark.cubetiler.blockDepth=1 --report",
          report,
          "--output",
          output);
      read[version] = new ObjectMapper().readTree(report.toFile()).at("/bytes/read").asLong();
    }
    assertThat(read[1]).isLessThan(read[0] / 2);
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(globe, scratch, options).folder));
  }

  @Test
  void ingestKeepsAnInputThatGivesTheSamePyramid() throws IOException {
    Path base =
        new TestTiff(1201, 601, DataType.INT16, 1, PIXELS)
            .at(-180.15, 90.15, 0.3, 0.3)
            .nodata("13")
            .scaled(0.1, 5)
            .write(scratch.resolve("a.tif"));
    Path inset =
        new TestTiff(90, 70, DataType.INT16, 1, PIXELS)
            .scaled(0.1, 5)
            .without(33550, 33922)
            .doubles(34264, 0.2, 0, 0, 170, 0, 0.2, 0, 5, 0, 0, 0, 0, 0, 0, 0, 1)
            .write(scratch.resolve("b.tif"));
    Map<String, String> expected =
        Built.contents(Cli.build(base + " " + inset, scratch, OPTIONS).folder);
    Path ingested = scratch.resolve("ingested");
    Cli.succeed("ingest", inset, "--output", ingested);
    Cli.run("ingest", base, inset, "--output", ingested)
        .assertRefused("source.json", "--overwrite");
    Cli.succeed("ingest --overwrite", base, inset, "--output", ingested);
    assertThat(Built.contents(ingested)).hasSize(1 + 3 + 2);
    Files.delete(base);
    Files.delete(inset);
    assertThat(Built.contents(Cli.build(ingested, scratch, OPTIONS).folder)).isEqualTo(expected);
  }

  /** The first run fails, as a folder is in the way of one of its tiles. */
  @ParameterizedTest
  @ValueSource(strings = {"whole", "damaged", "of another file"})
  void aFailedRunLeavesItsCopiesToTheNext(String copies) throws IOException {
    Path source = large().strips(7).compressed(8, 2).write(scratch.resolve("strips.tif"));
    Path output = scratch.resolve("out");
    String build = "build " + source + " " + OPTIONS + " --output " + output;
    Path obstacle = Files.createDirectories(output.resolve("tiles/nz/1/1/1.tif"));
    assertThat(Cli.run(build).code()).isEqualTo(1);
    Files.delete(obstacle);
    Path folder = output.resolve("_state/copies");
    assertThat(folder).isDirectoryRecursivelyContaining("glob:**part-000003.tif");
    if (copies.equals("damaged")) {
      for (String path : Built.contents(folder).keySet()) {
        Bytes.flip(folder.resolve(path), Files.size(folder.resolve(path)) / 2);
      }
    } else if (copies.equals("of another file")) {
      new TestTiff(6000, 3000, DataType.UINT16, 1, (x, y, band) -> y)
          .strips(7)
          .compressed(8, 2)
          .write(source);
    } else {
      // Only the copy can now give these pixels.
      FileTime time = Files.getLastModifiedTime(source);
      Bytes.flip(source, Files.size(source) / 2);
      Files.setLastModifiedTime(source, time);
    }
    Cli.succeed(build);
    if (copies.equals("whole")) {
      large().strips(7).compressed(8, 2).write(source);
    }
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(source, scratch, OPTIONS).folder));
    assertThat(folder).doesNotExist();
  }
}

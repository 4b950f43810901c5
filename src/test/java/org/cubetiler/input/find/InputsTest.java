package org.cubetiler.input.find;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputsTest {
  private static final String SMALL = "--tile-size 16 --method qsc";

  @TempDir Path data;
  Path raster;

  @BeforeEach
  void writeRaster() throws IOException {
    raster =
        TestTiff.globe(64, DataType.INT16, (lon, lat) -> 20 * lat).write(data.resolve("a.tif"));
  }

  @ParameterizedTest
  @CsvSource({"'',files", "'',packed", "/**,files", "/**.tif,files"})
  void aSearchPassesOverOurOwnOutputs(String glob, String layout) throws IOException {
    String build =
        "build "
            + data
            + glob
            + " "
            + SMALL
            + " --layout "
            + layout
            + " --output "
            + data.resolve("out");
    Cli.succeed(build);
    Cli.succeed("ingest", raster, "--output", data.resolve("ingested"));
    for (String form : List.of("xyz", "quantized-mesh", "3d-tiles")) {
      Cli.succeed(
          "export", data.resolve("out"), "--as", form, "--output", data.resolve("www/" + form));
    }
    Cli rerun = Cli.succeed(build);
    assertThat(rerun.out()).contains("up to date");
    assertThat(rerun.err()).contains(data.resolve("ingested") + " is an output of cubetiler");
  }

  @Test
  void soItDoesWithABuildThatHasNotFinished() throws IOException {
    String build = "build " + data + " " + SMALL + " --output " + data.resolve("out");
    Cli.succeed(build);
    Files.delete(data.resolve("out/pyramid.json"));
    assertThat(Cli.succeed(build).out()).contains("Built 6 tiles");
  }

  @Test
  void aRasterThatOnlyHasATilesNameIsFound() throws IOException {
    Files.copy(raster, Files.createDirectories(data.resolve("mine/tiles/px/0/0")).resolve("0.tif"));
    assertThat(Sources.open(data).files()).hasSize(2);
  }

  /** A link to itself fails as a file without permission does, and does so for root too. */
  @ParameterizedTest
  @CsvSource({"a.tif.aux.xml,a.tif.aux.xml", "a.tif.aux.xml,lost.xml", "a.clr,a.clr"})
  void aSideFileThatCannotBeReadIsNoAbsentOne(String name, String target) throws IOException {
    Files.createSymbolicLink(data.resolve(name), Path.of(target));
    Cli.run("info", raster).assertRefused(name, "cannot be followed");
  }

  @Test
  void aNameThatNoFileCanHaveIsAbsent() throws IOException {
    Path longest = Files.move(raster, data.resolve("a".repeat(251) + ".tif"));
    assertThat(Sources.open(longest).files()).hasSize(1);
    Cli.run("info", longest.resolve("inside.tif")).assertRefused("no such file");
  }
}

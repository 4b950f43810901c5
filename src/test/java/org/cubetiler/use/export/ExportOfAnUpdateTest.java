package org.cubetiler.use.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.ModelStore;
import org.cubetiler.testing.Planet;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An update replaces the tiles of the files layout in place, which no export may mix. */
class ExportOfAnUpdateTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"xyz", "equirect", "vrt", "3d-tiles"})
  void aPyramidWhoseUpdateFailedIsRefusedUntilItIsFinished(String form) throws IOException {
    Planet planet = new Planet(scratch, 8, DataType.INT16, null);
    Path pyramid = scratch.resolve("pyramid");
    String build = "build " + planet.folder + " --tile-size 16 --method qsc --output " + pyramid;
    Cli.succeed(build);
    planet.write(12, 9);
    // The update replaces its tiles, and then cannot write its index.
    Path obstacle = pyramid.resolve("index/part-00000.parquet");
    Files.move(obstacle, scratch.resolve("aside"));
    Files.createDirectory(obstacle);
    assertThat(Cli.run(build).code()).isNotZero();
    Files.delete(obstacle);
    Files.move(scratch.resolve("aside"), obstacle);

    String export = "export " + pyramid + " --as " + form + " --output " + scratch.resolve("out");
    Cli.run(export).assertRefused(pyramid.toString(), "update", "run its build");
    assertThat(scratch.resolve("out")).doesNotExist();
    Cli.succeed(build);
    Cli.succeed(export);
  }

  /** The update comes and goes after the export has read its first tile. */
  @ParameterizedTest
  @CsvSource({
    "xyz,out,out/tiles.json",
    "xyz,a.pmtiles,a.pmtiles",
    "equirect,a.tif,a.tif",
    "ktx2,a.ktx2,a.ktx2",
    "cross,a.tif,a.tif"
  })
  void anUpdateDuringAnExportFailsIt(String form, String output, String lastFile)
      throws IOException {
    Planet planet = new Planet(scratch, 8, DataType.INT16, null);
    Path pyramid = scratch.resolve("pyramid");
    String build = "build " + planet.folder + " --tile-size 16 --output " + pyramid;
    Cli.succeed(build);
    planet.write(12, 9);
    FutureTask<Cli> update = new FutureTask<>(() -> Cli.succeed(build));
    ModelStore.beforeOpen =
        path -> {
          if (path.endsWith(".tif")) {
            update.run();
          }
        };
    try {
      Cli export =
          Cli.run(
              "export gs://store" + pyramid,
              "--conf fs.gs.impl=" + ModelStore.class.getName(),
              "--as",
              form,
              "--output",
              scratch.resolve(output));
      assertThat(update).isDone();
      assertThat(export.code()).isEqualTo(1);
      assertThat(export.err()).contains(pyramid + " was updated while it was exported");
      assertThat(scratch.resolve(lastFile)).doesNotExist();
    } finally {
      ModelStore.beforeOpen = path -> {};
    }
  }
}

package org.cubetiler.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No command removes or replaces a file that it cannot show to be its own. */
class OtherPeoplesFilesTest {
  private static final String SMALL = "--tile-size 16 --max-level 0 --method standard";

  @TempDir Path scratch;

  private Path mine(String path) throws IOException {
    Path file = scratch.resolve(path);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, "{\"owner\": \"me\"}");
  }

  private static void assertUntouched(Path... files) {
    assertThat(files).allSatisfy(file -> assertThat(file).hasContent("{\"owner\": \"me\"}"));
  }

  private Cli export(Path pyramid, String form, String output) {
    return Cli.run(
        "export", pyramid, "--overwrite --as", form, "--output", scratch.resolve(output));
  }

  @ParameterizedTest
  @CsvSource({
    "xyz,site,site",
    "quantized-mesh,site,site",
    "3d-tiles,site,site",
    "xyz,map.pmtiles,map.pmtiles.partial",
    "equirect,map.tif,map.tif.partial"
  })
  void anExportLeavesWhatLiesAmongItsRecords(String form, String output, String folder)
      throws IOException {
    Path[] files = {
      mine(folder + "/_export/2025/report.txt"),
      mine(folder + "/_export/unfinished"),
      mine(folder + "/.cubetiler/notes.json"),
      mine(folder + "/1-draft")
    };
    Path pyramid = Cli.build(Cli.SAMPLE, scratch, SMALL).folder;
    for (int run = 0; run < 2; run++) {
      assertThat(export(pyramid, form, output).code()).isZero();
      assertUntouched(files);
    }
  }

  @Test
  void aResumedExportLeavesAnotherProgramsPartialFile() throws IOException {
    Path upload = mine("site/uploads/film.mp4." + UUID.randomUUID() + ".partial");
    Path pyramid = Cli.build(Cli.SAMPLE, scratch, SMALL).folder;
    Path tile = pyramid.resolve("tiles/px/0/0/0.tif");
    Files.move(tile, scratch.resolve("aside"));
    export(pyramid, "xyz", "site").assertRefused("no such file");
    Files.move(scratch.resolve("aside"), tile);
    assertThat(export(pyramid, "xyz", "site").err()).contains("resuming");
    assertUntouched(upload);
  }

  @ParameterizedTest
  @CsvSource({
    "xyz,tiles.json",
    "xyz,0/0/0.png",
    "quantized-mesh,layer.json",
    "3d-tiles,tileset.json",
    "3d-tiles,meshes/px/0/0/0.glb",
    "pannellum,config.json"
  })
  void anExportReplacesOnlyAnExportOfOurs(String form, String path) throws IOException {
    Path file = mine("site/" + path);
    Path pyramid =
        Cli.build(form.equals("pannellum") ? Panorama.write(scratch) : Cli.SAMPLE, scratch, SMALL)
            .folder;
    export(pyramid, form, "site").assertRefused(file.toString(), "not known to be cubetiler's");
    assertUntouched(file);
    Files.delete(file);
    for (int run = 0; run < 2; run++) {
      assertThat(export(pyramid, form, "site").code()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"pyramid.json", "preview.png", "index/part-00007.parquet", "tiles/px/5/0/0.png"})
  void aBuildReplacesOnlyAPyramidOfOurs(String path) throws IOException {
    Path file = mine("out/" + path);
    Cli.run("build", Cli.SAMPLE, SMALL, "--overwrite --output", scratch.resolve("out"))
        .assertRefused(path, "not known to be cubetiler's");
    assertUntouched(file);
  }

  @Test
  void aBuildLeavesWhatLiesAmongItsCopies() throws IOException {
    Path file = mine("out/_state/copies/notes.txt");
    Path strip =
        new TestTiff(6000, 3000, DataType.UINT16, 1, (x, y, band) -> x >> 7)
            .strips(3000)
            .compressed(8, 2)
            .write(scratch.resolve("strip.tif"));
    Cli.succeed("build", strip, SMALL, "--overwrite --output", scratch.resolve("out"));
    assertUntouched(file);
  }

  @Test
  void ingestReplacesOnlyASourceOfOurs() throws IOException {
    Path file = mine("out/source.json");
    Cli.run("ingest", Cli.SAMPLE, "--overwrite --output", scratch.resolve("out"))
        .assertRefused("source.json", "not known to be cubetiler's");
    assertUntouched(file);
  }

  @Test
  void aReportReplacesOnlyAReport() throws IOException {
    Path file = mine("package.json");
    String build =
        "build "
            + Cli.SAMPLE
            + " "
            + SMALL
            + " --output "
            + scratch.resolve("out")
            + " --report "
            + file;
    Cli.run(build).assertRefused("package.json", "not known to be cubetiler's");
    assertUntouched(file);
    Files.writeString(file, "{\"status\": \"failed\", \"exitCode\": 1, \"job\": \"backup\"}");
    Cli.run(build).assertRefused("package.json", "not known to be cubetiler's");
    Files.writeString(file, "");
    Cli.succeed(build);
    Cli.succeed(build);
    assertThat(file).content().contains("up-to-date");
  }

  @Test
  void analyzeReplacesOnlyItsOwnPictures() throws IOException {
    Path file = mine("pictures/standard-pz.png");
    String analyze = "analyze --method standard --images " + file.getParent();
    Cli.run(analyze).assertRefused("standard-pz.png", "not known to be cubetiler's");
    assertUntouched(file);
    Files.delete(file);
    Cli.succeed(analyze);
    Cli.succeed(analyze);
  }

  @Test
  void anExportThatAnEarlierReleaseLeftUnfinishedIsResumed() throws IOException {
    Path pyramid = Cli.build(Cli.SAMPLE, scratch, SMALL).folder;
    Path tile = pyramid.resolve("tiles/px/0/0/0.tif");
    Files.move(tile, scratch.resolve("aside"));
    export(pyramid, "xyz", "site").assertRefused("no such file");
    Files.move(scratch.resolve("aside"), tile);
    FileUtils.deleteDirectory(scratch.resolve("site/.cubetiler").toFile());
    Exported.markAsStoppedByTheRelease(pyramid, "xyz", scratch.resolve("site/_export"));
    Path report = mine("site/_export/report.json");
    Cli.succeed("export", pyramid, "--as xyz --output", scratch.resolve("site"));
    assertThat(Exported.contents(scratch.resolve("site")))
        .containsOnlyKeys("0/0/0.png", "tiles.json", "_export/report.json");
    assertUntouched(report);
  }
}

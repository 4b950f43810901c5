package org.cubetiler.use.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Driver;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.Node;
import org.cubetiler.testing.OnS3;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.Tool;
import org.cubetiler.use.export.map.SmallLimits;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exports as real processes: killed, on S3, and without their native libraries. */
@Tag("interop")
class ExportJobsIT extends OnS3 {
  private static Built earth() throws IOException {
    return Cli.build(Cli.SAMPLE, scratch, "--tile-size 32 --solid-angles tiles");
  }

  @ParameterizedTest
  @CsvSource({
    "quantized-mesh,layer.json,0/0/0.terrain,application/vnd.quantized-mesh,gzip",
    "3d-tiles --max-error auto,tileset.json,meshes/px/0/0/0.glb,model/gltf-binary,",
    "xyz --format terrarium-webp,tiles.json,0/0/0.webp,image/webp,"
  })
  void executorsGiveObjectsTheirTypeAndEncoding(
      String form, String entry, String tile, String type, String encoding) throws IOException {
    Built built = Cli.build(Cli.SAMPLE, scratch, "--tile-size 32 --max-level 1");
    Path output = server.newBucket().resolve("out");

    Cli.succeed(
        "export",
        built.folder,
        "--as",
        form,
        "--master local[2] --output",
        server.uri(output),
        server.options());

    assertThat(server.headersOf(output.resolve(entry))).containsExactly("application/json", null);
    assertThat(server.headersOf(output.resolve(tile))).containsExactly(type, encoding);
    assertThat(Exported.contents(output)).isEqualTo(Exported.contents(Exported.of(built, form)));
  }

  @Test
  void aKilledOneResumesWithoutRepeatingItsPieces() throws Exception {
    Built built = earth();
    Path output = server.newBucket().resolve("out");
    CountDownLatch halfway = new CountDownLatch(1400);
    String export =
        "export "
            + built.folder
            + " --as 3d-tiles --max-error auto --master local[2] --output "
            + server.uri(output)
            + " ";
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request -> {
              if (request.line().matches("PUT .*\\.glb.*")) {
                halfway.countDown();
              }
              return LoopbackProxy.Fate.PASSED;
            })) {
      try (Driver driver = new Driver(scratch, export + server.options(proxy.port()))) {
        assertThat(halfway.await(5, TimeUnit.MINUTES)).as(driver.output()).isTrue();
      }
      assertThat(output.resolve("tileset.json")).doesNotExist();

      try (Driver again = new Driver(scratch, export + server.options(proxy.port()))) {
        assertThat(again.await()).as(again.output()).isZero();
      }

      // There are 2046 meshes, and each of the two cores was in a piece of 21.
      assertThat(proxy.requests("PUT .*\\.glb.*")).hasSizeBetween(2046, 2046 + 2 * 21);
    }
    assertThat(Exported.contents(output))
        .isEqualTo(Exported.contents(Exported.of(built, "3d-tiles --max-error auto")));
  }

  @Test
  void anArchiveWithLeavesOnS3HoldsTheTilesOfTheFolder() throws Exception {
    Built built =
        Cli.build(
            Sites.survey(new LonLat(20, 20), 300, 0.03), scratch, "--tile-size 64 --body earth");
    Path archive = server.newBucket().resolve("map.pmtiles");

    SmallLimits.archive(built, server.uri(archive), new Storage(server.settings(server.port)));

    JsonNode read = Node.run("read-archive", archive, Exported.of(built, "xyz"));
    assertThat(read.get("different")).isEmpty();
    assertThat(read.at("/header/numAddressedTiles").asInt()).isEqualTo(read.get("files").asInt());
    assertThat(read.at("/header/leafDirectoryLength").asInt()).isPositive();
    assertThat(read.at("/metadata/encoding").asText()).isEqualTo("terrarium");
    assertThat(Exported.contents(archive.getParent())).containsOnlyKeys("map.pmtiles");
  }

  @Test
  void aNativeLibraryThatDoesNotLoadIsNamedBeforeAnyWork() throws Exception {
    Path webp =
        Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 0 --format terrarium-webp")
            .folder;
    Path png = Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 0").folder;
    Path output = scratch.resolve("refused");
    Map<String, String> cases =
        Map.of(
            "build " + Cli.SAMPLE + " --format terrarium-webp --output " + output,
            "WebP's native library",
            "verify " + webp,
            "WebP's native library",
            "export " + webp + " --as faces --output " + output,
            "WebP's native library",
            "export " + png + " --as 3d-tiles --max-error auto --output " + output,
            "meshoptimizer's native library",
            "export " + png + " --as ktx2 --normals --format uastc --output " + output,
            "native KTX library");
    for (String command : cases.keySet()) {
      List<String> words = Driver.command(command);
      words.add(1, "-Dos.arch=riscv64");
      Tool.capture(new ProcessBuilder(words), "").assertRefused(cases.get(command));
    }
    assertThat(output).doesNotExist();
  }
}

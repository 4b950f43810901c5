package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Driver;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.OnS3;
import org.cubetiler.testing.Planet;
import org.cubetiler.testing.Race;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills real drivers. A proxy before the store sees each request, and picks the moment. */
@Tag("interop")
class KillIT extends OnS3 {
  private static final String OPTIONS =
      "--tile-size 16 --max-level 2 --border 1 --retention 0 --layout ";

  /**
   * Each line is a phase of a first build or an update: its requests, and at least how many it has.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "files;  false; PUT .*/lease.json .*;                 2",
        "files;  false; PUT .*/tiles/../[12]/.*;              110",
        "files;  false; PUT .*/(tiles/../0/|blocks/..-0-).*;  10",
        "files;  false; PUT .*parquet .*;                     2",
        "files;  false; PUT .*/(preview.png|pyramid.json) .*; 2",
        "files;  true;  PUT .*/(tiles|blocks)/.*;             12",
        "files;  true;  PUT .*/pyramid.json .*;               1",
        "files;  true;  POST .*delete.*;                      2",
        "packed; false; PUT .*/unfinished .*;                 1",
        "packed; false; PUT .*/(archives/../1/|blocks/..-1-).*; 60",
        "packed; false; PUT .*/archives/../0/.*;              6",
        "packed; false; PUT .*/(index|solid-angles|catalog)-.*; 8",
        "packed; false; PUT .*/pyramid.json .*;               1",
        "packed; true;  PUT .*/archives/.*;                   4",
        "packed; true;  PUT .*/pyramid.json .*;               1",
        "packed; true;  POST .*delete.*;                      2"
      })
  void aRerunAfterSigkillEqualsTheCleanBuild(
      String layout, boolean update, String requests, int count) throws Exception {
    Planet planet = new Planet(scratch, 16, DataType.INT16, "-1");
    Path output = server.newBucket().resolve("out");
    String build =
        "build " + planet.folder + " --output " + server.uri(output) + " " + OPTIONS + layout;
    if (update) {
      Cli.succeed(build, server.options());
      for (int file = 0; file < 8; file++) {
        Files.delete(planet.file(file));
      }
    }
    Random random = new Random((layout + update + requests).hashCode());
    AtomicInteger left = new AtomicInteger(1 + random.nextInt(count));
    // The last request reaches the store in an update, and not in a first build.
    LoopbackProxy.Fate last = update ? LoopbackProxy.Fate.NO_ANSWER : LoopbackProxy.Fate.DROPPED;
    CompletableFuture<Driver> driver = new CompletableFuture<>();
    try (LoopbackProxy proxy =
            new LoopbackProxy(
                server.port,
                request -> {
                  if (request.line().matches(requests) && left.decrementAndGet() == 0) {
                    driver.join().close();
                    return last;
                  }
                  return LoopbackProxy.Fate.PASSED;
                });
        Driver killed =
            new Driver(scratch, build, server.options(proxy.port()), Cli.engineFor(layout))) {
      driver.complete(killed);
      assertThat(killed.await()).as(killed.output()).isEqualTo(137);
    }
    assertReadable(output, layout);
    long finished =
        Bytes.identities(output).keySet().stream().filter(path -> path.endsWith(".rows")).count();

    Path report = Files.createTempFile(scratch, "report", ".json");
    Cli.succeed(build, server.options(), "--report", report);
    assertThat(new ObjectMapper().readTree(report.toFile()).at("/blocks/kept").asLong())
        .isEqualTo(finished);
    Cli.succeed("verify", server.uri(output), server.options());
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(planet.folder, scratch, OPTIONS + layout).folder));
  }

  /** If there is a manifest, all that it names is there and whole. */
  private static void assertReadable(Path output, String layout) throws IOException {
    if (Files.exists(output.resolve("pyramid.json"))) {
      new Built(output).assertEveryTileReads();
      if (layout.equals("packed")) {
        Cli.succeed("verify", output);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiff", "terrarium-webp"})
  void aLocalBuildThatIsKilledLeavesNoLitterOnceItIsResumed(String format) throws Exception {
    Path output = scratch.resolve("local-" + format);
    String options = "--tile-size 32 --overwrite --format " + format;
    killOnce(
        output.resolve("tiles/nx/1").toFile()::exists,
        "build",
        Cli.SAMPLE,
        "--output",
        output,
        options);
    assertThat(output.resolve("pyramid.json")).doesNotExist();
    Cli resumed = Cli.succeed("build", Cli.SAMPLE, "--output", output, options);
    assertThat(resumed.err()).contains("taking over");
    assertThat(resumed.out()).containsPattern("kept [1-9]");
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(Cli.SAMPLE, scratch, options).folder));
  }

  @ParameterizedTest
  @CsvSource({"files,tiles/pz/16", "packed,archives/nz"})
  void anAdaptiveBuildThatIsKilledResumesToTheSameBytes(String layout, String sign)
      throws Exception {
    Path output = scratch.resolve("adaptive-" + layout);
    String planet = Sites.write(scratch) + " --border 1 --retention 0 --layout " + layout;
    killOnce(
        output.resolve(sign).toFile()::exists,
        "build",
        planet,
        "--master local[1] --output",
        output);
    assertThat(output.resolve("pyramid.json")).doesNotExist();
    assertThat(Cli.succeed("build", planet, "--output", output).err()).contains("taking over");
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(planet, scratch, "").folder));
  }

  @Test
  void aBuildThatIsKilledWhileItCutsUpItsInputLeavesNoCopies() throws Exception {
    Path source =
        new TestTiff(8192, 2100, DataType.INT16, 1, (x, y, band) -> x % 97 + y)
            .at(-180, 45, 0.04, 0.04)
            .strips(1)
            .compressed(8, 2)
            .write(scratch.resolve("rows.tif"));
    Path output = scratch.resolve("cut");
    String options = "--tile-size 64 --max-level 1";
    File copies = output.resolve("_state/copies").toFile();
    killOnce(
        () ->
            Stream.ofNullable(copies.listFiles())
                .flatMap(Stream::of)
                .anyMatch(copy -> new File(copy, "part-000000.tif").exists()),
        "build",
        source,
        "--output",
        output,
        options);
    assertThat(copies).exists();
    Cli.succeed("build", source, "--output", output, options);
    assertThat(copies).doesNotExist();
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(source, scratch, options).folder));
  }

  private static void killOnce(BooleanSupplier sign, Object... arguments) throws Exception {
    try (Driver killed = new Driver(scratch, arguments)) {
      while (killed.process.isAlive() && !sign.getAsBoolean()) {
        Thread.sleep(2);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoRunsStartedTogetherLeaveOneWholePyramid(boolean onS3) throws Exception {
    Path output = server.newBucket().resolve("out");
    new Race(scratch, onS3 ? server.uri(output) : output, OPTIONS + "files " + server.options())
        .assertWonBy(output);
  }
}

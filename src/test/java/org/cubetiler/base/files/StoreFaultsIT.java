package org.cubetiler.base.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Driver;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.OnS3;
import org.cubetiler.testing.Planet;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("interop")
class StoreFaultsIT extends OnS3 {
  private static final String SMALL =
      "--tile-size 16 --max-level 2 --border 1 --retention 0 --layout ";

  @ParameterizedTest
  @ValueSource(strings = {"files", "packed"})
  void throttlingDropsAndCutBodiesChangeNothing(String layout) throws IOException {
    Planet planet = new Planet(scratch, 32, DataType.INT16, null);
    Path bucket = server.newBucket();
    for (int file = 0; file < 32; file++) {
      server.upload(planet.file(file), bucket.resolve("in/" + planet.file(file).getFileName()));
    }
    Random random = new Random(5);
    List<LoopbackProxy.Fate> faults =
        List.of(
            LoopbackProxy.Fate.SLOW_DOWN,
            LoopbackProxy.Fate.DROPPED,
            LoopbackProxy.Fate.NO_ANSWER,
            LoopbackProxy.Fate.CUT_SHORT);
    Queue<LoopbackProxy.Fate> dealt = new ConcurrentLinkedQueue<>();
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request -> {
              LoopbackProxy.Fate fate =
                  random.nextInt(100) < 5
                      ? faults.get(random.nextInt(faults.size()))
                      : LoopbackProxy.Fate.PASSED;
              dealt.add(fate);
              return fate;
            })) {
      String output = server.uri(bucket.resolve("out"));
      for (int version = 0; version < 2; version++) {
        planet.write(12, version);
        server.upload(planet.file(12), bucket.resolve("in/12.tif"));
        Cli.succeed(
            "build",
            server.uri(bucket.resolve("in")),
            "--output",
            output,
            SMALL + layout,
            Cli.engineFor(layout),
            server.options(proxy.port()));
        assertThat(Built.contents(bucket.resolve("out")))
            .isEqualTo(Built.contents(Cli.build(planet.folder, scratch, SMALL + layout).folder));
      }
      Cli.succeed("verify", output, server.options(proxy.port()));
    }
    assertThat(dealt).containsAll(faults);
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "packed"})
  void anUpdateThatIsDeniedHalfWayLosesNothing(String layout) throws IOException {
    Planet planet = new Planet(scratch, 16, DataType.INT16, null);
    Path output = server.newBucket().resolve("out");
    AtomicInteger allowed = new AtomicInteger(Integer.MAX_VALUE);
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request ->
                request.line().matches("PUT .*/(tiles|archives)/.*")
                        && allowed.decrementAndGet() < 0
                    ? LoopbackProxy.Fate.DENIED
                    : LoopbackProxy.Fate.PASSED)) {
      String build =
          "build "
              + planet.folder
              + " --output "
              + server.uri(output)
              + " "
              + SMALL
              + layout
              + " "
              + server.options(proxy.port());
      Cli.succeed(build);
      Map<String, String> before = Built.contents(output);

      planet.write(12, 1);
      allowed.set(3);
      Cli failed = Cli.run(build);
      assertThat(failed.code()).isOne();
      assertThat(failed.err()).containsOnlyOnce("cubetiler: ").contains("access denied");
      assertThat(Built.contents(output)).isNotEqualTo(before);
      new Built(output).assertEveryTileReads();
      assertThat(Cli.run("verify", output).code()).isEqualTo(layout.equals("packed") ? 0 : 1);

      // Even back to the old source, which the replaced tiles no longer show.
      planet.write(12, 0);
      allowed.set(Integer.MAX_VALUE);
      Cli.succeed(build);
      assertThat(Built.contents(output)).isEqualTo(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--master local[2]"})
  void aRunWhoseLeaseIsTakenStopsAndDoesNotCommit(String engine) throws IOException {
    Path output = server.newBucket().resolve("out");
    Path usurper =
        Files.writeString(
            scratch.resolve("usurper.json"), "{\"run\":\"b\",\"host\":\"elsewhere\",\"pid\":7}");
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request -> {
              if (request.line().matches("PUT .*/index/.*")) {
                server.upload(usurper, output.resolve("_state/lease.json"));
              }
              return LoopbackProxy.Fate.PASSED;
            })) {
      Cli run =
          Cli.run(
              "build",
              Cli.SAMPLE,
              "--output",
              server.uri(output),
              server.options(proxy.port()),
              engine,
              "--conf spark.cubetiler.leaseSeconds=600");
      assertThat(run.code()).as(run.err()).isEqualTo(3);
      assertThat(run.err())
          .contains("taken over by process 7 on elsewhere")
          .doesNotContain("warning");
    }
    assertThat(output.resolve("pyramid.json")).doesNotExist();
  }

  @Test
  void aSwapOnS3IsRefusedOnceTheObjectHasChanged() throws IOException {
    Storage storage = new Storage(server.settings(server.port));
    String object = server.uri(server.newBucket()) + "/a";
    assertThat(storage.swap(object, null, new byte[] {1})).isTrue();
    assertThat(storage.swap(object, null, new byte[] {2})).isFalse();
    Snapshot first = storage.snapshot(object).orElseThrow();
    assertThat(first.etag).isNotEmpty();
    assertThat(storage.swap(object, first, new byte[] {3})).isTrue();
    assertThat(storage.swap(object, first, new byte[] {4})).isFalse();
    assertThat(storage.snapshot(object).orElseThrow().text()).isEqualTo("\3");
  }

  @Test
  void aStoreWithoutConditionalWritesIsUsedWithAWarning() throws IOException {
    Path output = server.newBucket().resolve("out");
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request ->
                request.line().startsWith("PUT") && request.conditional()
                    ? LoopbackProxy.Fate.NOT_IMPLEMENTED
                    : LoopbackProxy.Fate.PASSED)) {
      assertThat(
              Cli.succeed(
                      "build",
                      Cli.SAMPLE,
                      "--output",
                      server.uri(output),
                      server.options(proxy.port()))
                  .err())
          .contains("warning: ", "no conditional create");
    }
    new Built(output).assertEveryTileReads();
  }

  @Test
  void aMissingBucketIsOneMessage() {
    Cli run = Cli.run("build", Cli.SAMPLE, "--output s3a://absent-bucket/out", server.options());
    assertThat(run.code()).isOne();
    assertThat(run.err()).hasLineCount(1).contains("the bucket does not exist", "absent-bucket");
  }

  /**
   * A limit on the size of files fails a write half way, as a full disk does, and needs no root.
   */
  @Test
  void aFullDiskIsOneMessageAndLeavesNoPartOfAFile() throws Exception {
    Path output = scratch.resolve("full");
    List<String> command =
        new ArrayList<>(List.of("bash", "-c", "ulimit -f 200; exec \"$@\"", "limited"));
    command.addAll(
        Driver.command(
            "build", Cli.SAMPLE, "--output", output, "--conf spark.io.compression.codec=lzf"));
    Cli run = Tool.capture(new ProcessBuilder(command), "");
    assertThat(run.code()).isOne();
    assertThat(run.err())
        .containsOnlyOnce("cubetiler: ")
        .contains(output + "/tiles/", "File too large");
    assertThat(Bytes.identities(output).keySet())
        .noneMatch(path -> path.endsWith(".partial") || path.endsWith("lease.json"));
  }
}

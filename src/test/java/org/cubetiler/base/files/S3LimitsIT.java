package org.cubetiler.base.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.OnS3;
import org.cubetiler.testing.Planet;
import org.cubetiler.testing.Sessions;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What S3A and the stores behind it allow: connections, parts, conditions and settings. */
@Tag("interop")
class S3LimitsIT extends OnS3 {
  private static final String TINY = "--tile-size 16 --max-level 0";

  @Test
  void aMosaicOfMoreFilesThanThereAreConnectionsIsBuilt() throws IOException {
    Path parts = Planet.mosaic(scratch.resolve("few"), 8, 32, 256, 128);
    Path bucket = server.newBucket();
    for (int file = 0; file < 32; file++) {
      server.upload(
          parts.resolve(Planet.nameOf(file)), bucket.resolve("in/" + Planet.nameOf(file)));
    }
    String options = "--tile-size 64 --max-level 1 --master local[4]";
    Cli.succeed(
        "build",
        server.uri(bucket.resolve("in")),
        "--output",
        server.uri(bucket.resolve("out")),
        options,
        server.options(),
        "--conf fs.s3a.connection.maximum=8 --conf fs.s3a.retry.limit=0 --conf"
            + " fs.s3a.attempts.maximum=0 --conf fs.s3a.connection.acquisition.timeout=15s");
    assertThat(Built.contents(bucket.resolve("out")))
        .isEqualTo(Built.contents(Cli.build(parts, scratch, options).folder));
  }

  @Test
  void aLargeMosaicOnASlowStoreIsBuiltOnFewCoresAndOnMany() throws Exception {
    Path parts = Planet.mosaic(scratch.resolve("many"), 36, 648, 512, 128);
    Path bucket = server.newBucket();
    String input = server.uploadAll(parts, bucket.resolve("in"));
    Map<String, String> expected =
        Built.contents(Cli.build(parts, scratch, "--max-level 3").folder);
    for (int cores : new int[] {4, 32}) {
      Path output = bucket.resolve("out" + cores);
      try (LoopbackProxy proxy = new LoopbackProxy(server.port, 30)) {
        Cli.succeed(
            "build",
            input,
            "--output",
            server.uri(output),
            "--max-level 3 --master local[" + cores + "]",
            server.options(proxy.port()));
        assertThat(Thread.getAllStackTraces().keySet())
            .filteredOn(thread -> thread.getName().equals("cubetiler-transfer"))
            .hasSizeBetween(1, 64);
      }
      assertThat(Built.contents(output)).isEqualTo(expected);
    }
  }

  private static Cli buildThrough(LoopbackProxy proxy, Path output, String... options)
      throws IOException {
    Cli run =
        Cli.succeed(
            "build",
            Cli.SAMPLE,
            "--output",
            server.uri(output),
            TINY,
            server.options(proxy.port()),
            String.join(" ", options));
    new Built(output).assertEveryTileReads();
    return run;
  }

  @Test
  void everyObjectGetsTheStorageClassAndEncodingThatS3aIsGiven() throws IOException {
    try (LoopbackProxy proxy = new LoopbackProxy(server.port, 0)) {
      buildThrough(
          proxy,
          server.newBucket().resolve("out"),
          "--conf fs.s3a.create.storage.class=standard_ia",
          "--conf fs.s3a.object.content.encoding=identity");
      assertThat(proxy.requests("PUT .*/tiles/.*")).hasSize(6);
      assertThat(proxy.requests("PUT .*"))
          .allSatisfy(
              put ->
                  assertThat(put.head())
                      .containsIgnoringCase("x-amz-storage-class: STANDARD_IA")
                      .containsIgnoringCase("content-encoding: identity"));
    }
  }

  @Test
  void aStoreThatRefusesAQuotedEtagStillGetsConditionalWrites() throws IOException {
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request ->
                request.condition().contains("\"")
                    ? LoopbackProxy.Fate.UNMET
                    : LoopbackProxy.Fate.PASSED)) {
      assertThat(buildThrough(proxy, server.newBucket().resolve("out")).err())
          .doesNotContain("warning");
      assertThat(proxy.requests("PUT .*lease.json .*"))
          .hasSizeGreaterThan(3)
          .allMatch(LoopbackProxy.Request::conditional);
    }
  }

  @Test
  void aStoreThatMatchesNoEtagIsUsed() throws IOException {
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request ->
                request.condition().length() > 1
                    ? LoopbackProxy.Fate.UNMET
                    : LoopbackProxy.Fate.PASSED)) {
      buildThrough(proxy, server.newBucket().resolve("out"));
    }
  }

  @Test
  void aConflictIsTriedAgain() throws IOException {
    AtomicInteger writes = new AtomicInteger();
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request ->
                request.line().startsWith("PUT")
                        && request.conditional()
                        && writes.incrementAndGet() % 3 != 0
                    ? LoopbackProxy.Fate.CONFLICT
                    : LoopbackProxy.Fate.PASSED)) {
      assertThat(buildThrough(proxy, server.newBucket().resolve("out")).err())
          .doesNotContain("warning");
      assertThat(proxy.requests("PUT .*pyramid.json .*")).hasSizeGreaterThan(1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 12 << 20})
  void anErrorWhileWritingPublishesNothing(int bytes) throws IOException {
    Storage storage = new Storage(server.settings(server.port));
    String object = server.uri(server.newBucket()) + "/a";
    assertThatThrownBy(
            () ->
                storage.write(
                    object,
                    out -> {
                      out.write(new byte[bytes]);
                      throw new OutOfMemoryError();
                    }))
        .isInstanceOf(OutOfMemoryError.class);
    assertThat(storage.find(object)).isEmpty();
  }

  /** S3A's limit of 10,000 parts is lowered to 3, which stands for 48.8 GiB with 15 MiB. */
  @ParameterizedTest
  @CsvSource({"ktx2,''", "equirect,--width 5400"})
  void anExportMayBeLargerThanAllPartsOfTheLeastSize(String form, String width) throws IOException {
    Path pyramid =
        Cli.build(
                new TestTiff(256, 128, DataType.FLOAT32, 1, TestTiff.noise(1000)),
                scratch,
                "--max-level 1 --solid-angles tiles")
            .folder;
    Path object = server.newBucket().resolve("large");
    Cli.succeed(
        "export",
        pyramid,
        "--as",
        form,
        width,
        "--output",
        server.uri(object),
        server.options(),
        "--conf fs.s3a.internal.upload.part.count.limit=3");
    Path local = scratch.resolve(form);
    Cli.succeed("export", pyramid, "--as", form, width, "--output", local);
    assertThat(Files.size(local)).isGreaterThan(2 * (15L << 20));
    assertThat(Files.mismatch(object, local)).isEqualTo(-1);
    assertThat(Bytes.identities(object.getParent()))
        .containsOnlyKeys("large", "large.cubetiler/export.json");
  }

  @Test
  void eachLoadHasItsOwnSettingsAndNoneReachTheCallersSession() throws IOException {
    Path bucket = server.newBucket();
    String pyramid =
        server.uploadAll(Cli.build(Cli.SAMPLE, scratch, TINY).folder, bucket.resolve("earth"));
    try (SparkSession spark = Sessions.local(scratch);
        LoopbackProxy proxy = new LoopbackProxy(server.port, 0)) {
      for (int port : new int[] {server.port, proxy.port()}) {
        assertThat(
                spark
                    .read()
                    .format("cubetiler")
                    .options(server.settings(port))
                    .load(pyramid)
                    .count())
            .isEqualTo(6 * 16 * 16);
      }
      Configuration callers = new Configuration(spark.sparkContext().hadoopConfiguration());
      server.settings(server.port).forEach(callers::set);
      try (var system = org.apache.hadoop.fs.FileSystem.get(URI.create(pyramid), callers)) {
        assertThat(system.getConf().get("fs.s3a.multipart.size"))
            .isEqualTo(callers.get("fs.s3a.multipart.size"));
      }
      assertThat(proxy.requests("GET .*/tiles/.*")).hasSize(6);
    }
  }

  @Test
  void aStageThatStandsStillNamesTheRequest() throws IOException {
    AtomicBoolean first = new AtomicBoolean(true);
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request -> {
              Thread.sleep(
                  request.line().matches("PUT .*/tiles/nz/.*") && first.getAndSet(false)
                      ? 6000
                      : 0);
              return LoopbackProxy.Fate.PASSED;
            })) {
      assertThat(
              Cli.succeed(
                      "build",
                      Cli.SAMPLE,
                      "--output",
                      server.uri(server.newBucket()) + "/out",
                      TINY,
                      server.options(proxy.port()),
                      "--master local[2] --conf spark.cubetiler.stallSeconds=1")
                  .err())
          .containsPattern(
              "tiles has made no progress for \\d+ s; it is waiting for . tasks? on .* the store to"
                  + " write s3a://.*/tiles/nz/0/0/0.tif");
    }
  }
}

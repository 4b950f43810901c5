package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.files.Joining;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.FileServer;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.OnS3;
import org.cubetiler.testing.Planet;
import org.cubetiler.testing.S3Server;
import org.cubetiler.testing.SparkCluster;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real master and two workers, reading from and writing to S3. */
@Tag("interop")
class ClusterIT extends OnS3 {
  private static final String OPTIONS =
      " --tile-size 32 --border 1 --conf spark.cubetiler.blockDepth=1 ";

  static Path bucket;
  static Path parts;

  /** Enough objects that the executors read the headers. */
  @BeforeAll
  static void upload() throws IOException {

    bucket = server.newBucket();
    parts = Files.createDirectory(scratch.resolve("parts"));
    for (int part = 0; part < 12; part++) {
      TestTiff tiff =
          new TestTiff(60, 300, DataType.INT16, 1, TestTiff.noise(1000 + part))
              .at(30.0 * part, 75, 0.5, 0.5)
              .tiles(32)
              .compressed(8, 2);
      server.upload(
          tiff.write(parts.resolve(part + ".tif")), bucket.resolve("parts/" + part + ".tif"));
    }
  }

  private static Cli buildAndCompare(SparkCluster cluster, String name, String options, int port)
      throws Exception {
    Path output = bucket.resolve(name);
    Cli run =
        cluster.submit(
            "build "
                + server.uri(bucket.resolve("parts"))
                + " --output "
                + server.uri(output)
                + OPTIONS
                + options
                + " "
                + server.options(port));
    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.out() + run.err()).doesNotContain(S3Server.SECRET);

    Built local = Cli.build(parts, scratch, OPTIONS + options.replaceAll("--conf \\S+", ""));
    assertThat(withoutTables(output)).isEqualTo(withoutTables(local.folder));
    assertThat(new Built(output).rows()).isEqualTo(local.rows());
    return run;
  }

  /** A table's footer names the version of Parquet. */
  private static Map<String, String> withoutTables(Path pyramid) throws IOException {
    Map<String, String> contents = Built.contents(pyramid);
    contents.keySet().removeIf(path -> path.endsWith(".parquet"));
    return contents;
  }

  @Test
  void aMosaicEqualsTheLocalBuild(@TempDir Path home) throws Exception {
    try (SparkCluster cluster = SparkCluster.ofTwo(home, Path.of("target/lib"))) {
      buildAndCompare(cluster, "plain", "", server.port);
      String export =
          "export "
              + server.uri(bucket.resolve("plain"))
              + " --as equirect "
              + server.options()
              + " --output ";
      assertThat(cluster.submit(export + server.uri(bucket.resolve("back.tif"))).code()).isZero();
      Cli.succeed(export, home.resolve("back.tif"));
      assertThat(bucket.resolve("back.tif")).hasSameBinaryContentAs(home.resolve("back.tif"));
      String regrid = "regrid --grid C201 --statistics mean,variance,min,max,cover --above 500 ";
      Cli regridded =
          cluster.submit(
              regrid
                  + server.uri(bucket.resolve("parts"))
                  + " --output "
                  + server.uri(bucket.resolve("cube.nc"))
                  + " "
                  + server.options());
      assertThat(regridded.code()).as(regridded.err()).isZero();
      Cli.succeed(regrid, parts, "--output", home.resolve("cube.nc"));
      assertThat(bucket.resolve("cube.nc")).hasSameBinaryContentAs(home.resolve("cube.nc"));
      try (FileServer web = new FileServer(parts)) {
        web.signature = "sig=Secret";
        Cli run =
            cluster.submit("build " + web.search(5) + " --output " + home.resolve("web") + OPTIONS);
        assertThat(run.code()).as(run.err()).isZero();
        assertThat(run.out() + run.err()).doesNotContain("Secret");
        assertThat(new Built(home.resolve("web")).rows())
            .isEqualTo(new Built(bucket.resolve("plain")).rows());
      }
    }
  }

  @Test
  void soDoesItWithAnExecutorKilledAndSpeculationOn(@TempDir Path home) throws Exception {
    AtomicInteger left = new AtomicInteger(200);
    AtomicInteger killed = new AtomicInteger();
    try (SparkCluster cluster = SparkCluster.ofTwo(home, Path.of("target/lib"));
        LoopbackProxy proxy =
            new LoopbackProxy(
                server.port,
                request -> {
                  if (request.line().matches("PUT .*/tiles/.*") && left.decrementAndGet() == 0) {
                    killed.addAndGet(cluster.killAnExecutor());
                  }
                  return LoopbackProxy.Fate.PASSED;
                })) {
      String speculation =
          Stream.of(
                  "=true",
                  ".multiplier=1",
                  ".quantile=0.1",
                  ".minTaskRuntime=1ms",
                  ".efficiency.enabled=false")
              .map(setting -> "--conf spark.speculation" + setting)
              .collect(Collectors.joining(" "));
      buildAndCompare(cluster, "killed", speculation, proxy.port());
      assertThat(killed).hasValue(1);
      assertThat(proxy.requests("PUT .*/tiles/.*"))
          .hasSizeGreaterThan(new Built(bucket.resolve("killed")).rows().size());
    }
  }

  /** Their Hadoop, 3.3.4 and 3.4.1, has no conditional create. */
  @ParameterizedTest
  @ValueSource(strings = {"3.5", "4.0"})
  void theSameJarRunsOnAnOlderSpark(String version, @TempDir Path home) throws Exception {
    Path jars = Path.of("target/spark-" + version);
    assertThat(jars).isDirectoryContaining("glob:**/spark-core_*-" + version + ".*.jar");
    try (SparkCluster cluster = SparkCluster.ofTwo(home, jars)) {
      Path job = Files.writeString(home.resolve("job.yaml"), "layout: packed");
      assertThat(
              buildAndCompare(
                      cluster,
                      version,
                      "--job " + job + " --report " + home.resolve("run.json"),
                      server.port)
                  .err())
          .contains("no conditional create");
      String pyramid = server.uri(bucket.resolve(version)) + " " + server.options();
      Cli verified = cluster.submit("verify " + pyramid);
      assertThat(verified.out()).as(verified.err()).contains("is sound");

      Path terrain = bucket.resolve("terrain-" + version);
      Cli meshed =
          cluster.submit(
              "export "
                  + pyramid
                  + " --as quantized-mesh --level 1 --output "
                  + server.uri(terrain));
      assertThat(meshed.code()).as(meshed.err()).isZero();
      assertThat(server.headersOf(terrain.resolve("0/0/0.terrain")))
          .containsExactly("application/vnd.quantized-mesh", "gzip");
      // Large enough to be joined in parts.
      String export = "export " + pyramid + " --as equirect --width 13000 --output ";
      Cli exported = cluster.submit(export + server.uri(bucket.resolve(version + ".tif")));
      assertThat(exported.code()).as(exported.err()).isZero();
      Cli.succeed(export, home.resolve("back.tif"));
      assertThat(Files.size(home.resolve("back.tif"))).isGreaterThan(2 * Joining.MIN_PART_BYTES);
      assertThat(Files.mismatch(bucket.resolve(version + ".tif"), home.resolve("back.tif")))
          .isEqualTo(-1);

      cluster.configure(
          server.settings(server.port).entrySet().stream()
              .map(setting -> "spark.hadoop." + setting)
              .toArray(String[]::new));
      Path api = bucket.resolve("api-" + version);
      Cli program =
          cluster.submitProgram(
              UsersProgram.class,
              server.uri(bucket.resolve("parts")) + "/*.tif " + server.uri(api));
      assertThat(program.code()).as(program.err()).isZero();
      Built built = new Built(api);
      assertThat(built.tiles(2)).isEmpty();
      assertThat(Double.parseDouble(program.out().strip()))
          .isCloseTo(built.integral(1), withinPercentage(1e-7));
    }
  }

  @Test
  void aSparkBeforeThreeFiveIsRefusedBeforeAnyWork() throws Exception {
    Path output = scratch.resolve("refused");
    Tool.capture(
            new ProcessBuilder(
                Cli.arguments(
                    Tool.java(),
                    "-cp target/cubetiler.jar:target/spark-3.4/*:target/spark-3.5/*"
                        + " org.cubetiler.cli.Main build",
                    Cli.SAMPLE,
                    "--output",
                    output)),
            "")
        .assertRefused("Spark 3.4.4", "3.5 or later");
    assertThat(output).doesNotExist();
  }

  private static List<JsonNode> events(Path folder) throws IOException {
    List<JsonNode> events = new ArrayList<>();
    try (Stream<Path> logs = Files.list(folder)) {
      for (Path log : logs.filter(file -> !file.toString().endsWith(".crc")).toList()) {
        for (String line : Files.readAllLines(log)) {
          events.add(new ObjectMapper().readTree(line));
        }
      }
    }
    return events;
  }

  private static Path logEvents(SparkCluster cluster) throws IOException {
    Path folder = Files.createDirectory(cluster.home.resolve("events"));
    cluster.configure(
        "spark.eventLog.enabled true",
        "spark.eventLog.compress false",
        "spark.eventLog.rolling.enabled false",
        "spark.eventLog.dir " + folder);
    return folder;
  }

  /** Starts two workers some seconds after the master has heard of a submission. */
  private static Future<?> addWorkersLate(SparkCluster cluster, String heard) {
    FutureTask<?> task =
        new FutureTask<>(
            () -> {
              for (int poll = 0; poll < 1200 && !cluster.masterLog().contains(heard); poll++) {
                Thread.sleep(100);
              }
              Thread.sleep(6000);
              cluster.addWorker(1);
              cluster.addWorker(1);
              return true;
            });
    new Thread(task).start();
    return task;
  }

  @Test
  void stagesAreSizedByTheirWorkAlthoughNoWorkerIsThereYet(@TempDir Path home) throws Exception {
    Path many = Planet.mosaic(home.resolve("many"), 36, 648, 16, 16);
    String input = server.uploadAll(many, bucket.resolve("many"));
    try (SparkCluster cluster = new SparkCluster(home, Path.of("target/lib"))) {
      // Only the cluster's own settings ask for this log.
      Path log = logEvents(cluster);
      Future<?> workers = addWorkersLate(cluster, "Registered app");
      Cli run =
          cluster.submit(
              "build "
                  + input
                  + " --output "
                  + server.uri(bucket.resolve("late"))
                  + " --conf spark.cubetiler.stallSeconds=3 "
                  + server.options());
      workers.get();

      assertThat(run.code()).as(run.err()).isZero();
      assertThat(run.err()).contains("headers has made no progress", "waiting for an executor");
      assertThat(withoutTables(bucket.resolve("late")))
          .isEqualTo(withoutTables(Cli.build(many, scratch, "").folder));
      List<JsonNode> events = events(log);
      assertThat(
              events.stream()
                  .map(event -> event.at("/Stage Info/Number of Tasks").asInt())
                  .filter(tasks -> tasks > 0)
                  .findFirst()
                  .orElseThrow())
          .isGreaterThan(16);
      JsonNode settings =
          events.stream()
              .flatMap(event -> Stream.ofNullable(event.get("Spark Properties")))
              .findFirst()
              .orElseThrow();
      assertThat(
              Stream.of("driver.memory", "executor.memory", "locality.wait")
                  .map(key -> settings.path("spark." + key).asText()))
          .containsExactly("2g", "1g", "0");
    }
  }

  @Test
  void inClusterModeAJobFileIsFoundAndAFailureIsReported(@TempDir Path home) throws Exception {
    try (SparkCluster cluster = new SparkCluster(home, Path.of("target/lib"))) {
      Future<?> workers = addWorkersLate(cluster, "Driver submitted");
      String submit = "--deploy-mode cluster build " + OPTIONS + server.options() + " --job ";
      Map<String, String> expected = withoutTables(Cli.build(parts, scratch, OPTIONS).folder);
      for (String way : List.of("shipped", "uri")) {
        Path job =
            Files.writeString(
                home.resolve(way + ".yaml"),
                "inputs: "
                    + server.uri(bucket.resolve("parts"))
                    + "\noutput: "
                    + server.uri(bucket.resolve(way)));
        Cli run =
            cluster.submit(
                submit
                    + (way.equals("uri") ? server.upload(job, bucket.resolve("job.yaml")) : job));
        assertThat(run.code()).as(run.err()).isZero();
        assertThat(withoutTables(bucket.resolve(way))).isEqualTo(expected);
      }
      workers.get();

      Cli failed = cluster.submit(submit + "absent.yaml");
      assertThat(failed.code()).isOne();
      assertThat(failed.err()).contains("FAILED", "the driver did not finish");
    }
  }

  @Test
  void dynamicAllocationGrowsFromNoExecutor(@TempDir Path home) throws Exception {
    try (SparkCluster cluster = new SparkCluster(home, Path.of("target/lib"))) {
      cluster.addWorker(2);
      Path log = logEvents(cluster);
      cluster.configure(
          "spark.dynamicAllocation.enabled true", "spark.dynamicAllocation.executorIdleTimeout 2s");
      buildAndCompare(cluster, "dynamic", "", server.port);
      assertThat(events(log))
          .filteredOn(event -> event.get("Event").asText().equals("SparkListenerExecutorAdded"))
          .hasSizeGreaterThan(1);
    }
  }
}

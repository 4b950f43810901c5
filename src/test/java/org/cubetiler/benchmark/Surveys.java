package org.cubetiler.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Lidar;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.SparkCluster;

/** What lidar surveys of very many files cost: to build, to rerun, and to grow. */
final class Surveys {
  private static final String ON_SPARK = " --solid-angles fit --master local[2]";

  private static final Pattern AFTER_FULL_COLLECTION = Pattern.compile("Pause Full.*->(\\d+)M");

  private final Bench bench;
  private final Planets planets;

  Surveys(Bench bench, Planets planets) {
    this.bench = bench;
    this.planets = planets;
  }

  private static String options(Lidar lidar) {
    return "--layer " + lidar.folder() + ON_SPARK;
  }

  private JsonNode build(String name, Object input, String options, Path output) throws Exception {
    Path report = Files.createDirectories(output.getParent()).resolve("report.json");
    long start = System.nanoTime();
    bench.build(input, options + " --report " + report).run(output);
    ObjectNode json = (ObjectNode) new ObjectMapper().readTree(report.toFile());
    json.put("seconds", (System.nanoTime() - start) / 1e9);
    Bench.report(
        "  %-22s %6.1f s, %,d of %,d tiles, %,d blocks, %,.1f MB written",
        name,
        json.get("seconds").asDouble(),
        json.at("/tiles/written").asLong(),
        json.at("/tiles/total").asLong(),
        json.at("/blocks/computed").asLong(),
        json.at("/bytes/written").asDouble() / 1e6);
    return json;
  }

  private static double ratio(JsonNode run, JsonNode other, String measure) {
    return run.at(measure).asDouble() / other.at(measure).asDouble();
  }

  /** The driver and both executor threads share one heap of 2 GB. These are single runs. */
  void aMillionFiles() throws Exception {
    JsonNode before = null;
    JsonNode first = null;
    Path output = null;
    for (int files : new int[] {10_000, 100_000, 1_000_000}) {
      output = bench.outputOf("files " + files);
      first = build(files + " files", Cli.SAMPLE, options(planets.lidar(files)), output);
      if (before != null) {
        Target.TEN_TIMES_THE_FILES.report(ratio(first, before, "/seconds"));
      }
      before = first;
    }
    Lidar lidar = planets.lidar(1_000_000);
    assertThat(build("no change", Cli.SAMPLE, options(lidar), output).get("status").asText())
        .isEqualTo("up-to-date");
    Path added = lidar.write(1, -1, 250);
    try {
      JsonNode update = build("one more file", Cli.SAMPLE, options(lidar), output);
      Target.GROWTH_BYTES.report(ratio(update, first, "/bytes/written"));
      Target.GROWTH_TIME.report(ratio(update, first, "/seconds"));
      Path fresh = bench.outputOf("killed");
      killAtHalf(options(lidar), fresh, first.at("/blocks/computed").asLong());
      JsonNode resumed = build("a killed build's rest", Cli.SAMPLE, options(lidar), fresh);
      assertThat(resumed.at("/blocks/kept").asLong()).isPositive();
      assertThat(Built.contents(fresh)).isEqualTo(Built.contents(output));
      Bench.report("  the update equals the full build, which was killed and resumed");
    } finally {
      Files.delete(added);
    }
  }

  private void killAtHalf(String options, Path output, long blocks) throws Exception {
    Process build =
        Bench.process(
                bench.home.resolve("cubetiler"), "build", Cli.SAMPLE, "--output", output, options)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    File records = output.resolve("_state/blocks").toFile();
    // A block leaves two records.
    while (!records.exists() || records.list().length < blocks) {
      assertThat(build.waitFor(1, TimeUnit.SECONDS)).isFalse();
    }
    build.destroyForcibly().waitFor();
  }

  /** The globe is large enough to fill the cache of source tiles in both runs. */
  void heapOfAnExecutor() throws Exception {
    long[] megabytes = new long[2];
    for (int run = 0; run < 2; run++) {
      int files = run == 0 ? 10_000 : 100_000;
      Path scratch = Files.createDirectories(bench.outputOf("cluster " + files));
      Path log = scratch.resolve("gc.log");
      ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
      try (SparkCluster cluster = new SparkCluster(scratch, Path.of("target/lib"))) {
        cluster.configure(
            "spark.driver.memory 2g",
            "spark.executor.memory 1g",
            "spark.executor.extraJavaOptions -XX:+UseSerialGC -Xlog:gc:file=" + log);
        cluster.addWorker(1);
        Future<?> collecting =
            clock.scheduleWithFixedDelay(
                cluster::collectGarbageOfExecutors, 2, 2, TimeUnit.SECONDS);
        Cli job =
            cluster.submit(
                "build "
                    + planets.relief(16384)
                    + " --solid-angles fit --layer "
                    + planets.lidar(files).folder()
                    + " --output "
                    + scratch.resolve("out"));
        assertThat(job.code()).as(job.err()).isZero();
        assertThat(collecting.isDone()).isFalse();
      } finally {
        clock.shutdownNow();
      }
      megabytes[run] =
          AFTER_FULL_COLLECTION
              .matcher(Files.readString(log))
              .results()
              .mapToLong(found -> Long.parseLong(found.group(1)))
              .max()
              .orElseThrow();
      Bench.report("  %,d files: at most %d MB are live on the executor", files, megabytes[run]);
    }
    Target.EXECUTOR_HEAP.report((double) megabytes[1] / megabytes[0]);
  }

  /** The sites are of 600² at 1 m, and the table is the default one. */
  void oneMoreSite() throws Exception {
    for (String layout : List.of("files", "packed")) {
      Path sites = Files.createDirectories(bench.outputOf("sites " + layout));
      String options = "--layer " + sites + " --layout " + layout;
      Random random = new Random(21);
      JsonNode twenty = null;
      for (int site = 1; site <= 21; site++) {
        if (site == 21) {
          twenty = build("20 sites, " + layout, Cli.SAMPLE, options, bench.outputOf(layout));
        }
        LonLat place = new LonLat(random.nextDouble(-180, 180), random.nextDouble(-60, 60));
        Sites.survey(place, 600, Sites.METRE).write(sites.resolve(site + ".tif"));
      }
      JsonNode update = build("one more", Cli.SAMPLE, options, bench.outputOf(layout));
      Target.ONE_MORE_SITE.report(ratio(update, twenty, "/bytes/written"));
    }
  }

  void inManyFiles() throws Exception {
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    contenders.put("one file", bench.build(planets.dem(8192), ""));
    contenders.put("1,024 files", bench.build(planets.demInFiles(), ""));
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    Target.MANY_FILES.report(
        results.get("1,024 files").seconds() / results.get("one file").seconds());
  }
}

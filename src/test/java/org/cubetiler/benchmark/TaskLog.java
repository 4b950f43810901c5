package org.cubetiler.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What Spark's event log says of one run: the bytes that it shuffled, and the seconds of its
 * longest task and of all.
 */
record TaskLog(Bench.Result result, long shuffled, double longest, double total) {
  /** {@code withOptions} makes the run from the options that switch the log on. */
  static TaskLog of(Bench bench, String name, Function<String, Bench.Contender> withOptions)
      throws Exception {
    Path logs =
        Files.createTempDirectory(
            Files.createDirectories(bench.folder.resolve("output")), "events");
    String logging =
        Stream.of("enabled=true", "compress=false", "rolling.enabled=false", "dir=" + logs)
            .map(key -> " --conf spark.eventLog." + key)
            .collect(Collectors.joining());
    Bench.Result result = bench.measure(name, withOptions.apply(logging), 1);
    long shuffled = 0;
    DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
    try (Stream<Path> files = Files.list(logs)) {
      for (String line :
          Files.readAllLines(
              files.filter(file -> !file.toString().endsWith(".crc")).findFirst().orElseThrow())) {
        JsonNode metrics = new ObjectMapper().readTree(line).path("Task Metrics");
        shuffled += metrics.at("/Shuffle Write Metrics/Shuffle Bytes Written").asLong();
        seconds.accept(metrics.path("Executor Run Time").asDouble() / 1000);
      }
    }
    Bench.report(
        "  %.1f MB shuffled; the longest task took %.1f of %.1f core-seconds",
        shuffled / 1e6, seconds.getMax(), seconds.getSum());
    return new TaskLog(result, shuffled, seconds.getMax(), seconds.getSum());
  }
}

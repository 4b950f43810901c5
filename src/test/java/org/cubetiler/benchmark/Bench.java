package org.cubetiler.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Tool;

/** Runs whole processes in turn, and reports their median times. */
final class Bench {
  /** One of the things that are compared. */
  interface Contender {
    void run(Path output) throws Exception;
  }

  /** A contender's median wall time, and its last output. */
  record Result(double seconds, Path output) {
    long bytes() throws IOException {
      return Exported.bytes(output);
    }
  }

  final Path folder = Path.of("target/benchmark").toAbsolutePath();
  final Path home = folder.resolve("cubetiler");
  final int runs;

  Bench(Path distribution, int runs) throws Exception {
    this.runs = runs;
    remove(home);
    Tool.run("tar -xzf", distribution, "--strip-components=1 -C", Files.createDirectories(home));
    launch("env CUBETILER_CLASS_ARCHIVE=wait", home.resolve("cubetiler"), "--version");
  }

  static void remove(Path path) throws IOException {
    if (Files.exists(path)) {
      FileUtils.forceDelete(path.toFile());
    }
  }

  static void report(String pattern, Object... values) {
    System.out.println(String.format(Locale.ROOT, pattern, values));
  }

  /** {@code cubetiler build} in a heap of 2 GB. */
  Contender build(Object input, String options) {
    return build("", input, options);
  }

  Contender build(String prefix, Object input, String options) {
    return output ->
        launch(prefix, home.resolve("cubetiler"), "build", input, "--output", output, options);
  }

  Contender export(Path pyramid, String form) {
    return output ->
        launch(home.resolve("cubetiler"), "export", pyramid, "--output", output, "--as", form);
  }

  static ProcessBuilder process(Object... words) {
    ProcessBuilder command = new ProcessBuilder(Cli.arguments(words));
    command.environment().put("CUBETILER_JAVA_OPTS", "-Xmx2g");
    command.environment().put("GDAL_CACHEMAX", "1024");
    return command;
  }

  static String launch(Object... words) throws Exception {
    Cli run = Tool.capture(process(words), "");
    assertThat(run.code()).as(run.err()).isZero();
    return run.out();
  }

  Result measure(String name, Contender contender, int times) throws Exception {
    return measure(Map.of(name, contender), times).get(name);
  }

  /** Each round runs every contender once, so that a slow spell of the machine meets them all. */
  Map<String, Result> measure(Map<String, Contender> contenders, int times) throws Exception {
    Map<String, List<Double>> seconds = new LinkedHashMap<>();
    for (int round = 0; round < times; round++) {
      for (Map.Entry<String, Contender> contender : contenders.entrySet()) {
        remove(outputOf(contender.getKey()));
        Tool.run("sync");
        long start = System.nanoTime();
        contender.getValue().run(outputOf(contender.getKey()));
        seconds
            .computeIfAbsent(contender.getKey(), absent -> new ArrayList<>())
            .add((System.nanoTime() - start) / 1e9);
      }
    }
    Map<String, Result> results = new LinkedHashMap<>();
    seconds.forEach(
        (name, all) -> {
          Collections.sort(all);
          results.put(name, new Result(all.get(times / 2), outputOf(name)));
          report(
              "  %-22s %6.1f s (%.1f to %.1f)",
              name, all.get(times / 2), all.get(0), all.get(times - 1));
        });
    return results;
  }

  Path outputOf(String name) {
    return folder.resolve("output").resolve(name.replaceAll("\\W+", "-"));
  }
}

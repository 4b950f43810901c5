package org.cubetiler.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cubetiler.cli.Main;

/** One run of the real command line, in this JVM. */
public record Cli(int code, String out, String err) {
  public static final Path SAMPLE = Path.of("jobs/data/earth-relief.tif").toAbsolutePath();

  /** An argument that may hold spaces. */
  public record Word(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  /** A path is one argument, and any other word is split at its spaces. */
  public static Cli run(Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new PrintWriter(out), new PrintWriter(err), arguments(words).toArray(String[]::new));
    return new Cli(code, out.toString(), err.toString());
  }

  public static List<String> arguments(Object... words) {
    return Arrays.stream(words)
        .flatMap(
            word ->
                word instanceof Path || word instanceof Word
                    ? Stream.of(word.toString())
                    : Arrays.stream(word.toString().split(" ", -1)))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /**
   * A small job runs on threads. For one layout of two this asks for Spark, so that both are
   * tested.
   */
  public static String engineFor(String layout) {
    return layout.equals("packed") ? "--master local[2]" : "";
  }

  public static Cli succeed(Object... words) {
    Cli run = run(words);
    assertThat(run.code).as(run.err).isZero();
    return run;
  }

  public static Built build(TestTiff source, Path parent, String options) throws IOException {
    return build(source.write(Files.createTempFile(parent, "source", ".tif")), parent, options);
  }

  /** Builds into a new folder beside nothing else, and opens the result. */
  public static Built build(Object input, Path parent, String options) throws IOException {
    Path output = Files.createTempDirectory(parent, "pyramid");
    succeed("build", input, "--output", output, options);
    return new Built(output);
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }

  /** Exit code 2, and one message with these words and no stack trace. */
  public void assertRefused(String... words) {
    assertThat(code).as(out + err).isEqualTo(2);
    assertThat(err)
        .contains(words)
        .doesNotContain("\tat ", "Exception")
        .containsOnlyOnce("cubetiler: ");
  }
}

package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.junit.jupiter.api.io.TempDir;

/** Tests that build into one output again and again. */
abstract class Reruns {
  @TempDir Path scratch;

  Path output() {
    return scratch.resolve("out");
  }

  JsonNode build(Object input, String options) throws IOException {
    Path report = scratch.resolve("report.json");
    Cli.succeed("build", input, "--output", output(), "--report", report, options);
    return new ObjectMapper().readTree(report.toFile());
  }

  void assertEqualsFullBuild(Object input, String options) throws IOException {
    assertThat(Built.contents(output()))
        .isEqualTo(Built.contents(Cli.build(input, scratch, options).folder));
  }
}

package org.cubetiler.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cubetiler.base.files.Locations;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Tool;
import org.cubetiler.use.export.JobExports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;
import picocli.CommandLine;

/** The examples for clusters cannot all be run here, but their arguments can be. */
class DeployTest {
  private static final Path DEPLOY = Path.of("deploy");

  private static List<String> wordsAfter(String marker, String text) {
    assertThat(text).contains(marker);
    return List.of(
        text.substring(text.indexOf(marker) + marker.length())
            .replaceAll("[\\\\\"]", "")
            .strip()
            .split("\\s+"));
  }

  static Stream<List<String>> jobs() throws IOException {
    Map<String, Map<String, Map<String, List<String>>>> scheduled =
        new Yaml().load(Files.readString(DEPLOY.resolve("kubernetes/scheduled.yaml")));
    List<String> step = new ArrayList<>();
    new ObjectMapper()
        .readTree(DEPLOY.resolve("emr-step.json").toFile())
        .at("/0/Args")
        .forEach(word -> step.add(word.asText()));
    Matcher dag =
        Pattern.compile("(?s)application_args=(\\[.*?]),\n")
            .matcher(Files.readString(DEPLOY.resolve("airflow_dag.py")));
    assertThat(dag.find()).isTrue();
    return Stream.of(
        wordsAfter(
            "/cubetiler.jar",
            Files.readString(DEPLOY.resolve("kubernetes/submit.sh"))
                .replaceFirst("(?s)\n\n# spark-submit exits.*", "")),
        scheduled.get("spec").get("template").get("arguments"),
        wordsAfter("/cubetiler.jar", String.join(" ", step)),
        new Yaml().<List<String>>load(dag.group(1)));
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void theRealCommandLineTakesTheJobsArguments(List<String> arguments) throws IOException {
    CommandLine.ParseResult parsed =
        Main.parser(Main.commandsFor()).parseArgs(arguments.toArray(String[]::new));
    BuildCommand build = (BuildCommand) parsed.subcommand().commandSpec().userObject();
    RunOptions options = build.options;
    JobFile.apply(
        DEPLOY.resolve(Locations.name(build.job)).toAbsolutePath().toString(),
        options,
        parsed.subcommand());
    JobExports.checkOptions(options.exports, options.build);

    // The policy must let the job do what it does.
    JsonNode policy = new ObjectMapper().readTree(DEPLOY.resolve("s3-policy.json").toFile());
    assertThat(allows(policy, "s3:GetObject", build.job)).isTrue();
    assertThat(options.build.checkedLayers().stream().flatMap(layer -> layer.inputs().stream()))
        .allMatch(input -> allows(policy, "s3:GetObject", input + "/a.tif"));
    assertThat(allows(policy, "s3:PutObject", options.report)).isTrue();
    assertThat(List.of("s3:GetObject", "s3:PutObject", "s3:DeleteObject"))
        .allMatch(
            action -> allows(policy, action, options.build.outputLocation() + "/pyramid.json"))
        .allMatch(
            action ->
                options.exports.stream()
                    .allMatch(export -> allows(policy, action, export.output + "/0")));
    assertThat(options.exports).hasSize(2);
  }

  private static boolean allows(JsonNode policy, String action, String uri) {
    for (JsonNode statement : policy.get("Statement")) {
      String prefix = statement.get("Resource").asText().replace("arn:aws:s3:::", "s3a://");
      if (statement.get("Action").toString().contains(action)
          && prefix.endsWith("*")
          && uri.startsWith(prefix.replace("*", ""))) {
        return true;
      }
    }
    return false;
  }

  @Test
  void theImageAndTheExamplesAgreeOnWhereTheJarIs() throws IOException {
    assertThat(DEPLOY.resolve("Dockerfile")).content().contains(" /opt/cubetiler/cubetiler.jar");
    assertThat(List.of("kubernetes/submit.sh", "kubernetes/scheduled.yaml"))
        .allSatisfy(
            file ->
                assertThat(DEPLOY.resolve(file))
                    .content()
                    .contains("local:///opt/cubetiler/cubetiler.jar"));
  }

  @Test
  void theNamespaceIsCreatedFirstAndThePolicyReadsTheStepsJar() throws IOException {
    List<Object> objects = new ArrayList<>();
    new Yaml()
        .loadAll(Files.readString(DEPLOY.resolve("kubernetes/rbac.yaml")))
        .forEach(objects::add);
    assertThat(objects)
        .hasSize(4)
        .first()
        .isEqualTo(
            Map.of(
                "apiVersion", "v1", "kind", "Namespace", "metadata", Map.of("name", "cubetiler")));
    String jar =
        Pattern.compile("s3://\\S+\\.jar")
            .matcher(Files.readString(DEPLOY.resolve("emr-step.json")))
            .results()
            .findFirst()
            .orElseThrow()
            .group();
    assertThat(
            allows(
                new ObjectMapper().readTree(DEPLOY.resolve("s3-policy.json").toFile()),
                "s3:GetObject",
                jar.replace("s3:", "s3a:")))
        .isTrue();
  }

  /**
   * The two programs are stand-ins: one prints its arguments, and the other the pod's exit code.
   */
  @ParameterizedTest
  @CsvSource({"0,0", "3,3", "'',1"})
  void theKubernetesScriptEndsAsItsDriverDid(String podCode, int code, @TempDir Path bin)
      throws Exception {
    for (Map.Entry<String, String> program :
        Map.of("spark-submit", "\"$@\"", "kubectl", podCode).entrySet()) {
      Files.writeString(bin.resolve(program.getKey()), "#!/bin/sh\necho " + program.getValue())
          .toFile()
          .setExecutable(true);
    }
    ProcessBuilder script =
        new ProcessBuilder("deploy/kubernetes/submit.sh", "https://127.0.0.1:1", "image");
    script
        .environment()
        .merge("PATH", bin.toString(), (path, first) -> first + File.pathSeparator + path);
    Cli run = Tool.capture(script, "");
    assertThat(run.code()).as(run.err()).isEqualTo(code);
    assertThat(run.out())
        .contains("--conf spark.locality.wait=0")
        .doesNotContain("--properties-file");
  }
}

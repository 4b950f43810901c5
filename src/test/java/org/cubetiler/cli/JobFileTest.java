package org.cubetiler.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.s3a.S3AUtils;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Faults;
import org.cubetiler.testing.FileServer;
import org.cubetiler.testing.Stac;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

class JobFileTest {
  @TempDir Path scratch;

  private Cli dryRun(String yaml, String flags) throws IOException {
    return Cli.run(
        "build --dry-run --job", Files.writeString(scratch.resolve("job.yaml"), yaml), flags);
  }

  @Test
  void aFlagOverridesItsKey() throws IOException {
    Cli run =
        dryRun(
            "inputs: ["
                + Cli.SAMPLE
                + "]\n"
                + "output: somewhere\n"
                + "method: qsc\n"
                + "tile-size: 064\n"
                + "border: 2\n"
                + "bounds: [0, 0, 10, 10]\n",
            "--border 5 -o elsewhere");
    assertThat(run.out()).contains("qsc", "64 × 64", "border 5", "elsewhere");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsWhatEditorsSave(String charset) throws IOException {
    Files.copy(Cli.SAMPLE, scratch.resolve("relief map.tif"));
    for (String mark : List.of("", "\uFEFF")) {
      String yaml =
          mark
              + "# Höhe\r\n"
              + "inputs: relief map.tif\r\n"
              + "output: out\r\n"
              + "dry-run: yes\r\n"
              + "conf:\r\n"
              + "  spark.ui.enabled: false\r\n";
      Path job = Files.write(scratch.resolve("job.yaml"), yaml.getBytes(Charset.forName(charset)));
      assertThat(Cli.succeed("build --job", job).out())
          .contains(scratch.resolve("relief map.tif").toString(), "Nothing was written");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tilesize: 256|unknown key 'tilesize'",
        "method: mercator|unknown method",
        "border: 1\\nborder: 2|line 2: 'border' is given twice",
        "output:|value is missing",
        "output: [a, b]|single value",
        "overwrite: maybe|--overwrite",
        "a: [b|not valid YAML",
        "just words|not a job file"
      })
  void namesTheFileAndTheCause(String yaml, String cause) throws IOException {
    dryRun(yaml.replace("\\n", "\n"), "").assertRefused("job.yaml", cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gebco", "copernicus-dem", "blue-marble", "mola", "lola"})
  void theJobsForPublishedDataParse(String job) {
    // With the sample as the input, as the data is not here.
    assertThat(
            Cli.succeed("build --dry-run --job jobs/" + job + ".yaml", Cli.SAMPLE, "--format tiff")
                .out())
        .contains("out/" + job);
  }

  @Test
  void theLayersJobLaysColoradoOverTheEarth() throws IOException {
    Cli run = Cli.succeed("build --job jobs/layers.yaml --output", scratch.resolve("out"));
    assertThat(run.out()).containsPattern("(?s)earth +1 .*colorado +1 .*solid angles takes");
    Built built = new Built(scratch.resolve("out"));
    assertThat(Exported.bytes(built.folder.resolve("solid-angles")))
        .isLessThan(Exported.bytes(built.folder.resolve("tiles")) / 50);
    assertThat(built.sample(-105.4858, 37.5767).get(0)).isBetween(4270.0, 4322.0);
    assertThat(built.rows()).hasSizeLessThan(300);
  }

  /** With a sample in place of the data, which is not here. */
  @ParameterizedTest
  @CsvSource({"gebco-copernicus,copernicus", "moon,south", "whole-earth,rema"})
  void theLayeredJobsForPublishedDataParse(String job, String top) throws IOException {
    String yaml =
        Files.readString(Path.of("jobs", job + ".yaml"))
            .replaceAll("downloads/[a-z-]+|s3a://.*", Cli.SAMPLE.toString());
    assertThat(dryRun(yaml, "").out()).contains(top, "adaptive", "Nothing was written");
  }

  @ParameterizedTest
  @ValueSource(strings = {"copernicus-dem", "gebco-copernicus", "whole-earth"})
  void anEndpointFromTheEnvironmentDoesNotMoveTheBucketsOfAJob(String job) throws IOException {
    String yaml = Files.readString(Path.of("jobs", job + ".yaml"));
    Configuration settings = new Configuration(false);
    settings.set("fs.s3a.endpoint", "http://127.0.0.1:9000");
    new Yaml().<Map<String, Map<String, String>>>load(yaml).get("conf").forEach(settings::set);
    assertThat(Pattern.compile("s3a://([^/]+)").matcher(yaml).results())
        .hasSize(2)
        .allMatch(
            bucket ->
                S3AUtils.propagateBucketOptions(settings, bucket.group(1))
                    .get("fs.s3a.endpoint")
                    .endsWith(".amazonaws.com"));
  }

  /** With two small tiles that are named as the buckets name theirs. */
  @Test
  void theCopernicusJobFillsTheTilesThatItsFinerBucketLacks() throws IOException {
    for (String tile :
        List.of(
            "90m/Copernicus_DSM_COG_30_N40_00_E044_00_DEM",
            "30m/Copernicus_DSM_COG_10_N40_00_E042_00_DEM")) {
      Path folder = Files.createDirectories(scratch.resolve("copernicus-dem-" + tile));
      Faults.flat(1000)
          .at(tile.contains("E044") ? 44 : 42, 41, 0.125, 0.125)
          .write(folder.resolve(folder.getFileName() + ".tif"));
    }
    String yaml =
        Files.readString(Path.of("jobs/copernicus-dem.yaml")).replace("s3a:/", scratch.toString());
    Built built =
        Cli.build(
            "--job " + Files.writeString(scratch.resolve("job.yaml"), yaml),
            scratch,
            "--tile-size 128 --max-level 1 --resampling nearest");
    assertThat(List.of(built.at(44.5, 40.5), built.at(42.5, 40.5), built.at(0, 0)))
        .containsExactly(1000.0, 1000.0, 0.0);
  }

  /** With a server that names its assets as swisstopo's does. */
  @Test
  void theSwissJobReadsItsSurveyThroughStac() throws IOException {
    String name = "swissalti3d_2024_2617-1091_";
    Faults.flat(4000)
        .projected(2056, 2_617_000, 1_092_000, 100)
        .write(scratch.resolve(name + "2_2056_5728.tif"));
    String assets =
        Stream.of("0.5_2056_5728.tif", "2_2056_5728.tif", "2_2056_5728.xyz.zip")
            .map(key -> "\"" + name + key + "\":{\"href\":\"" + name + key + "\"}")
            .collect(Collectors.joining(","));
    Files.writeString(
        scratch.resolve("items"),
        Stac.page(List.of(Stac.itemOf(assets, "2024-01-01T00:00:00Z")), ""));
    try (FileServer server = new FileServer(scratch)) {
      String yaml =
          Files.readString(Path.of("jobs/swissalti3d.yaml"))
              .replaceFirst("https://data\\S*/items", server.address("items"))
              .replace("data/earth-relief.tif", Cli.SAMPLE.toString());
      Built built =
          Cli.build(
              "--job " + Files.writeString(scratch.resolve("job.yaml"), yaml),
              scratch,
              "--tile-size 64");
      assertThat(built.sample(7.6625, 45.976)).containsExactly(4000.0);
    }
  }

  @Test
  void theBlueMarbleVrtNamesItsImages() {
    Cli.run("build --dry-run --job jobs/blue-marble.yaml")
        .assertRefused("blue-marble.vrt", "A1.jpg: no such file");
  }
}

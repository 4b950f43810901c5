package org.cubetiler.base.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.OnS3;
import org.cubetiler.testing.Planet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How many requests a rerun, a search for inputs and a sweep make. */
@Tag("interop")
class S3RequestsIT extends OnS3 {
  private static final String SMALL = "--tile-size 16 --max-level 1";

  private static List<String> requestsOf(Object... words) throws IOException {
    try (LoopbackProxy proxy = new LoopbackProxy(server.port, 0)) {
      Cli.succeed(
          Stream.concat(Arrays.stream(words), Stream.of(server.options(proxy.port()))).toArray());
      return proxy.requests(".*").stream()
          .map(request -> URLDecoder.decode(request.line(), StandardCharsets.UTF_8))
          .toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s/in", "%s/in/0*.tif", "@%s/list.txt"})
  void headersAreReadOnceAndSideFilesAreLearntFromTheListing(String form) throws IOException {
    Path sources = Files.createTempDirectory(scratch, "sources");
    Path parts = Planet.mosaic(sources.resolve("in"), 12, 72, 16, 16);
    Files.write(
        sources.resolve("list.txt"),
        IntStream.range(0, 72).mapToObj(file -> "in/" + Planet.nameOf(file)).toList());
    Path bucket = server.newBucket();
    String input = form.replace("%s", server.uploadAll(sources, bucket.resolve("sources")));
    String build =
        "build " + input + " --output " + server.uri(bucket.resolve("out")) + " " + SMALL;

    assertThat(requestsOf(build)).noneMatch(line -> line.matches("HEAD .*/in/00.*"));
    // No Spark could start with this master.
    assertThat(requestsOf(build, "--master none"))
        .hasSizeLessThan(20)
        .noneMatch(line -> line.matches("(PUT|\\w+ \\S*/sources/in/00).*"));

    Path side =
        Files.writeString(
            parts.resolve("00030.tif.aux.xml"),
            "<PAMDataset><PAMRasterBand"
                + " band=\"1\"><NoDataValue>30</NoDataValue></PAMRasterBand></PAMDataset>");
    server.upload(side, bucket.resolve("sources/in").resolve(side.getFileName()));
    assertThat(requestsOf(build, "--dry-run"))
        .filteredOn(line -> line.matches("GET \\S*/sources/in/0.*"))
        .hasSize(2)
        .allMatch(line -> line.contains("00030"));
    requestsOf(build);
    assertThat(Built.contents(bucket.resolve("out")))
        .isEqualTo(Built.contents(Cli.build(parts, scratch, SMALL).folder));
  }

  @Test
  void aGlobListsOnlyWhatItsFixedPartsLeaveOpen() throws IOException {
    Path sources = Files.createTempDirectory(scratch, "sources");
    // Each file has a place of its own, as a glob may not hold two products for one place.
    int place = 0;
    for (String name : List.of("N10/dem", "N10/masks", "N11/dem", "N20/dem")) {
      Path folder = Files.createDirectories(sources.resolve(name));
      for (int file = 0; file < 2; file++) {
        Planet.part(8, place++, 16, 0).write(folder.resolve(Planet.nameOf(file)));
      }
    }
    String root = server.uploadAll(sources, server.newBucket().resolve("s"));

    assertThat(requestsOf("info", root + "/N1*/dem/000*.tif"))
        .filteredOn(line -> line.contains("list-type") && !line.contains("*"))
        .allMatch(
            line ->
                line.matches(".*prefix=s/N1(./dem(/000)?)?[& ].*") && line.contains("delimiter=/"));
    for (String glob :
        List.of(
            "N1*/dem/000*.tif",
            "N?0/*/*1.tif",
            "**/00000.tif",
            "{N10/dem,N20/dem}/*",
            "N1[01]/{dem,masks}/00001.tif")) {
      assertThat(
              Cli.succeed("info --json", root + "/" + glob, server.options())
                  .json()
                  .get("files")
                  .asInt())
          .as(glob)
          .isEqualTo(Cli.succeed("info --json", sources.resolve(glob)).json().get("files").asInt())
          .isEqualTo(countMatches(sources, glob));
    }
  }

  private static int countMatches(Path folder, String glob) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return (int)
          files
              .filter(Files::isRegularFile)
              .map(folder::relativize)
              .filter(FileSystems.getDefault().getPathMatcher("glob:" + glob)::matches)
              .count();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {50_000, 20})
  void tilesAreDroppedInBulkByTheDriverOrTheExecutors(int driverFiles) throws IOException {
    Path output = server.newBucket().resolve("out");
    server.uploadAll(Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 2").folder, output);
    Path report = Files.createTempFile(scratch, "report", ".json");
    String options =
        "--tile-size 16 --max-level 0 --conf spark.cubetiler.driverFiles=" + driverFiles;

    List<String> requests =
        requestsOf(
            "build",
            Cli.SAMPLE,
            "--overwrite --output",
            server.uri(output),
            options,
            "--report",
            report);

    assertThat(requests)
        .noneMatch(line -> line.matches("(DELETE|HEAD) \\S*/tiles/../[12].*|PUT \\S*/ .*"));
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(Cli.SAMPLE, scratch, options).folder));
    JsonNode json = new ObjectMapper().readTree(report.toFile());
    assertThat(json.at("/tiles/removed").asInt()).isEqualTo(120);
    assertThat(json.findValuesAsText("name").containsAll(List.of("list", "sweep")))
        .isEqualTo(driverFiles == 20);
    assertThat(
            Cli.succeed(
                    "build", Cli.SAMPLE, "--output", server.uri(output), options, server.options())
                .out())
        .contains("up to date");
  }

  @Test
  void aStoreThatCannotDeleteInBulkIsSweptToo() throws IOException {
    Path output = server.newBucket().resolve("out");
    server.uploadAll(Cli.build(Cli.SAMPLE, scratch, SMALL).folder, output);
    try (LoopbackProxy proxy =
        new LoopbackProxy(
            server.port,
            request ->
                request.line().matches("POST .*delete.*")
                    ? LoopbackProxy.Fate.NOT_IMPLEMENTED
                    : LoopbackProxy.Fate.PASSED)) {
      Cli.succeed(
          "build",
          Cli.SAMPLE,
          "--overwrite --tile-size 16 --max-level 0 --output",
          server.uri(output),
          server.options(proxy.port()));
    }
    assertThat(new Built(output).tiles(1)).isEmpty();
  }
}

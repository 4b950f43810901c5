package org.cubetiler.base.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.FileServer;
import org.cubetiler.testing.Lidar;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A survey of 1,000 files behind a signed, paged search, on a slow and faulty server with TLS. */
@Tag("interop")
class WebSurveyIT {
  private static final String OPTIONS = " --tile-size 64 --depth adaptive --solid-angles fit";

  @TempDir Path scratch;

  private Cli launch(Object... words) throws Exception {
    List<String> command =
        new ArrayList<>(
            Cli.arguments(
                Tool.java(),
                "@conf/jvm.options -XX:TieredStopAtLevel=1"
                    + " -Dlog4j2.configurationFile=conf/log4j2.properties"
                    + " -Dcubetiler.defaults=conf/spark-defaults.conf",
                FileServer.trusting(scratch.resolve("keys.p12")),
                "-cp target/cubetiler.jar:target/lib/* org.cubetiler.cli.Main"));
    command.addAll(Cli.arguments(words));
    return Tool.capture(new ProcessBuilder(command), "");
  }

  private String into(String name) {
    return " --output %1$s --report %1$s.json".formatted(scratch.resolve(name)) + OPTIONS;
  }

  private JsonNode report(String name) throws IOException {
    return new ObjectMapper().readTree(scratch.resolve(name + ".json").toFile());
  }

  /** Checks that a run from the web wrote the same files, with the same work, as a local one. */
  private void assertEqualsTheLocalBuild(Cli run, Lidar lidar) throws IOException {
    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.out() + run.err() + report("web")).doesNotContain("Secret");
    assertThat(Cli.run("build", lidar.folder(), into("local")).code()).isZero();
    Map<String, String> local = Built.contents(scratch.resolve("local"));
    Map<String, String> web = Built.contents(scratch.resolve("web"));
    // The manifest has the inputs' fingerprint, of which their addresses are a part.
    Stream.of(local, web).forEach(contents -> contents.remove("pyramid.json"));
    assertThat(web).isEqualTo(local);
    assertThat(report("web").get("blocks")).isEqualTo(report("local").get("blocks"));
    assertThat(report("web").get("tiles")).isEqualTo(report("local").get("tiles"));
  }

  @Test
  void equalsTheLocalBuildAndOneChangedFileIsAnUpdate() throws Exception {
    // The index names the layer after its input, so the folder has the name of the search.
    Lidar lidar = new Lidar(scratch.resolve("search"), 16, 5, DataType.FLOAT32).fill(10, 10);
    try (FileServer server = FileServer.withTls(lidar.folder(), scratch.resolve("keys.p12"))) {
      server.delayMillis = 30;
      server.faults = 0.05;
      server.signature = "sig=Secret1";
      assertEqualsTheLocalBuild(
          launch("build --master local[2]", server.search(100), into("web")), lidar);

      new TestTiff(16, 16, DataType.FLOAT32, 1, (x, y, band) -> 7)
          .projected(32633, 480_000.25, 5_000_000.25, 5)
          .write(lidar.folder().resolve("3/0/0.tif"));
      server.signature = "sig=Secret2";
      assertEqualsTheLocalBuild(launch("build", server.search(100), into("web")), lidar);
      JsonNode tiles = report("web").get("tiles");
      assertThat(tiles.get("written").asInt()).isBetween(1, tiles.get("kept").asInt() / 4);

      server.signature = "sig=Secret3";
      server.faults = 0;
      server.requests.clear();
      assertThat(launch("build", server.search(100), into("web")).out()).contains("up to date");
      assertThat(server.requests)
          .filteredOn(path -> path.endsWith(".tif"))
          .hasSize(1000)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void noRedirectLeadsFromHttpsToHttp() throws Exception {
    try (FileServer plain = new FileServer(scratch);
        FileServer secure = FileServer.withTls(scratch, scratch.resolve("keys.p12"))) {
      secure.hook = exchange -> FileServer.redirect(exchange, plain.address("a.tif"));
      launch("info", secure.address("a.tif")).assertRefused(secure.address("a.tif"), "less safe");
      assertThat(plain.requests).isEmpty();
    }
  }
}

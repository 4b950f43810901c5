package org.cubetiler.use.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Sources;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportRoutesTest {
  static Path scratch;
  static Built built;

  @BeforeAll
  static void build(@TempDir Path folder) throws IOException {
    scratch = folder;
    built = Cli.build(Cli.SAMPLE, folder, "--tile-size 16 --max-level 0");
  }

  private static HttpResponse<byte[]> ask(
      WebServer server, String method, String path, String range) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server.url() + path))
            .method(method, HttpRequest.BodyPublishers.noBody());
    return HttpClient.newHttpClient()
        .send(
            (range.isEmpty() ? request : request.header("Range", range)).build(),
            HttpResponse.BodyHandlers.ofByteArray());
  }

  private static List<String> headers(HttpResponse<?> response, String... names) {
    return Arrays.stream(names)
        .map(name -> response.headers().firstValue(name).orElse(""))
        .toList();
  }

  @Test
  void terrainHasItsTypeAndEncodingAndNothingElseIsServed() throws Exception {
    Path terrain = Exported.of(built, "quantized-mesh");
    Files.writeString(terrain.resolveSibling("beside.json"), "{}");
    Files.writeString(terrain.resolve("notes.txt"), "mine");
    try (WebServer server = Exported.serve(terrain)) {
      HttpResponse<byte[]> tile = ask(server, "GET", "0/1/0.terrain?v=1.0.0", "");

      assertThat(tile.body()).isEqualTo(Files.readAllBytes(terrain.resolve("0/1/0.terrain")));
      assertThat(headers(tile, "Content-Type", "Content-Encoding", "Access-Control-Allow-Origin"))
          .containsExactly("application/vnd.quantized-mesh", "gzip", "*");
      assertThat(ask(server, "OPTIONS", "layer.json", "").statusCode()).isEqualTo(204);
      assertThat(ask(server, "PUT", "layer.json", "").statusCode()).isEqualTo(405);
      for (String path :
          List.of(
              "../beside.json", "0/%2e%2e/%2e%2e/beside.json", "notes.txt", "0", "9/0/0.terrain")) {
        assertThat(ask(server, "GET", path, "").statusCode()).as(path).isEqualTo(404);
      }
    }
  }

  @Test
  void anArchiveIsServedInRangesUnderItsOwnName() throws Exception {
    Path archive = scratch.resolve("my \"map\".pmtiles");
    Cli.succeed("export", built.folder, "--as xyz --output", archive);
    byte[] bytes = Files.readAllBytes(archive);
    Files.writeString(scratch.resolve("beside.json"), "{}");
    String path = "my%20%22map%22.pmtiles";
    try (WebServer server = Exported.serve(archive)) {
      HttpResponse<byte[]> part = ask(server, "GET", path, "bytes=2-6");

      assertThat(part.statusCode()).isEqualTo(206);
      assertThat(part.body()).asString().isEqualTo("Tiles");
      assertThat(headers(part, "Content-Range")).containsExactly("bytes 2-6/" + bytes.length);
      assertThat(ask(server, "GET", path, "bytes=-4").body())
          .isEqualTo(Arrays.copyOfRange(bytes, bytes.length - 4, bytes.length));
      assertThat(ask(server, "GET", path, "bytes=0-999999999").body()).isEqualTo(bytes);
      assertThat(ask(server, "GET", path, "bytes=" + bytes.length + "-").statusCode())
          .isEqualTo(416);
      assertThat(headers(ask(server, "HEAD", path, ""), "Content-Length"))
          .containsExactly("" + bytes.length);
      assertThat(ask(server, "GET", "beside.json", "").statusCode()).isEqualTo(404);
      assertThat(ask(server, "GET", "", "").body())
          .asString()
          .contains("data-source=\"" + path + "\"", "addProtocol");
    }
    Cli.run("serve", Files.writeString(scratch.resolve("no.pmtiles"), "no"))
        .assertRefused("no.pmtiles", "not a PMTiles");
  }

  @Test
  void aFolderThatOnlyHasAFileOfSuchANameIsNoExport() throws IOException {
    Path folder = Files.createDirectory(scratch.resolve("project"));
    Files.writeString(folder.resolve("config.json"), "{\"password\": \"mine\"}");

    assertThat(ServedExport.find(Sources.LOCAL, folder.toString())).isEmpty();
  }

  @Test
  void aMapForAnotherHostIsServedUnderThisOnesAddress() throws Exception {
    try (WebServer server =
        Exported.serve(Exported.of(built, "xyz --url https://tiles.example.org/a"))) {
      assertThat(ask(server, "GET", "tiles.json", "").body())
          .asString()
          .contains("[\"" + server.url() + "{z}/{x}/{y}.png\"]");
    }
  }
}

package org.cubetiler.use.viewer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cubetiler.cli.Main;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ViewerServerTest {
  @TempDir static Path scratch;
  static Built earth;
  static WebServer server;
  static final List<String> ERRORS = Collections.synchronizedList(new ArrayList<>());

  @BeforeAll
  static void start() throws IOException {
    earth =
        Cli.build(Cli.SAMPLE, scratch, "--tile-size 256 --layout packed --bounds=-180,-30,180,90");
    server = serve(ERRORS, earth.folder);
  }

  static WebServer serve(List<String> errors, Path... folders) throws IOException {
    List<Pyramid> pyramids = new ArrayList<>();
    for (Path folder : folders) {
      pyramids.add(Pyramid.open(Sources.LOCAL, folder.toString()));
    }
    return new WebServer(
        new ViewerRoutes(new Scene(pyramids)),
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
        errors::add);
  }

  @AfterAll
  static void stop() {
    server.close();
    assertThat(ERRORS).isEmpty();
  }

  /** Over a plain socket, as a client library would tidy the path and set the host. */
  private static String get(String path, String host) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort())) {
      socket
          .getOutputStream()
          .write(
              ("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(StandardCharsets.ISO_8859_1));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
    }
  }

  private static byte[] body(String path) throws IOException {
    return get(path, "localhost").split("\r\n\r\n", 2)[1].getBytes(StandardCharsets.ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/",
        "/main.js",
        "/lib/three.module.min.js",
        "/lib/three.core.min.js",
        "/scene.json"
      })
  void thePageComesFromTheJar(String path) throws IOException {
    assertThat(get(path, "127.0.0.1:80")).startsWith("HTTP/1.1 200").contains("default-src 'self'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/../pom.xml",
        "/%2e%2e/pom.xml",
        "/pyramid.json",
        "/Scene.class",
        "/lib/../../pom.properties",
        "/relief/px/1/2/0",
        "/relief/px/40/0/0",
        "/sample/0/91"
      })
  void nothingElseIsServed(String path) throws IOException {
    assertThat(get(path, "localhost")).startsWith("HTTP/1.1 404");
  }

  @Test
  void aRegionOfTheEarthHasNoColourOfWater() throws IOException {
    Built region =
        Cli.build(Path.of("jobs/data/colorado.tif"), scratch, "--tile-size 64 --max-level 8");
    JsonNode scene =
        new Scene(List.of(Pyramid.open(Sources.LOCAL, region.folder.toString()))).describe();
    assertThat(scene.at("/relief/colours"))
        .isNotEmpty()
        .allMatch(rgb -> (rgb.asInt() & 255) <= (rgb.asInt() >> 8 & 255));
    assertThat(scene.get("lon").asDouble()).isCloseTo(-105.2, within(0.02));
    assertThat(scene.get("extent").asDouble())
        .isCloseTo(Math.toRadians(0.73), withinPercentage(10));
  }

  @Test
  void anotherSitesNameIsRefused() throws IOException {
    assertThat(get("/scene.json", "localhost.example.org")).startsWith("HTTP/1.1 403");
  }

  @Test
  void aNodeIsItsTileWithItsNeighboursEdges() throws IOException {
    FloatBuffer heights =
        ByteBuffer.wrap(body("/relief/pz/1/1/0")).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    Pyramid pyramid = Pyramid.open(Sources.LOCAL, earth.folder.toString());
    for (Cell cell :
        List.of(
            new Cell(Face.PZ, 300, 40),
            new Cell(Face.PZ, 255, 40),
            new Cell(Face.PZ, 512, 40),
            new Cell(Face.PZ, 300, -1))) {
      assertThat((double) heights.get((int) ((cell.row() + 1) * 258 + cell.column() - 255)))
          .isEqualTo(
              new TileReader(pyramid).sample(earth.centre(1, cell.folded(512)), 1).values().get(0));
    }
    assertThat(get("/relief/ny/1/0/0", "localhost")).startsWith("HTTP/1.1 204");
    assertThat(new ObjectMapper().readTree(body("/sample/88.5/-12.25")))
        .isEqualTo(Cli.succeed("sample --lon 88.5 --lat -12.25 --json", earth.folder).json());
  }

  @Test
  void theCommandListensOnLoopbackAndSaysWhere() throws Exception {
    Cli.run("serve", earth.folder, "--port", URI.create(server.url()).getPort())
        .assertRefused("--port", "in use");
    StringWriter out = new StringWriter();
    Thread command =
        new Thread(
            () ->
                Main.run(
                    new PrintWriter(out, true),
                    new PrintWriter(out, true),
                    "serve",
                    earth.folder.toString(),
                    "--port",
                    "0"));
    command.start();
    while (command.isAlive() && !out.toString().contains("\n")) {
      Thread.sleep(10);
    }
    command.interrupt();
    command.join();
    assertThat(out.toString()).startsWith("Serving at http://127.0.0.1:");
  }
}

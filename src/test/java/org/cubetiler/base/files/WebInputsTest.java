package org.cubetiler.base.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FileUtils;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Faults;
import org.cubetiler.testing.FileServer;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.Stac;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Zips;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs on a web server. */
class WebInputsTest {
  private static final String OPTIONS = "--tile-size 32 --solid-angles tiles";
  private static final String SECRET = "Ze3PqSecret";

  @TempDir Path scratch;
  private Path site;
  private Path output;
  private FileServer server;

  @BeforeEach
  void start() throws IOException {
    site = Files.createDirectory(scratch.resolve("site"));
    output = scratch.resolve("out");
    server = new FileServer(site);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  /** A globe of 128 kB, in 32 tiles. */
  private Path globe(String name, int version) throws IOException {
    Path file =
        new TestTiff(256, 128, DataType.FLOAT32, 1, (x, y, band) -> x + y + (y > 100 ? version : 0))
            .tiles(32)
            .write(site.resolve(name));
    return Files.setLastModifiedTime(
        file, FileTime.fromMillis(1_000_000_000_000L + 5000L * version));
  }

  private Cli build(Object input, String more) {
    return Cli.run("build", input, "--output", output, OPTIONS, more);
  }

  private void assertBuilds(Object input, Path local) throws IOException {
    Cli.succeed("build", input, "--output", output, OPTIONS);
    assertThat(new Built(output).difference(Cli.build(local, scratch, OPTIONS))).isZero();
  }

  @ParameterizedTest
  @CsvSource({"true,ETag", "true,Last-Modified", "true,none", "false,ETag", "false,none"})
  void aFileIsBuiltAndUpdatedWhateverTheServerOffers(boolean ranges, String validator)
      throws IOException {
    server.ranges = ranges;
    server.validator = validator;
    assertBuilds(server.address("a.tif"), globe("a.tif", 0));
    assertThat(server.requests).containsOnly("/a.tif");
    if (!ranges) {
      assertThat(server.requests).hasSize(1);
    }
    assertThat(build("/vsicurl/" + server.address("a.tif"), "").out()).contains("up to date");
    assertBuilds(server.address("a.tif"), globe("a.tif", 1));
  }

  @Test
  void aLargeFileWithoutRangesIsReadWholeOnce() throws IOException {
    server.ranges = false;
    Path file =
        new TestTiff(2200, 1100, DataType.FLOAT32, 1, TestTiff.noise(9))
            .tiles(256)
            .write(site.resolve("a.tif"));
    Cli.succeed("ingest", server.address("a.tif"), "--output", output);
    assertThat(server.requests).as("a lookup that is broken off, and the download").hasSize(2);
    assertThat(
            Arrays.equals(
                Sources.pixels(Sources.open(output))[0], Sources.pixels(Sources.open(file))[0]))
        .isTrue();
  }

  @Test
  void aReaderThatIsInterruptedSpoilsNoCopyForTheNext() throws IOException {
    server.ranges = false;
    byte[] bytes = Files.readAllBytes(globe("a.tif", 0));
    FileInfo file = Sources.LOCAL.file(server.address("a.tif"));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Sources.LOCAL.read(file, bytes.length))
          .isInstanceOf(IOException.class);
    } finally {
      Thread.interrupted();
    }
    assertThat(Sources.LOCAL.read(file, bytes.length)).isEqualTo(bytes);
  }

  @Test
  void aBusyServerIsAskedAgainWhenItSays() throws IOException {
    Path file = globe("a.tif", 0);
    server.faults = 0.25;
    assertBuilds(server.address("a.tif"), file);
    server.faults = 0;
    List<Long> times = new CopyOnWriteArrayList<>();
    server.hook =
        exchange -> {
          times.add(System.nanoTime());
          exchange.getResponseHeaders().set("Retry-After", "1");
          return times.size() == 1 && FileServer.send(exchange, 429, "");
        };
    Cli.succeed("info", server.address("a.tif"));
    assertThat(times.get(1) - times.get(0)).isGreaterThanOrEqualTo(1_000_000_000L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ETag", "Last-Modified"})
  void aFileThatChangesDuringTheRunCommitsNothing(String validator) throws IOException {
    server.validator = validator;
    assertBuilds(server.address("a.tif"), globe("a.tif", 0));
    Map<String, String> before = Built.contents(output);
    globe("a.tif", 1);
    AtomicBoolean changed = new AtomicBoolean();
    server.hook =
        exchange -> {
          synchronized (changed) {
            if (!exchange.getRequestHeaders().getFirst("Range").startsWith("bytes=0-")
                && !changed.getAndSet(true)) {
              globe("a.tif", 2);
            }
          }
          return false;
        };
    build(server.address("a.tif"), "").assertRefused(server.address("a.tif"), "changed while");
    assertThat(Built.contents(output)).isEqualTo(before);
    assertBuilds(server.address("a.tif"), site.resolve("a.tif"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.tif",
        "@list.txt",
        "a.vrt",
        "a.zip",
        "a.zip!/*.tif",
        "zipped.vrt",
        "item.json",
        "a.asc"
      })
  void aSignatureIsSentButNeitherShownNorKeptAndANewOneIsNoChange(String name) throws IOException {
    Path file = globe("a.tif", 0);
    Files.copy(file, site.resolve("ä b.tif"));
    Files.writeString(site.resolve("list.txt"), "ä b.tif");
    String vrt =
        "<VRTDataset rasterXSize='256' rasterYSize='128'><VRTRasterBand"
            + " dataType='Float32'><SimpleSource><SourceFilename"
            + " relativeToVRT='1'>NAME</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>";
    Files.writeString(site.resolve("a.vrt"), vrt.replace("NAME", "./a.tif"));
    Files.writeString(site.resolve("zipped.vrt"), vrt.replace("NAME", "/vsizip/a.zip/a.tif"));
    Zips.write(site.resolve("a.zip"), Map.of("a.tif", file));
    Files.writeString(site.resolve("item.json"), Stac.item("a.tif", "2020-01-01"));
    Files.copy(Faults.FILES.resolve("finland.asc"), site.resolve("a.asc"));
    Files.copy(Faults.FILES.resolve("finland.prj"), site.resolve("a.prj"));
    Supplier<String> input =
        () -> (name.startsWith("@") ? "@" : "") + server.address(name.replace("@", ""));
    String options = "--depth adaptive --report " + scratch.resolve("report.json");
    server.signature = "sig=" + SECRET + "%2F1";
    List<Cli> runs =
        new ArrayList<>(
            List.of(build(input.get(), options), Cli.succeed("info --json", input.get())));
    server.signature = "sig=" + SECRET + "%2F2";
    runs.add(build(input.get(), options));
    assertThat(runs.get(2).out()).as(runs.toString()).contains("up to date");
    // The kept descriptions must get the new signature.
    FileUtils.deleteDirectory(output.resolve("tiles").toFile());
    runs.add(build(input.get(), options));
    assertThat(runs).allMatch(run -> run.code() == 0);
    Cli.succeed("verify", output);
    runs.add(build(input.get() + "-expired", options));
    runs.get(4).assertRefused("127.0.0.1", "403");
    runs.add(Cli.run("verify", output, input.get()));
    assertThat(runs.toString()).doesNotContain(SECRET);
    try (Stream<Path> files = Files.walk(scratch)) {
      for (Path written : files.filter(Files::isRegularFile).toList()) {
        try (InputStream in =
            written.toString().endsWith(".gz")
                ? new GZIPInputStream(Files.newInputStream(written))
                : Files.newInputStream(written)) {
          assertThat(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1))
              .as(written.toString())
              .doesNotContain(SECRET);
        }
      }
    }
  }

  @Test
  void addressesThatDifferOnlyInTheirQueriesAreDifferentFiles() throws IOException {
    for (int tile = 0; tile < 2; tile++) {
      Faults.flat(tile).at(tile, 1, 0.125, 0.125).write(site.resolve(tile + ".tif"));
    }
    server.hook =
        exchange ->
            exchange.getRequestURI().getPath().equals("/get")
                && FileServer.redirect(exchange, exchange.getRequestURI().getQuery() + ".tif");
    Built built = Faults.build(server.address("get?0"), scratch, server.address("get?1"));
    assertThat(List.of(built.sample(0.2, 0.5).get(0), built.sample(1.8, 0.5).get(0)))
        .containsExactly(0.0, 1.0);
  }

  @Test
  void onlyAFormatThatNeedsSideFilesAsksForThem() throws IOException {
    for (String name :
        List.of("slovenia.bil", "slovenia.hdr", "slovenia.prj", "months.nc", "cls.tif")) {
      Files.copy(Faults.FILES.resolve(name), site.resolve(name));
    }
    Cli.succeed("info --variable t2m --select time=1", server.address("months.nc"));
    Cli.succeed("info", server.address("cls.tif"));
    assertThat(server.requests).containsOnly("/months.nc", "/cls.tif");
    assertThat(Cli.succeed("info --json", server.address("slovenia.bil")).json().get("bounds"))
        .isEqualTo(Cli.succeed("info --json", site.resolve("slovenia.bil")).json().get("bounds"));
  }

  @Test
  void badInputIsRefusedByItsAddressAndLeavesThePyramidWhole() throws IOException {
    Path file = globe("a.tif", 0);
    assertBuilds(server.address("a.tif"), file);
    Map<String, String> before = Built.contents(output);
    Files.writeString(site.resolve("login.tif"), "<!DOCTYPE html><html><body>Log in</body></html>");
    Files.writeString(site.resolve("list.txt"), file.toString());
    Files.writeString(site.resolve("item.json"), Stac.item(file.toUri().toString(), "2020-01-01"));
    Files.writeString(
        site.resolve("catalog.json"),
        Stac.catalog(Stac.link("child", site.resolve("item.json").toUri().toString())));
    Files.writeString(
        site.resolve("a.vrt"),
        "<VRTDataset rasterXSize='2' rasterYSize='1'><VRTRasterBand"
            + " dataType='Byte'><SimpleSource><SourceFilename>"
            + file
            + "</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>");
    Files.writeString(site.resolve("a.lbl"), SmallRasters.PDS.replace("GRID.IMG", file.toString()));
    server.hook =
        exchange ->
            exchange.getRequestURI().getPath().equals("/round")
                && FileServer.redirect(exchange, "round");
    Map.of(
            "gone.tif",
            "404",
            "login.tif",
            "web page",
            "@list.txt",
            "local file",
            "item.json",
            "local file",
            "catalog.json",
            "local file",
            "a.vrt",
            "local file",
            "a.lbl",
            "a.tif",
            "round",
            "redirected",
            "*.tif",
            "cannot be listed")
        .forEach(
            (name, words) -> {
              String address = server.address(name.replace("@", ""));
              build((name.startsWith("@") ? "@" : "") + address, "").assertRefused(address, words);
            });
    assertThat(Built.contents(output)).isEqualTo(before);
    Cli.run("build", file, "--output", server.address("out")).assertRefused("web");
    Cli.run("export --as xyz", output, "--output", server.address("out")).assertRefused("web");
    Cli.run("build --job", server.address("job.yaml")).assertRefused("job.yaml", "download it");
  }

  @Test
  void aCertificateThatIsNotTrustedIsRefused() throws Exception {
    globe("a.tif", 0);
    try (FileServer secure = FileServer.withTls(site, scratch.resolve("keys.p12"))) {
      Cli.run("info", secure.address("a.tif"))
          .assertRefused(secure.address("a.tif"), "not trusted");
    }
  }
}

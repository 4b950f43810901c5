package org.cubetiler.base.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.api.CubePyramid;
import org.cubetiler.api.Texel;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.LoopbackProxy;
import org.cubetiler.testing.OnS3;
import org.cubetiler.testing.S3Server;
import org.cubetiler.testing.Sessions;
import org.cubetiler.testing.SmallRasters;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.use.viewer.Scene;
import org.cubetiler.use.viewer.ViewerRoutes;
import org.cubetiler.use.viewer.WebServer;
import org.junit.jupiter.api.Test;

class S3IT extends OnS3 {

  @Test
  void aBuildFromAndToS3EqualsTheLocalOne() throws IOException {
    Path bucket = server.newBucket();
    String source = server.upload(Cli.SAMPLE, bucket.resolve("earth.tif"));
    Path output = bucket.resolve("pyramids/earth");
    String command = "build " + source + " --output " + server.uri(output) + " " + server.options();
    Cli.succeed(command, "--tile-size 128 --border 1");
    assertThat(Built.contents(output))
        .isEqualTo(
            Built.contents(Cli.build(Cli.SAMPLE, scratch, "--tile-size 128 --border 1").folder));
    assertThat(Cli.succeed("sample --lon 88 --lat 32", server.uri(output), server.options()).out())
        .isEqualTo(Cli.succeed("sample --lon 88 --lat 32", output).out());
    assertThat(Cli.succeed(command, "--tile-size 128 --border 1").out()).contains("up to date");

    Cli.run(command).assertRefused("other settings");
    Path mine = Files.writeString(output.resolve("index/mine.txt"), "mine");
    Cli.succeed(command, "--overwrite");
    Files.delete(mine);
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(Cli.SAMPLE, scratch, "").folder));
  }

  @Test
  void aPackedPyramidOnS3IsExportedServedAndQueried() throws IOException {
    Path bucket = server.newBucket();
    String options = "--tile-size 64 --max-level 1 --method qsc --layout packed ";
    String pyramid = server.uri(bucket.resolve("earth"));
    Cli.succeed("build", Cli.SAMPLE, "--output", pyramid, options, server.options());
    Path local = Cli.build(Cli.SAMPLE, scratch, options).folder;
    Path expected = Files.createTempDirectory(scratch, "exports");
    for (String form :
        List.of(
            "equirect",
            "faces",
            "faces --format r16",
            "ktx2",
            "ktx2 --normals --format uastc",
            "3d-tiles")) {
      String name = form.replace(" ", "");
      Cli.succeed(
          "export",
          pyramid,
          "--as",
          form,
          "--output",
          server.uri(bucket.resolve("exports/" + name)),
          server.options());
      Cli.succeed("export", local, "--as", form, "--output", expected.resolve(name));
    }
    assertThat(Exported.contents(bucket.resolve("exports"))).isEqualTo(Exported.contents(expected));
    Cli.succeed("export", pyramid, "--as vrt --output", expected.resolve("vrt"), server.options());
    assertThat(expected.resolve("vrt/px.vrt"))
        .content()
        .containsPattern(
            "/vsisubfile/\\d+_\\d+,/vsis3/" + bucket.getFileName() + "/earth/archives/px/1/");

    Map<String, String> settings = server.settings(server.port);
    Texel tibet = CubePyramid.open(pyramid, settings).sample(88, 32);
    assertThat(tibet).isEqualTo(CubePyramid.open(local.toString()).sample(88, 32));
    try (WebServer viewer =
            new WebServer(
                new ViewerRoutes(new Scene(List.of(Pyramid.open(new Storage(settings), pyramid)))),
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                error -> {});
        InputStream sample = URI.create(viewer.url() + "sample/88/32").toURL().openStream()) {
      assertThat(new ObjectMapper().readTree(sample).at("/values/0").asDouble())
          .isEqualTo(tibet.values().get(0));
    }
    try (SparkSession spark = Sessions.local(scratch)) {
      assertThat(spark.read().format("cubetiler").options(settings).load(pyramid).count())
          .isEqualTo(30 * 64 * 64);
    }
  }

  @Test
  void everyFormatIsReadFromS3() throws IOException {
    BufferedImage image =
        SmallRasters.image(16, 8, BufferedImage.TYPE_3BYTE_BGR, TestTiff.noise(256));
    Path images = Files.createTempDirectory(scratch, "images");
    List<Path> inputs =
        List.of(
            SmallRasters.write(
                scratch, "grid.lbl", SmallRasters.PDS.replace("GRID.IMG", "grid.img")),
            SmallRasters.write(scratch, "grid.lbl", SmallRasters.ISIS).resolveSibling("grid.img"),
            SmallRasters.write(scratch, "grid.hdr", SmallRasters.ENVI).getParent(),
            SmallRasters.write(scratch, "grid.hdr", SmallRasters.BIL).resolveSibling("*.img"),
            SmallRasters.write(scratch, "grid.vrt", SmallRasters.VRT),
            Files.write(images.resolve("a b.png"), SmallRasters.encode(image, "png", false)),
            Files.write(images.resolve("c.jpg"), SmallRasters.encode(image, "jpeg", false)),
            Files.write(images.resolve("d.hdr"), SmallRasters.radiance()),
            Files.copy(Path.of("src/test/resources/netcdf/packed.nc"), images.resolve("e.nc")),
            Files.copy(Path.of("src/test/resources/netcdf/packed4.nc"), images.resolve("f.nc")));
    Path bucket = server.newBucket();
    for (Path input : inputs) {
      try (Stream<Path> files = Files.list(Files.isDirectory(input) ? input : input.getParent())) {
        for (Path file : files.toList()) {
          server.upload(file, bucket.resolve(scratch.relativize(file)));
        }
      }
      String options = "--tile-size 16 --variable height " + server.options();
      Built remote =
          Cli.build(
              new Cli.Word(server.uri(bucket.resolve(scratch.relativize(input)))),
              scratch,
              options);
      assertThat(Built.contents(remote.folder))
          .as(input.toString())
          .isEqualTo(Built.contents(Cli.build(input, scratch, options).folder));
    }
  }

  @Test
  void uncompressedRowsAreFetchedOnceInFewRequests() throws IOException {
    Path file =
        new TestTiff(8192, 4096, DataType.INT16, 1, (x, y, band) -> x % 97 + y)
            .strips(1)
            .write(scratch.resolve("rows.tif"));
    Path bucket = server.newBucket();
    String options = "--solid-angles tiles --conf spark.cubetiler.blockDepth=0 ";
    try (LoopbackProxy proxy = new LoopbackProxy(server.port, 0)) {
      Cli.succeed(
          "build",
          server.upload(file, bucket.resolve("rows.tif")),
          "--output",
          server.uri(bucket.resolve("out")),
          options + server.options(proxy.port()));
      List<LoopbackProxy.Request> reads = proxy.requests("GET .*/rows.tif .*");
      assertThat(reads).hasSizeLessThan(4096 / 50);
      assertThat(reads.stream().mapToLong(LoopbackProxy.Request::rangeBytes).sum())
          .isBetween(Files.size(file), (long) (1.1 * Files.size(file)));
    }
    assertThat(Built.contents(bucket.resolve("out")))
        .isEqualTo(Built.contents(Cli.build(file, scratch, options).folder));
    assertThat(bucket.resolve("out/_state/copies")).doesNotExist();
  }

  @Test
  void failuresEndWithOneMessage() throws IOException {
    String bucket = server.uri(server.newBucket());
    Cli.run("info", bucket + "/absent.tif", server.options())
        .assertRefused(bucket + "/absent.tif", "no such file");
    Cli denied =
        Cli.run(
            "build",
            Cli.SAMPLE,
            "--output",
            server.uri(server.newBucket()) + "/out",
            server.options().replace(S3Server.SECRET, "wrong-secret"));
    assertThat(denied.code()).isOne();
    assertThat(denied.err())
        .hasLineCount(1)
        .contains("access denied")
        .doesNotContain("wrong-secret");
  }
}

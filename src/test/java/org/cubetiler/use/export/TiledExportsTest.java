package org.cubetiler.use.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.use.export.request.ExportForm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms of many tiles, as jobs. */
class TiledExportsTest {
  @TempDir Path scratch;

  private Built region() throws IOException {
    return Cli.build(
        Sites.survey(new LonLat(20, 20), 100, 0.3),
        scratch,
        "--tile-size 16 --body moon --solid-angles tiles");
  }

  @ParameterizedTest
  @CsvSource({
    "3d-tiles --max-error auto,out,out/tileset.json",
    "quantized-mesh,out,out/layer.json",
    "xyz,out,out/0/0/0.png",
    "xyz,out.pmtiles,out.pmtiles"
  })
  void oneThatWasStoppedResumesToTheSameBytes(String form, String name, String beingWritten)
      throws IOException {
    Built built = region();
    Path whole = Files.createDirectory(scratch.resolve("whole"));
    Path stopped = Files.createDirectory(scratch.resolve("stopped"));
    String export = "export " + built.folder + " --as " + form + " --output ";
    String said = Cli.succeed(export + whole.resolve(name)).out();
    Path tile =
        built.path(
            built.settings.grid().tileOf(5, built.settings.grid().texelAt(new LonLat(33, 7), 5)));
    Files.move(tile, scratch.resolve("aside"));
    Cli.run(export + stopped.resolve(name)).assertRefused("no such file");
    Files.move(scratch.resolve("aside"), tile);
    Path partial = Path.of(Storage.partialOf(stopped.resolve(beingWritten).toString()));
    Files.createDirectories(partial.getParent());
    Files.writeString(partial, "half a file");

    Cli.run(export + stopped.resolve(name), "--level 4")
        .assertRefused("unfinished export", "--overwrite");
    Cli resumed = Cli.succeed(export + stopped.resolve(name));

    assertThat(resumed.err()).contains("resuming");
    assertThat(resumed.out()).isEqualTo(said.replace("whole", "stopped"));
    assertThat(Exported.contents(stopped)).isEqualTo(Exported.contents(whole));
    assertThat(stopped.resolve(name + ".partial")).doesNotExist();
    assertThat(Cli.succeed(export + stopped.resolve(name)).out()).contains("up to date");
  }

  @Test
  void thePiecesOfAnEarlierReleaseAreMadeAgain() throws IOException {
    Built built = region();
    Path whole = Exported.of(built, "quantized-mesh");
    Path stopped = scratch.resolve("out");
    Path tile =
        built.path(
            built.settings.grid().tileOf(5, built.settings.grid().texelAt(new LonLat(33, 7), 5)));
    Files.move(tile, scratch.resolve("aside"));
    Cli.run("export", built.folder, "--as quantized-mesh --output", stopped)
        .assertRefused("no such file");
    Files.move(scratch.resolve("aside"), tile);
    Exported.markAsStoppedByTheRelease(
        built.folder, "quantized-mesh", stopped.resolve(".cubetiler"));
    for (String name : Exported.contents(stopped).keySet()) {
      if (name.endsWith(".terrain")) {
        Files.writeString(stopped.resolve(name), "another mesh");
      }
    }

    Cli.succeed("export", built.folder, "--as quantized-mesh --output", stopped);
    assertThat(Exported.contents(stopped)).isEqualTo(Exported.contents(whole));
  }

  @Test
  void aDryRunWritesNothingAndTheTilesetNamesItsBody() throws IOException {
    Built built = region();
    for (ExportForm form :
        List.of(
            ExportForm.EQUIRECT, ExportForm.TILES_3D, ExportForm.QUANTIZED_MESH, ExportForm.XYZ)) {
      assertThat(
              Cli.succeed(
                      "export",
                      built.folder,
                      "--dry-run --as",
                      form,
                      "--output",
                      scratch.resolve("dry"))
                  .out())
          .contains("Would write", "Nothing was written");
    }

    assertThat(scratch.resolve("dry")).doesNotExist();
    assertThat(Files.readString(Exported.of(built, "3d-tiles --level 0").resolve("tileset.json")))
        .contains(
            "\"3DTILES_ellipsoid\":{\"body\":\"Moon\",\"radii\":[1737400.0,1737400.0,1737400.0]}");
  }

  /** Stripes of one texel, which the map's pixels are too large for. */
  @Test
  void aMapAveragesWhatItShrinksInLinearLight() throws IOException {
    TestTiff stripes =
        new TestTiff(4096, 16, DataType.UINT8, 3, (x, y, band) -> x % 2 * 255)
            .colour()
            .at(-180, 4, 360.0 / 4096, 0.5);
    Path map =
        Exported.of(
            Cli.build(
                stripes,
                scratch,
                "--tile-size 1024 --method tangent --resampling nearest --solid-angles tiles"),
            "xyz");

    BufferedImage world = ImageIO.read(map.resolve("0/0/0.png").toFile());
    for (int x = 0; x < 512; x++) {
      assertThat(world.getRGB(x, 256) & 255).isCloseTo(188, within(3));
      assertThat(world.getRGB(x, 100) >>> 24).isZero();
    }
    assertThat(
            new ObjectMapper().readTree(map.resolve("tiles.json").toFile()).get("maxzoom").asInt())
        .isEqualTo(3);
  }

  @Test
  void aMapsPixelHasTheHeightAtItsCentreInMetres() throws IOException {
    Built feet =
        Cli.build(
            TestTiff.globe(
                    256,
                    DataType.FLOAT32,
                    (lon, lat) ->
                        9000 * Math.sin(Math.toRadians(lon)) * Math.cos(Math.toRadians(lat))
                            + 20 * lat)
                .vertical(8228),
            scratch,
            "--tile-size 64 --resampling cubic");

    BufferedImage world =
        ImageIO.read(Exported.of(feet, "xyz --precision 0.125").resolve("0/0/0.png").toFile());

    for (int pixel = 0; pixel < 512; pixel += 7) {
      double lambda = (pixel + 0.5) / 256 * Math.PI - Math.PI;
      double phi = 2 * Math.atan(Math.exp(-lambda)) - Math.PI / 2;
      assertThat((world.getRGB(pixel, pixel) & 0xffffff) / 256.0 - 32768)
          .isCloseTo(
              0.3048 * (9000 * Math.sin(lambda) * Math.cos(phi) + 20 * Math.toDegrees(phi)),
              within(6.0));
    }
  }

  @Test
  void whatCannotBeMadeIsRefusedBeforeAnythingIsWritten() throws IOException {
    Path heights = Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 0").folder;
    Path classes =
        Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 0 --resampling mode").folder;
    Path image = Cli.build(Panorama.write(scratch), scratch, "--tile-size 16 --max-level 0").folder;
    Path grey =
        Cli.build(TestTiff.globe(64, DataType.UINT8, (lon, lat) -> 9), scratch, "--tile-size 16")
            .folder;
    Path cap =
        Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 6 --bounds=-180,88,180,90")
            .folder;
    Map<String, String> cases =
        Map.ofEntries(
            Map.entry(heights + " --as 3d-tiles --max-error 0", "above 0"),
            Map.entry(heights + " --as quantized-mesh --max-error=-2", "above 0"),
            Map.entry(heights + " --as 3d-tiles --max-error 0.001", "at least"),
            Map.entry(heights + " --as quantized-mesh --max-error 0.001", "larger one"),
            Map.entry(heights + " --as xyz --max-error 1", "takes no --max-error"),
            Map.entry(heights + " --as xyz --precision 0", "above 0"),
            Map.entry(heights + " --as xyz --format tiff", "no TIFF"),
            Map.entry(heights + " --as faces --quality 9", "takes no --format"),
            Map.entry(classes + " --as quantized-mesh", "not classes"),
            Map.entry(classes + " --as 3d-tiles --max-error 1000", "not classes"),
            Map.entry(image + " --as quantized-mesh", "band of heights"),
            Map.entry(image + " --as xyz --precision 1", "only for heights"),
            Map.entry(image + " --as xyz --format terrarium", "band of heights"),
            Map.entry(grey + " --as quantized-mesh", "--units m"),
            Map.entry(cap + " --as xyz", "85.05"));

    cases.forEach(
        (command, hint) ->
            Cli.run("export", command, "--output", scratch.resolve("out")).assertRefused(hint));

    assertThat(scratch.resolve("out")).doesNotExist();
  }

  @Test
  void quantizedMeshHasOnlyTheTilesNearItsData() throws IOException {
    Built site =
        Cli.build(
            Sites.survey(new LonLat(20, 20), 64, 0.01),
            scratch,
            "--tile-size 512 --body earth --solid-angles tiles");
    LonLatBox data = new LonLatBox(19.68, 19.68, 20.32, 20.32);
    Path terrain = Exported.of(site, "quantized-mesh");
    List<String> tiles =
        Exported.contents(terrain).keySet().stream()
            .filter(name -> name.endsWith(".terrain"))
            .toList();
    assertThat(tiles).contains("0/0/0.terrain", "0/1/0.terrain").hasSizeGreaterThan(10);
    for (String tile : tiles) {
      int[] place =
          Arrays.stream(tile.split("[/.]", -1), 0, 3).mapToInt(Integer::parseInt).toArray();
      double side = Math.scalb(180.0, -place[0]);
      LonLatBox bounds =
          new LonLatBox(
              place[1] * side - 180,
              place[2] * side - 90,
              (place[1] + 1) * side - 180,
              (place[2] + 1) * side - 90);
      assertThat(place[0] <= 2 || bounds.intersects(data.widened(side / 2))).as(tile).isTrue();
    }
  }
}

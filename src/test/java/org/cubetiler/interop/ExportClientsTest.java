package org.cubetiler.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.codec.tiff.TiffWriter;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Srgb;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Gdal;
import org.cubetiler.testing.Node;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.testing.Tool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each export in the program that it is made for. */
@Tag("interop")
class ExportClientsTest {
  @TempDir Path scratch;

  private Path export(Path pyramid, String form, Object... options) throws IOException {
    Path output = Files.createTempDirectory(scratch, "export").resolve("a & b");
    Cli.succeed(
        Stream.concat(
                Stream.of("export", pyramid, "--as", form, "--output", output),
                Arrays.stream(options))
            .toArray());
    return output;
  }

  private static String words(List<LonLat> places) {
    return places.stream()
        .map(place -> place.lon() + "," + place.lat())
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--method qsc --border 1",
        "--method standard --layout packed",
        "--method qsc --layout packed --resampling nearest --format png --data-type uint16"
      })
  void gdalReadsThroughTheVrtFilesWhatSampleReads(String options) throws Exception {
    Path source =
        new TestTiff(720, 330, DataType.INT16, 1, TestTiff.noise(3000))
            .at(-180, 90, 0.5, 0.5)
            .write(scratch.resolve("a.tif"));
    Built built = Cli.build(source, scratch, "--tile-size 64 --body mars " + options);
    Path folder = export(built.folder, "vrt");
    for (LonLat place : Panorama.PLACES) {
      JsonNode sample =
          Cli.succeed("sample --json", built.folder, "--lon", place.lon(), "--lat", place.lat())
              .json();
      String values =
          Tool.run(
              "gdallocationinfo -valonly -b 1 -l_srs",
              new Cli.Word("+proj=longlat +R=3396190"),
              folder.resolve(sample.get("face").asText() + ".vrt"),
              place.lon(),
              place.lat());
      assertThat(values.strip()).isEqualTo(sample.at("/values/0").asText());
    }
    assertThat(Gdal.info(folder.resolve("pz.vrt")).at("/bands/0/overviews")).hasSize(2);
    assertThat(
            Tool.run(
                    "gdallocationinfo -valonly -b 1 -overview 2",
                    folder.resolve("pz.vrt"),
                    "128 128")
                .strip())
        .isEqualTo(
            Cli.succeed("sample --level 0 --lon 0.1 --lat -0.1", built.folder).out().strip());
  }

  /** A tile without a gap has no alpha in its file. */
  @Test
  void gdalReadsWebpTilesWithAndWithoutGaps() throws Exception {
    Built built =
        Cli.build(
            new TestTiff(128, 48, DataType.UINT8, 1, (x, y, band) -> 90).at(-180, 90, 2.8125, 2.4),
            scratch,
            "--tile-size 16 --method qsc --format webp");
    Path face = export(built.folder, "vrt").resolve("pz.vrt");
    assertThat(Tool.run("gdallocationinfo -valonly", face, "3 3").lines())
        .containsExactly("90", "255");
    assertThat(Tool.run("gdallocationinfo -valonly -b 2", face, "32 63").strip()).isEqualTo("0");
  }

  @Test
  void gdalReadsTheGeoTiffAndTheHeadOfABigOne() throws Exception {
    Path file = export(Cli.build(Cli.SAMPLE, scratch, "--body mars").folder, "equirect");
    assertThat(Gdal.info(file).at("/coordinateSystem/wkt").asText()).contains("3396190");
    assertThat(Double.parseDouble(Tool.run("gdallocationinfo -valonly -geoloc", file, "88 32")))
        .isCloseTo(4900, within(150.0));

    // Three tiles of 2 GB that are holes, and then a real one.
    TiffWriter writer = new TiffWriter(32, 32, DataType.UINT8, 1);
    writer.tiled(16, 16);
    byte[] pixels = new byte[256];
    Arrays.fill(pixels, (byte) 77);
    byte[] tile = writer.compress(pixels);
    byte[] head =
        writer.head(
            new int[] {Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE, tile.length});
    Path big = Files.write(scratch.resolve("big.tif"), head);
    try (FileChannel channel = FileChannel.open(big, StandardOpenOption.WRITE)) {
      channel.write(ByteBuffer.wrap(tile), head.length + 3L * Integer.MAX_VALUE);
    }
    assertThat(Tool.run("gdallocationinfo -valonly", big, "20 20").strip()).isEqualTo("77");
  }

  @Test
  void cesiumFindsFeetAboveTheGeoidAsMetresAboveTheEllipsoid() throws Exception {
    TestTiff ground =
        new TestTiff(64, 64, DataType.FLOAT32, 1, (x, y, band) -> 100 / 0.3048)
            .at(4.9, 50.6, 0.2 / 64, 0.2 / 64)
            .vertical(8228);
    Map<String, Double> expected = Map.of("--heights ellipsoid", 146.35, "", 100.0);
    for (String options : expected.keySet()) {
      Path tileset = Files.createTempDirectory(scratch, "tiles").resolve("out");
      Cli.succeed(
          "export",
          Cli.build(ground, scratch, "--tile-size 64 " + options).folder,
          "--as 3d-tiles --output",
          tileset);
      JsonNode seen = Node.run("use-cesium", tileset, scratch.resolve("unused.png"), "5,50.5");
      assertThat(seen.get("errors")).isEmpty();
      assertThat(seen.at("/heights/0").asDouble())
          .as(options)
          .isCloseTo(expected.get(options), within(0.1));
    }
  }

  @Test
  void cesiumFindsTheHeightsInValidTiles() throws Exception {
    Built built = Cli.build(Cli.SAMPLE, scratch, "--tile-size 128 --layout packed");
    Path tileset = export(built.folder, "3d-tiles");
    JsonNode checked = Node.run("check-tileset", tileset);
    assertThat(checked.get("problems")).isEmpty();
    assertThat(checked.get("meshes").asInt()).isEqualTo(510);
    assertThat(checked.get("loosest").asDouble()).isLessThan(1.5);

    // Tibet, Greenland, Antarctica, the Sahara and abyssal plains, two of them on seams: all are
    // flat.
    List<LonLat> places =
        List.of(
            new LonLat(88, 33.5),
            new LonLat(-40, 73),
            new LonLat(100, -78),
            new LonLat(-5, 21),
            new LonLat(-135, 35),
            new LonLat(178, 57),
            new LonLat(0, 0));
    JsonNode seen =
        Node.run(
            "use-cesium",
            tileset,
            Files.createDirectories(Path.of("target/screenshots")).resolve("cesium.png"),
            words(places));
    assertThat(seen.get("errors")).isEmpty();
    Pyramid pyramid = Pyramid.open(Sources.LOCAL, built.folder.toString());
    for (int i = 0; i < places.size(); i++) {
      assertThat(seen.get("heights").get(i).asDouble(Double.NaN))
          .as(places.get(i).toString())
          .isCloseTo(
              new TileReader(pyramid).sample(places.get(i), 2).values().get(0), within(80.0));
    }
  }

  @Test
  void aRegionWithImageryGetsExternalTilesetsAndTheSameOnSpark() throws Exception {
    Path source =
        new TestTiff(
                300,
                200,
                DataType.FLOAT32,
                1,
                (x, y, band) -> 900 * Math.sin(x / 9.0) * Math.cos(y / 14.0))
            .at(44, 36, 0.01, 0.01)
            .write(scratch.resolve("hills.tif"));
    Path heights = Cli.build(source, scratch, "--method qsc --body earth --tile-size 64").folder;
    Path imagery = Cli.build(Panorama.write(scratch), scratch, "--tile-size 64").folder;
    Path tileset = export(heights, "3d-tiles", "--imagery", imagery);
    JsonNode checked = Node.run("check-tileset", tileset);
    assertThat(checked.get("problems")).isEmpty();
    assertThat(checked.get("tilesets").asInt()).isGreaterThanOrEqualTo(10);
    assertThat(checked.get("textured").asInt())
        .isEqualTo(checked.get("meshes").asInt())
        .isGreaterThan(30);
    assertThat(
            Built.contents(export(heights, "3d-tiles", "--imagery", imagery, "--master local[2]")))
        .isEqualTo(Built.contents(tileset));
  }

  private JsonNode sampleCube(Path pyramid, String method, List<LonLat> places, int... mips)
      throws Exception {
    String functions = Cli.succeed("shader --method", method).out();
    List<Map<String, Object>> jobs =
        Arrays.stream(mips)
            .mapToObj(
                mip ->
                    Map.<String, Object>of(
                        "functions",
                        functions,
                        "expression",
                        "textureLod(faces, cubeLookup(point), " + mip + ".0)",
                        "points",
                        places.stream().map(LonLat::direction).toList()))
            .toList();
    JsonNode seen =
        Node.run(
            "sample-ktx",
            export(pyramid, "ktx2"),
            Files.write(scratch.resolve("jobs.json"), new ObjectMapper().writeValueAsBytes(jobs)));
    assertThat(seen.get("errors")).isEmpty();
    assertThat(seen.get("method").asText()).startsWith(method);
    assertThat(seen.at("/header/faceCount").asInt()).isEqualTo(6);
    return seen;
  }

  @ParameterizedTest
  @ValueSource(strings = {"standard", "continuous"})
  void aWebGlCubeMapOfTheKtxFileHasEachDirectionsColour(String method) throws Exception {
    Path pyramid =
        Cli.build(Panorama.write(scratch), scratch, "--tile-size 50 --border 1 --method " + method)
            .folder;
    JsonNode seen = sampleCube(pyramid, method, Panorama.PLACES, 0, 3);
    assertThat(
            List.of(
                seen.at("/header/vkFormat").asInt(),
                seen.at("/header/pixelWidth").asInt(),
                seen.get("mips").asInt(),
                seen.at("/header/dataFormatDescriptor/0/transferFunction").asInt()))
        .containsExactly(43, 200, 8, 2);
    for (int i = 0; i < 6; i++) {
      JsonNode finest = seen.at("/results/0/" + i);
      JsonNode belowLevelZero = seen.at("/results/1/" + i);
      Panorama.assertColour(
          Panorama.PLACES.get(i), band -> Srgb.toCode(finest.get(band).asDouble()), 2);
      Panorama.assertColour(
          Panorama.PLACES.get(i), band -> Srgb.toCode(belowLevelZero.get(band).asDouble()), 7);
    }
  }

  @Test
  void aSunOfAMillionSurvivesAndKeepsItsPowerInTheLastMip() throws Exception {
    Path source =
        new TestTiff(
                256,
                128,
                DataType.FLOAT32,
                3,
                (x, y, band) -> Math.abs(x - 140) < 6 && Math.abs(y - 50) < 6 ? 1e6 : 0)
            .colour()
            .write(scratch.resolve("sun.tif"));
    Built built = Cli.build(source, scratch, "--tile-size 22 --method standard");
    JsonNode seen = sampleCube(built.folder, "standard", List.of(new LonLat(17.5, 19)), 0, 6);
    assertThat(seen.at("/results/0/0/0").asDouble()).isEqualTo(1e6);
    assertThat(seen.at("/results/1/0/0").asDouble() * 4 * Math.PI / 6)
        .isCloseTo(built.manifest.at("/levels/0/integral/0").asDouble(), withinPercentage(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--border 1 --layout packed", "--format jpeg"})
  void pannellumShowsEveryTileTheRightWayRound(String options) throws Exception {
    Path pyramid =
        Cli.build(Panorama.write(scratch), scratch, "--tile-size 64 --method standard " + options)
            .folder;
    JsonNode seen = Node.run("use-pannellum", export(pyramid, "pannellum"), words(Panorama.PLACES));
    assertThat(seen.get("errors")).isEmpty();
    assertThat(seen.get("asked")).hasSizeGreaterThan(24);
    for (int i = 0; i < 6; i++) {
      JsonNode colour = seen.get("colours").get(i);
      Panorama.assertColour(Panorama.PLACES.get(i), band -> colour.get(band).asDouble(), 4);
    }
  }
}

package org.cubetiler.use.export.texture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Srgb;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Node;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cube maps in three.js and Cesium, in Chromium. */
@Tag("interop")
class EngineClientsTest {
  /** F, R, B and L, for front, right, back and left, in rows of three dots. */
  private static final List<String> LETTERS =
      List.of("111100110100100", "110101110101101", "110101110101110", "100100100100111");

  @TempDir static Path folder;
  private static Path screenshots;
  private static Built letters;
  private static Built light;

  /** The {@link Panorama}, with a white letter on the horizon in each of four directions. */
  private static double lettered(int x, int y, int band) {
    LonLat place = new LonLat((x + 0.5) / 2 - 180, 90 - (y + 0.5) / 2);
    int quarter = (int) Math.round(place.lon() / 90);
    int column = (int) Math.floor((place.lon() - 90 * quarter) / 6 + 1.5);
    int row = (int) Math.floor(2.5 - place.lat() / 6);
    boolean ink =
        column >= 0
            && column < 3
            && row >= 0
            && row < 5
            && LETTERS.get(quarter & 3).charAt(3 * row + column) == '1';
    return ink ? 255 : Panorama.code(place, band);
  }

  @BeforeAll
  static void build() throws IOException {
    screenshots = Files.createDirectories(Path.of("target/screenshots"));
    letters =
        Cli.build(
            new TestTiff(720, 360, DataType.UINT8, 3, EngineClientsTest::lettered).colour(),
            folder,
            "--method standard --tile-size 128");
    Path venice = PublishedTexturesTest.SAMPLES.resolve("venice_sunset_1k.hdr");
    light =
        Cli.build(
            Files.exists(venice)
                ? venice
                : SkySums.evening(512, new LonLat(40, 15)).write(folder.resolve("evening.tif")),
            folder,
            "--tile-size 128");
  }

  private static KtxFile export(Built built, String name, String options) throws IOException {
    Cli.succeed(
        "export", built.folder, "--as ktx2 --output", folder.resolve(name + ".ktx2"), options);
    return new KtxFile(folder.resolve(name + ".ktx2"));
  }

  /** What a GPU makes of a stored channel. */
  private static double sampled(KtxFile file, KtxFile.Texel texel, int channel) {
    double stored = file.value(texel, channel);
    return switch (file.vulkanFormat) {
      case 70 -> stored / 65535;
      case 0, 37, 43 -> file.srgb ? Srgb.toLinear(stored) : stored / 255;
      default -> stored;
    };
  }

  @Test
  void threeLoadsEachFormatAndDrawsAPlanetSpheresAndASky() throws Exception {
    Built earth = Cli.build(Cli.SAMPLE, folder, "--tile-size 256");
    Map<String, KtxFile> files = new TreeMap<>();
    for (String map :
        List.of(
            "earth-r16 --format r16",
            "earth-f16 --format f16",
            "earth-floats",
            "earth-normals --normals --format f16",
            "earth-bytes --normals",
            "earth-uastc --normals --format uastc",
            "letters-bytes",
            "letters-uastc --format uastc",
            "light-specular --filter specular",
            "light-irradiance --filter irradiance")) {
      String name = map.split(" ", 2)[0];
      files.put(
          name,
          export(
              name.startsWith("earth") ? earth : name.startsWith("light") ? light : letters,
              name,
              map.substring(name.length())));
    }
    // On each face, a texel of the largest mip and one of a small one.
    Function<KtxFile, List<KtxFile.Texel>> probed =
        file ->
            IntStream.range(0, 12)
                .mapToObj(
                    i -> {
                      int mip = i < 6 ? 0 : file.mips() - 4;
                      return new KtxFile.Texel(
                          mip,
                          i % 6,
                          (file.side >> mip) / 5,
                          (file.side >> mip) * 2 / 3,
                          file.side >> mip);
                    })
                .toList();
    Map<String, Object> probes = new TreeMap<>();
    files.forEach(
        (name, file) ->
            probes.put(
                name,
                probed.apply(file).stream()
                    .map(
                        texel ->
                            DoubleStream.concat(
                                    Arrays.stream(texel.direction()), DoubleStream.of(texel.mip()))
                                .toArray())
                    .toList()));
    Map<String, String> range = files.get("earth-r16").keys;
    new ObjectMapper()
        .writeValue(
            folder.resolve("job.json").toFile(),
            Map.of(
                "probes", probes,
                "earth",
                    Map.of(
                        "lookup",
                        Cli.succeed("shader --method algebraic").out(),
                        "min",
                        range.get("cubetiler.min"),
                        "max",
                        range.get("cubetiler.max")),
                "pixels",
                    Map.of(
                        "earth", new int[][] {{200, 200}, {200, 320}},
                        "spheres", new int[][] {{200, 60}, {200, 260}, {400, 60}, {400, 260}},
                        "sky", new int[][] {{114, 200}, {686, 200}, {400, 35}})));

    JsonNode seen = Node.run("use-three", folder, screenshots);

    assertThat(seen.get("errors")).isEmpty();
    files.forEach(
        (name, file) -> {
          for (int i = 0; i < 12; i++) {
            KtxFile.Texel texel = probed.apply(file).get(i);
            for (int channel = 0; channel < Math.min(3, file.values(texel).length); channel++) {
              double expected = sampled(file, texel, channel);
              assertThat(seen.at("/values/" + name + "/" + i + "/" + channel).asDouble())
                  .as(name + " at " + texel)
                  .isCloseTo(
                      expected,
                      within(
                          name.contains("uastc") ? 0.02 : 2e-3 * Math.max(1, Math.abs(expected))));
            }
          }
        });
    // Tibet has the colour of land, and the Indian Ocean that of the sea.
    assertThat(seen.at("/earth/0/0").asInt()).isGreaterThan(seen.at("/earth/0/2").asInt());
    assertThat(seen.at("/earth/1/0").asInt()).isLessThan(seen.at("/earth/1/2").asInt());
    for (int sphere : List.of(0, 2)) {
      for (int band = 0; band < 3; band++) {
        assertThat(seen.at("/spheres/" + sphere + "/" + band).asInt())
            .as("against three's own blur")
            .isCloseTo(seen.at("/spheres/" + (sphere + 1) + "/" + band).asInt(), within(25));
      }
    }
    assertSky(seen, new LonLat(-45, 0), new LonLat(45, 0), new LonLat(0, 30));
  }

  private static void assertSky(JsonNode seen, LonLat... places) {
    for (int i = 0; i < places.length; i++) {
      JsonNode pixel = seen.get("sky").get(i);
      Panorama.assertColour(places[i], band -> pixel.get(band).asInt(), 4);
    }
  }

  @Test
  void cesiumLightsAModelTheRightWayRoundOnlyWithMirrorAndShowsTheFacesAsTheyAre()
      throws Exception {
    export(letters, "plain", "--filter specular");
    export(letters, "mirrored", "--filter specular --mirror");
    export(light, "evening", "--filter specular --mirror");
    Cli.succeed("export", letters.folder, "--as faces --output", folder.resolve("faces"));

    JsonNode seen = Node.run("light-cesium", folder, screenshots, "plain mirrored evening");

    assertThat(seen.get("errors")).isEmpty();
    // Whoever has the panorama's middle behind them has its red east on their left.
    for (int left : List.of(0, 2)) {
      assertThat(seen.at("/mirrored/" + left + "/0").asInt())
          .isGreaterThan(seen.at("/mirrored/" + (left + 1) + "/0").asInt() + 40);
      assertThat(seen.at("/plain/" + left + "/0").asInt())
          .isLessThan(seen.at("/plain/" + (left + 1) + "/0").asInt() - 40);
    }
    assertSky(seen, new LonLat(0, 30), new LonLat(0, 60), new LonLat(49.1, 20.7));
  }
}

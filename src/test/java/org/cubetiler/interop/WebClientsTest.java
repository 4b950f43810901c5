package org.cubetiler.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.pyramid.query.TexelSample;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Node;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.Sources;
import org.cubetiler.use.export.map.SmallLimits;
import org.cubetiler.use.viewer.WebServer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** jobs/layers.yaml in Cesium and MapLibre, through the page that {@code serve} shows. */
@Tag("interop")
class WebClientsTest {
  /** From above the plain west of the range, along the northern edge of its layer. */
  private static final List<Double> ALONG_THE_EDGE = List.of(-105.75, 37.75, 3900.0, 105.0, -5.0);

  private record Texel(LonLat centre, double height, double size, double slope) {}

  static Path scratch;
  static Built layers;

  @BeforeAll
  static void build(@TempDir Path folder) throws IOException {
    scratch = folder;
    layers = Cli.build("--job jobs/layers.yaml", folder, "--solid-angles tiles");
  }

  /** Seeded texels in Colorado, in the base, and within some latitude of both poles. */
  private static List<Texel> texels(int each, double polar) throws IOException {
    Pyramid pyramid = Pyramid.open(Sources.LOCAL, layers.folder.toString());
    Random random = new Random(15);
    List<Texel> texels = new ArrayList<>();
    for (int i = 0; i < 4 * each; i++) {
      LonLat place =
          switch (i % 4) {
            case 0 -> new LonLat(random.nextDouble(-105.6, -104.8), random.nextDouble(37.05, 37.7));
            case 1 -> new LonLat(random.nextDouble(-180, 180), random.nextDouble(-70, 70));
            default ->
                new LonLat(
                    random.nextDouble(-180, 180),
                    (i % 4 == 2 ? 1 : -1) * (polar - random.nextDouble(0.5)));
          };
      TexelSample sample = new TileReader(pyramid).sample(place, layers.settings.maxLevel());
      int level = sample.tile().level();
      double size = layers.settings.groundResolution(level);
      double rise = 0;
      for (int near = 0; near < 9; near++) {
        Cell cell =
            new Cell(
                    sample.texel().face(),
                    sample.texel().column() + near % 3 - 1,
                    sample.texel().row() + near / 3 - 1)
                .folded(layers.settings.grid().texelsPerSide(level));
        rise =
            Math.max(
                rise,
                Math.abs(
                    new TileReader(pyramid)
                            .sample(layers.centre(level, cell), level)
                            .values()
                            .get(0)
                        - sample.values().get(0)));
      }
      texels.add(
          new Texel(
              layers.centre(level, sample.texel()), sample.values().get(0), size, rise / size));
    }
    return texels;
  }

  private static JsonNode load(
      Path export, String name, List<List<Double>> places, List<Double> camera) throws Exception {
    try (WebServer server = Exported.serve(export)) {
      Map<String, Object> job =
          Map.of(
              "url",
              server.url(),
              "places",
              places,
              "camera",
              camera,
              "screenshot",
              Files.createDirectories(Path.of("target/screenshots"))
                  .resolve(name + ".png")
                  .toString());
      JsonNode seen =
          Node.run(
              "use-served",
              Files.write(
                  scratch.resolve(name + ".json"), new ObjectMapper().writeValueAsBytes(job)));
      assertThat(seen.get("errors")).isEmpty();
      assertThat(seen.get("background").asInt()).isZero();
      return seen;
    }
  }

  private static void assertHeights(
      JsonNode seen, List<Texel> texels, ToDoubleFunction<Texel> tolerance) {
    double worst = 0;
    for (int i = 0; i < texels.size(); i++) {
      Texel texel = texels.get(i);
      double found = seen.get("heights").get(i).asDouble(Double.NaN);
      assertThat(found)
          .as(texel.toString())
          .isCloseTo(texel.height, within(tolerance.applyAsDouble(texel)));
      worst = Math.max(worst, Math.abs(found - texel.height) / texel.size);
    }
    System.out.println("at most " + worst + " texels off at " + texels.size() + " places");
    assertThat(seen.get("credits").asText()).contains("ETOPO5", "UCAR's");
  }

  /** The error is a distance, and on a slope the way straight down is longer. */
  @ParameterizedTest
  @CsvSource({"3d-tiles,3", "quantized-mesh,25"})
  void cesiumFindsWhatSampleDoes(String form, int each) throws Exception {
    List<Texel> texels = texels(each, 90);

    JsonNode seen =
        load(
            Exported.of(layers, form + " --max-error auto"),
            form,
            texels.stream().map(texel -> List.of(texel.centre.lon(), texel.centre.lat())).toList(),
            ALONG_THE_EDGE);

    assertHeights(seen, texels, texel -> texel.size / 100 * Math.hypot(1, texel.slope));
  }

  @Test
  void cesiumFindsDeepTilesThatOnlyOtherTilesList() throws Exception {
    Path source =
        Sites.survey(Sites.DATELINE, 64, 10 * Sites.METRE).write(scratch.resolve("site.tif"));
    Built site = Cli.build(source, scratch, "--tile-size 32 --body earth --solid-angles tiles");
    Path terrain = scratch.resolve("listed");
    SmallLimits.terrain(site, terrain);
    TexelSample sample =
        new TileReader(Pyramid.open(Sources.LOCAL, site.folder.toString()))
            .sample(new LonLat(179.999, -16.801), site.settings.maxLevel());
    LonLat centre = site.centre(site.settings.maxLevel(), sample.texel());

    JsonNode seen =
        load(
            terrain,
            "listed",
            List.of(List.of(centre.lon(), centre.lat())),
            List.of(179.99, -16.8, 2000.0, 90.0, -60.0));

    assertThat(Files.readString(terrain.resolve("layer.json"))).contains("metadataAvailability");
    assertThat(seen.at("/heights/0").asDouble()).isCloseTo(sample.values().get(0), within(0.1));
  }

  /**
   * The base is also seen from nearer than it has tiles. A pixel is no texel: it is interpolated
   * twice, and MapLibre takes its value to be at its corner.
   */
  @ParameterizedTest
  @ValueSource(strings = {"folder", "map.pmtiles --format terrarium-webp"})
  void mapLibreFindsItToo(String output) throws Exception {
    Cli.succeed("export", layers.folder, "--as xyz --output", scratch + "/" + output);
    List<Texel> texels = texels(2, 84);

    JsonNode seen =
        load(
            scratch.resolve(output.split(" ", -1)[0]),
            "maplibre-" + output.substring(0, 3),
            texels.stream()
                .map(texel -> List.of(texel.centre.lon(), texel.centre.lat(), 11.0))
                .toList(),
            List.of(-105.45, 37.75, 10.0, 100.0, 78.0));

    assertHeights(seen, texels, texel -> 1 + texel.slope * texel.size);
  }

  /**
   * The page is saved beside the export, and no header is set. A map lacks the deep tiles over its
   * coarse parts.
   */
  @ParameterizedTest
  @CsvSource({
    "quantized-mesh --no-gzip,",
    "3d-tiles --max-error auto,",
    "xyz,\\d+/\\d+/\\d+\\.png"
  })
  void aStaticServerShowsTheFinestLayerWithThatPage(String form, String mayBeMissing)
      throws Exception {
    Path export = Exported.of(layers, form);
    try (WebServer server = Exported.serve(export);
        InputStream page = URI.create(server.url()).toURL().openStream()) {
      Files.copy(page, export.resolve("index.html"));
    }
    JsonNode seen =
        Node.run(
            "use-published",
            export,
            Files.createDirectories(Path.of("target/screenshots"))
                .resolve("static-" + form.split(" ", -1)[0] + ".png"));

    assertThat(seen.get("errors"))
        .allMatch(
            error ->
                mayBeMissing != null
                    && error.asText().matches(".*(/" + mayBeMissing + "|status of 404.*)"));
    assertThat(seen.at("/centre/0").asDouble()).isBetween(-105.6, -104.8);
    assertThat(seen.at("/centre/1").asDouble()).isBetween(37.05, 37.7);
    // Flat ground, or a blank page, has one brightness.
    assertThat(seen.get("contrast").asDouble()).isGreaterThan(10);
  }

  @Test
  void mapLibreShowsColour() throws Exception {
    Path map =
        Exported.of(
            Cli.build(Panorama.write(scratch), scratch, "--tile-size 64 --format webp"), "xyz");
    LonLat place = Panorama.PLACES.get(1);

    JsonNode middle =
        load(map, "maplibre-colour", List.of(), List.of(place.lon(), place.lat(), 3.0, 0.0, 0.0))
            .get("middle");

    Panorama.assertColour(place, band -> middle.get(band).asDouble(), 5);
  }

  @Test
  void chromiumDecodesWebpToTheHeightsOfThePng() throws Exception {
    String options = "--precision 1 --solid-angles tiles --format terrarium";
    Built png = Cli.build(Exported.COLORADO, scratch, options);
    Built webp = Cli.build(Exported.COLORADO, scratch, options + "-webp");
    List<IndexRow> rows = webp.rows();

    JsonNode seen =
        Node.run(
            "decode-images",
            webp.folder,
            rows.stream().map(IndexRow::path).collect(Collectors.joining(" ")));

    assertThat(seen.get("errors")).isEmpty();
    for (int i = 0; i < rows.size(); i++) {
      double[] heights = png.planes(rows.get(i).tile())[0];
      ByteBuffer bytes = ByteBuffer.allocate(8 * heights.length).order(ByteOrder.LITTLE_ENDIAN);
      Arrays.stream(heights)
          .forEach(
              height -> bytes.putDouble(Double.isNaN(height) ? Double.POSITIVE_INFINITY : height));
      assertThat(seen.get("digests").get(i).asText())
          .isEqualTo(new Digest().add(bytes.array()).hex());
    }
  }
}

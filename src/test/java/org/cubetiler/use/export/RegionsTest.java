package org.cubetiler.use.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exports of a region, and of a pyramid that is one. */
@Tag("interop")
class RegionsTest {
  static Path scratch;

  /** A coarse globe with a survey across 180°, and a coarser one far away. */
  static Built planet;

  @BeforeAll
  static void build(@TempDir Path folder) throws IOException {
    scratch = folder;
    planet =
        Cli.build(
            TestTiff.globe(128, DataType.FLOAT32, (lon, lat) -> lat),
            folder,
            "--tile-size 64 --body earth --solid-angles tiles --layer "
                + Sites.survey(new LonLat(10, 47), 100, 0.1).write(folder.resolve("far.tif"))
                + " --layer "
                + Sites.survey(Sites.DATELINE, 300, 0.01).write(folder.resolve("dateline.tif")));
  }

  private static JsonNode json(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }

  @ParameterizedTest
  @ValueSource(strings = {"xyz", "quantized-mesh", "3d-tiles --max-error auto"})
  void boundsAcross180GiveTheWholeExportsTilesThereAndADryRunCountsBoth(String form)
      throws IOException {
    String bounds = " --bounds 179.5,-17.2,-179.5,-16.4";
    Map<String, String> whole = Exported.contents(Exported.of(planet, form));
    Map<String, String> part = Exported.contents(Exported.of(planet, form + bounds));

    assertThat(whole.keySet()).containsAll(part.keySet());
    assertThat(part.size()).isLessThan(whole.size() / 2);
    String side =
        form.startsWith("3d") ? "meshes/nz/8/%d/" : form.equals("xyz") ? "7/%d/" : "8/%d/";
    for (int x :
        form.startsWith("3d")
            ? List.of(127, 128)
            : form.equals("xyz") ? List.of(0, 127) : List.of(0, 511)) {
      assertThat(part.keySet())
          .anyMatch(
              path -> path.startsWith(side.formatted(x)) && part.get(path).equals(whole.get(path)));
    }
    for (String options : List.of("", bounds)) {
      String said =
          Cli.succeed(
                  "export",
                  planet.folder,
                  "--dry-run --as",
                  form,
                  options,
                  "--output",
                  scratch.resolve("dry"))
              .out();
      assertThat(
              Double.parseDouble(
                  said.replaceFirst("(?s).*typically ([\\d,]+) files.*", "$1").replace(",", "")))
          .isCloseTo(options.isEmpty() ? whole.size() : part.size(), withinPercentage(15));
    }
  }

  @Test
  void aMapBeginsOnItsFinestDataAlsoAcross180AndNamesItsAddress() throws IOException {
    JsonNode map =
        json(
            Exported.of(planet, "xyz --url https://tiles.example.org/alps/").resolve("tiles.json"));
    assertThat(map.at("/tiles/0").asText())
        .isEqualTo("https://tiles.example.org/alps/{z}/{x}/{y}.png");
    assertThat(Math.abs(map.at("/center/0").asDouble())).isBetween(179.5, 180.0);
    assertThat(map.at("/center/1").asDouble()).isCloseTo(Sites.DATELINE.lat(), within(0.5));
    assertThat(map.at("/center/2").asInt()).isEqualTo(6);

    JsonNode far = json(Exported.of(planet, "xyz --bounds 0,40,20,55").resolve("tiles.json"));
    assertThat(far.get("bounds").toString()).isEqualTo("[0.0,40.0,20.0,55.0]");
    assertThat(far.at("/center/0").asDouble()).isCloseTo(10, within(1.0));
    assertThat(far.get("maxzoom").asInt()).isLessThan(map.get("maxzoom").asInt());
  }

  @Test
  void anImageOfARegionHasItsFinestTexelsAndOneOfTheSphereSaysWhatItLacks() throws IOException {
    Path image = scratch.resolve("region.tif");
    assertThat(
            Cli.succeed(
                    "export",
                    planet.folder,
                    "--as equirect --bounds 179,-17.8,-179,-15.8 --output",
                    image)
                .err())
        .doesNotContain("warning");
    Built back = Cli.build(image, scratch, "--tile-size 64 --solid-angles tiles");
    assertThat(360 / Sources.grid(Sources.open(image)).lonStep())
        .isCloseTo(
            4.0 * planet.settings.grid().texelsPerSide(planet.settings.maxLevel()),
            withinPercentage(1));
    for (double east : new double[] {-0.9, -0.2, 0.6}) {
      assertThat(back.sample(180 + east, -17.1).get(0))
          .isCloseTo(Sites.heightAt(100 * east, 30), within(1.0));
    }

    assertThat(
            Cli.succeed(
                    "export",
                    planet.folder,
                    "--as equirect --dry-run --output",
                    scratch.resolve("all.tif"))
                .err())
        .contains("lacks the detail of layer 'dateline' and 1 more", "--bounds=");
    assertThat(
            Cli.succeed(
                    "export",
                    back.folder,
                    "--as equirect --dry-run --output",
                    scratch.resolve("all.tif"))
                .err())
        .containsPattern("for the data alone give --bounds=-?1\\d\\d");
  }

  @Test
  void gapsGetAWarningWhoseOptionClosesThem() throws IOException {
    TestTiff dem =
        new TestTiff(
                200, 200, DataType.INT16, 1, (x, y, band) -> x / 4 == 25 && y / 4 == 25 ? -1 : 3000)
            .nodata("-1")
            .at(10, 47, 0.001, 0.001);
    Built open = Cli.build(dem, scratch, "--tile-size 64 --body earth --solid-angles tiles");
    String warning =
        Cli.succeed(
                "export",
                open.folder,
                "--as quantized-mesh --dry-run --output",
                scratch.resolve("dry"))
            .err();
    assertThat(warning).contains("without data are at 0 m");
    assertThat(open.sample(10.102, 46.898).get(0)).isNaN();
    Cli.run(
            "export",
            open.folder,
            "--as xyz --bounds 10.21,46.9,10.22,46.91 --output",
            scratch.resolve("dry"))
        .assertRefused("--bounds 10.21,46.9,10.22,46.91", "no data");

    Built closed =
        Cli.build(
            dem,
            scratch,
            "--tile-size 64 --body earth --solid-angles tiles "
                + warning.replaceFirst("(?s).*(--close-gaps \\d+).*", "$1"));

    assertThat(closed.sample(10.102, 46.898).get(0)).isCloseTo(3000, within(10.0));
    assertThat(closed.sample(10.3, 46.9).get(0)).isBetween(100.0, 2900.0);
    assertThat(closed.sample(-100, 0).get(0)).isZero();
    assertThat(
            Cli.succeed(
                    "export", closed.folder, "--as xyz --dry-run --output", scratch.resolve("dry"))
                .err())
        .doesNotContain("0 m");
  }
}

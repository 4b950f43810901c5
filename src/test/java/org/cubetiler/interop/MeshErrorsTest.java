package org.cubetiler.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Node;
import org.cubetiler.testing.Panorama;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Adaptive meshes, decoded by other code than ours, against every texel of the leaves. */
@Tag("interop")
class MeshErrorsTest {
  private static final Path ASTER = Path.of("../shared/samples/public/aster_exploradores_utm.tif");

  @TempDir Path scratch;

  private static JsonNode checkTileset(Built built, Path tileset, double metres) throws Exception {
    assertThat(Node.run("check-tileset", tileset).get("problems")).isEmpty();
    JsonNode checked = Node.run("check-meshes", tileset, Exported.texels(built, metres));
    System.out.println("3d-tiles: " + Exported.bytes(tileset) + " bytes, " + checked);
    assertThat(checked.get("worst").asDouble()).isBetween(0.3, 1.0);
    assertThat(checked.get("inward").asInt()).isZero();
    return checked;
  }

  private static JsonNode checkTerrain(Built built, double metres) throws Exception {
    Path terrain =
        Exported.of(built, "quantized-mesh" + (metres > 0 ? " --max-error " + metres : ""));
    JsonNode checked = Node.run("check-terrain", terrain, Exported.texels(built, metres));
    System.out.println("quantized-mesh: " + Exported.bytes(terrain) + " bytes, " + checked);
    assertThat(checked.get("problems")).isEmpty();
    assertThat(checked.get("worst").asDouble()).isBetween(0.3, 1.0);
    return checked;
  }

  private JsonNode checkSample(Path input, double bytesPerTexel) throws Exception {
    Built built = Cli.build(input, scratch, "--solid-angles tiles");
    Path tileset = Exported.of(built, "3d-tiles --max-error auto");
    JsonNode checked = checkTileset(built, tileset, 0);
    assertThat(Exported.bytes(tileset) / checked.get("texels").asDouble())
        .isLessThanOrEqualTo(bytesPerTexel);
    assertThat(checkTerrain(built, 0).get("gaping").asInt()).isZero();
    return checked;
  }

  private static void assertWatertight(JsonNode checked) {
    assertThat(checked.get("feet").asInt())
        .isPositive()
        .isEqualTo(2 * checked.get("shared").asInt());
  }

  @Test
  void theEarthIsSmallAndHasNoCrack() throws Exception {
    assertWatertight(checkSample(Cli.SAMPLE, 5));
  }

  @Test
  void coloradoIsSmall() throws Exception {
    checkSample(Exported.COLORADO, 6);
  }

  @Test
  void soIsANoisyDemWithVoids() throws Exception {
    assumeTrue(Files.exists(ASTER), "the public samples are not part of the repository");
    checkSample(ASTER, 12);
  }

  /** At 150 m the positions need floats, and the globe has more tiles than its texels ask for. */
  @ParameterizedTest
  @CsvSource({"qsc,50,0", "standard,130,400", "nowell,22,0", "s2,64,150"})
  void anyMethodTileSizeAndErrorIsKept(String method, int tileSize, double metres)
      throws Exception {
    Built built =
        Cli.build(
            Cli.SAMPLE,
            scratch,
            "--max-level "
                + (tileSize > 100 ? 0 : 1)
                + " --method "
                + method
                + " --tile-size "
                + tileSize);
    assertWatertight(
        checkTileset(
            built,
            Exported.of(built, "3d-tiles --max-error " + (metres > 0 ? metres : "auto")),
            metres));
    checkTerrain(built, metres);
  }

  @Test
  void sitesOnACubeCornerTheAntimeridianAndAPoleKeepTheirOwnError() throws Exception {
    Path cap =
        new TestTiff(360, 12, DataType.FLOAT32, 1, TestTiff.noise(900))
            .at(-180, 90, 1, 0.1)
            .write(scratch.resolve("cap.tif"));
    Path job =
        Files.writeString(
            scratch.resolve("job.yaml"), "layers:\n- inputs: [" + cap + "]\n  credit: Søren <b>\n");
    String layers =
        " --layer "
            + Sites.survey(Sites.CORNER, 80, 0.02).write(scratch.resolve("a.tif"))
            + " --layer "
            + Sites.survey(Sites.DATELINE, 80, 0.01).write(scratch.resolve("b.tif"));
    Path base =
        TestTiff.globe(128, DataType.INT16, (lon, lat) -> 40 * lat)
            .write(scratch.resolve("base.tif"));
    Built built = Cli.build(base, scratch, "--tile-size 32 --job " + job + layers);

    JsonNode checked = checkTileset(built, Exported.of(built, "3d-tiles --max-error auto"), 0);
    assertThat(checked.get("copyrights")).extracting(JsonNode::asText).contains("Søren ‹b›");
    checkTerrain(built, 0);
  }

  @Test
  void loneTexelsAndMeshesUnderSharperImageryKeepItToo() throws Exception {
    TestTiff.Pixels noise = TestTiff.noise(9000);
    Built built =
        Cli.build(
            new TestTiff(
                    64,
                    32,
                    DataType.INT16,
                    1,
                    (x, y, band) -> (x * 7 + y * y) % 5 < 2 ? noise.at(x, y, band) : -1)
                .at(-180, 90, 5.625, 5.625)
                .nodata("-1"),
            scratch,
            "--tile-size 16 --resampling nearest --body earth");
    Path imagery =
        Cli.build(Panorama.write(scratch), scratch, "--tile-size 512 --max-level 1").folder;

    checkTileset(built, Exported.of(built, "3d-tiles --max-error auto"), 0);
    checkTileset(built, Exported.of(built, "3d-tiles --max-error auto --imagery " + imagery), 0);
  }
}

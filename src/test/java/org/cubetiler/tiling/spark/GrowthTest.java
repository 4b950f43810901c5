package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Lidar;
import org.cubetiler.testing.Planet;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A planet that gains a file or a site pays for that, and not for what it had. */
@Tag("interop")
class GrowthTest extends Reruns {
  private Path globe(DataType type) throws IOException {
    return TestTiff.globe(128, type, (lon, lat) -> 20 * lat).write(scratch.resolve("globe.tif"));
  }

  /** In float64 a stale last bit shows. The new file moves the survey's first pixel. */
  @ParameterizedTest
  @ValueSource(strings = {"--border 1", "--resampling average --layout packed"})
  void aFileBeyondASurveysEdgeComputesOnlyTheBlocksNearIt(String settings) throws IOException {
    Lidar lidar = new Lidar(scratch.resolve("lidar"), 32, 300, DataType.FLOAT64).fill(1, 6);
    Path globe = globe(DataType.FLOAT64);
    String options =
        "--layer "
            + lidar.folder()
            + " --tile-size 32 --retention 0 --solid-angles fit --conf spark.cubetiler.blockDepth=1"
            + " "
            + settings;
    long blocks = build(globe, options).at("/blocks/computed").asLong();

    Path added = lidar.write(0, 0, -1);
    assertThat(build(globe, options).at("/blocks/computed").asLong()).isLessThan(blocks / 2);
    assertEqualsFullBuild(globe, options);

    Files.delete(added);
    assertThat(build(globe, options).at("/blocks/computed").asLong()).isLessThan(blocks / 2);
    assertEqualsFullBuild(globe, options);
  }

  /** Above 2,000 files near a block, its task gets only those that its leaves can reach. */
  @ParameterizedTest
  @ValueSource(strings = {"--border 1", "--resampling average"})
  void aCrowdOfFilesGivesWhatOneFileOfTheirPixelsDoes(String settings) throws IOException {
    Lidar many = new Lidar(scratch.resolve("many"), 4, 10, DataType.FLOAT64).fill(1, 48);
    Lidar one = new Lidar(scratch.resolve("one"), 4 * 48, 10, DataType.FLOAT64).fill(1, 1);
    String options =
        " --tile-size 32 --solid-angles tiles --conf spark.cubetiler.blockDepth=1 " + settings;
    Built ofMany =
        Cli.build(globe(DataType.FLOAT64), scratch, "--layer " + many.folder() + options);
    Built ofOne = Cli.build(globe(DataType.FLOAT64), scratch, "--layer " + one.folder() + options);
    assertThat(ofMany.difference(ofOne)).isLessThan(1e-5);
  }

  @Test
  void theRowsOfKeptBlocksAreReadInBundles() throws IOException {
    Planet planet = new Planet(scratch, 64, DataType.INT16, null);
    Path site = scratch.resolve("site.tif");
    Object inputs = planet.folder + " " + site;
    String options = "--tile-size 16 --solid-angles tiles --conf spark.cubetiler.blockDepth=0";
    for (int version = 0; version < 3; version++) {
      new TestTiff(2, 2, DataType.INT16, 1, TestTiff.noise(9))
          .at(10 + version, 20, 1, 1)
          .write(site);
      JsonNode run = build(inputs, options);
      assertThat(run.at("/blocks/computed").asLong() < 100).isEqualTo(version > 0);
      // A run that read one of these records of the far side would compute every block again.
      for (File record : output().resolve("_state/blocks").toFile().listFiles()) {
        if (record.getName().matches("nz-3-.*rows")) {
          Files.writeString(record.toPath(), "damaged");
        }
      }
    }
    assertEqualsFullBuild(inputs, options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "packed"})
  void aTwentyFirstSiteWritesUnderAFifthOfWhatTwentyDid(String layout) throws IOException {
    Path sites = Files.createDirectory(scratch.resolve("sites"));
    Random random = new Random(21);
    Path globe = globe(DataType.INT16);
    String options = "--layer " + sites + " --tile-size 64 --retention 0 --layout " + layout;
    long twenty = 0;
    for (int site = 1; site <= 21; site++) {
      if (site == 21) {
        twenty = build(globe, options).at("/bytes/written").asLong();
      }
      LonLat place = new LonLat(random.nextDouble(-180, 180), random.nextDouble(-60, 60));
      Sites.survey(place, 64, 100 * Sites.METRE).write(sites.resolve(site + ".tif"));
    }
    Map<String, String> before = Bytes.identities(output());
    assertThat(build(globe, options).at("/bytes/written").asLong()).isLessThan(twenty / 5);
    assertThat(newBytesOfSolidAngles(before)).isBetween(0.01, 0.2);
    assertEqualsFullBuild(globe, options);
    Cli.succeed("verify", output());
  }

  /** The share of the table that is neither an earlier file nor a link to one. */
  private double newBytesOfSolidAngles(Map<String, String> before) throws IOException {
    double all = 0;
    double written = 0;
    for (Map.Entry<String, String> file : Bytes.identities(output()).entrySet()) {
      if (file.getKey().startsWith("solid-angles")) {
        long bytes = Files.size(output().resolve(file.getKey()));
        all += bytes;
        written += before.containsValue(file.getValue()) ? 0 : bytes;
      }
    }
    return written / all;
  }
}

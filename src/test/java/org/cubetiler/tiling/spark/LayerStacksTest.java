package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.LookupTable;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Properties of random stacks of layers. The seed picks the settings too. */
@Tag("interop")
class LayerStacksTest {
  private static final int SIZE = 16;
  private static final List<LonLat> AWKWARD_PLACES =
      List.of(
          Sites.CORNER,
          new LonLat(180, 5),
          new LonLat(-45, -10),
          new LonLat(0, 0),
          new LonLat(70, 88),
          new LonLat(-135, -35));

  @TempDir Path scratch;
  private Random random;
  private int written;

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String settings(int seed) {
    random = new Random(7919L * seed);
    return "--tile-size "
        + SIZE
        + " --retention 0 --border "
        + pick(List.of(1, 2, 5))
        + " --method "
        + pick(List.of("algebraic", "qsc", "nowell", "s2"))
        + " --resampling "
        + List.of("auto", "average", "cubic", "mode", "nearest", "bilinear").get(seed % 6);
  }

  private Path globe() throws IOException {
    return new TestTiff(60, 30, DataType.FLOAT64, 1, TestTiff.noise(5))
        .write(scratch.resolve("globe.tif"));
  }

  /** Replaces a layer's files by one or two with voids, of any fineness down to level 5. */
  private Path layer(String name) throws IOException {
    Path folder = Files.createDirectories(scratch.resolve(name));
    Files.deleteIfExists(folder.resolve("1.tif"));
    LonLat place = pick(AWKWARD_PLACES);
    for (int file = random.nextInt(2); file >= 0; file--) {
      int side = random.nextInt(6, 30);
      double step = 0.2 * Math.pow(2, random.nextDouble(0, 3));
      double north = Math.min(90, place.lat() + side * step * random.nextDouble());
      TestTiff.Pixels noise = TestTiff.noise(3 + random.nextInt(4));
      int lift = 10 * ++written;
      Path path =
          new TestTiff(
                  side,
                  side,
                  DataType.FLOAT64,
                  1,
                  (x, y, band) -> (x / 4 + y / 5) % 4 == 3 ? Double.NaN : lift + noise.at(x, y, 0))
              .at(place.lon() - side * step * random.nextDouble(), north, step, step)
              .write(folder.resolve(file + ".tif"));
      Files.setLastModifiedTime(path, FileTime.fromMillis(1_000_000_000_000L + 1000L * written));
    }
    return folder;
  }

  /** Every third stack has no globe under it. */
  private List<Path> stack(int seed) throws IOException {
    return new ArrayList<>(
        List.of(seed % 3 == 2 ? layer("bottom") : globe(), layer("middle"), layer("top")));
  }

  private static String arguments(List<Path> layers) {
    return layers.stream().map(layer -> "--layer " + layer).collect(Collectors.joining(" "));
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 6));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void bytesDoNotDependOnCoresOrBlocksAndBordersEqualTheirNeighbours(int seed) throws IOException {
    String options = settings(seed);
    String layers = arguments(stack(seed));
    Built built = Cli.build(layers, scratch, options + " --master local[1]");
    assertThat(
            Built.contents(
                Cli.build(
                        layers,
                        scratch,
                        options
                            + " --master local[3] --conf spark.cubetiler.blockDepth="
                            + random.nextInt(3))
                    .folder))
        .isEqualTo(Built.contents(built.folder));
    Cli.succeed("verify", built.folder);

    // A build that is equally deep everywhere shows what each tile would hold as a leaf. Only an
    // adaptive one smooths with auto, and a fine layer without data makes that as deep.
    int level = random.nextInt(2, 4);
    String even =
        options.endsWith("auto")
            ? " --layer "
                + TestTiff.globe(512, DataType.FLOAT64, (lon, lat) -> Double.NaN)
                    .write(scratch.resolve("void.tif"))
            : " --depth uniform";
    Built leaves = Cli.build(layers, scratch, options + even + " --max-level " + level);
    Map<TileAddress, IndexRow> rows = new HashMap<>();
    built.rows().forEach(row -> rows.put(row.tile(), row));
    for (IndexRow row : rows.values()) {
      assertBorder(built, rows.keySet(), row.tile(), leaves);
      if (row.leaf() && row.tile().level() == level) {
        assertThat(interior(built, row.tile()))
            .as("leaf " + row.tile())
            .containsExactly(interior(leaves, row.tile()));
      }
    }
  }

  private static double[] interior(Built built, TileAddress tile) {
    return IntStream.range(0, SIZE * SIZE)
        .mapToDouble(
            i ->
                built.value(
                    tile.level(),
                    new Cell(tile.face(), tile.x() * SIZE + i % SIZE, tile.y() * SIZE + i / SIZE),
                    0))
        .toArray();
  }

  private static void assertBorder(
      Built built, Set<TileAddress> tree, TileAddress tile, Built leaves) {
    int level = tile.level();
    TexelBox frame = built.settings.frame(tile);
    double[] values = built.planes(tile)[0];
    double[] expected = values.clone();
    for (int i = 0; i < values.length; i++) {
      Cell texel =
          new Cell(tile.face(), frame.column() + i % frame.width(), frame.row() + i / frame.width())
              .folded((long) SIZE << level);
      if (texel != null && tree.contains(built.settings.grid().tileOf(level, texel))) {
        expected[i] = built.value(level, texel, 0);
      } else if (texel != null && level == leaves.settings.maxLevel()) {
        expected[i] = leaves.value(level, texel, 0);
      }
    }
    assertThat(Arrays.mismatch(values, expected)).as(tile.toString()).isEqualTo(-1);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void addingChangingAndRemovingALayerEqualsAFullBuild(int seed) throws IOException {
    String options = settings(seed) + (seed / 2 % 2 == 0 ? " --layout packed" : "");
    List<Path> layers = stack(seed);
    Path output = scratch.resolve("out");
    Cli.succeed("build", arguments(layers), options, "--output", output);
    layers.add(random.nextInt(1, 4), layer("added"));
    assertUpdates(layers, options, output);
    layer(pick(List.of("middle", "top")));
    assertUpdates(layers, options, output);
    layers.subList(random.nextInt(1, 3), 4).clear();
    assertUpdates(layers, options, output);
  }

  private void assertUpdates(List<Path> layers, String options, Path output) throws IOException {
    Cli.succeed("build", arguments(layers), options, "--output", output);
    assertThat(Built.contents(output))
        .isEqualTo(Built.contents(Cli.build(arguments(layers), scratch, options).folder));
  }

  @ParameterizedTest
  @ValueSource(strings = {"files", "packed"})
  void aDeeperSiteComputesOnlyTheBlocksNearItAndRepairMendsALeaf(String layout) throws IOException {
    String base =
        Cli.SAMPLE + " --tile-size 64 --border 1 --depth adaptive --retention 0 --layout " + layout;
    Path output = Cli.build(base, scratch, "").folder;
    String layered =
        base
            + " --layer "
            + new TestTiff(50, 50, DataType.INT16, 1, TestTiff.noise(99))
                .at(20, 20, 0.0003, 0.0003)
                .write(scratch.resolve("site.tif"));
    Path report = scratch.resolve("report.json");
    Cli.succeed("build", layered, "--output", output, "--report", report);
    JsonNode counts = new ObjectMapper().readTree(report.toFile());
    // Half of the 24 blocks on level 1 or more, and most of the 510 tiles.
    assertThat(counts.at("/blocks/kept").asInt()).isGreaterThanOrEqualTo(12);
    assertThat(counts.at("/tiles/kept").asInt()).isGreaterThan(450);
    Map<String, String> whole = Built.contents(Cli.build(layered, scratch, "").folder);
    assertThat(Built.contents(output)).isEqualTo(whole);

    IndexRow leaf =
        new Built(output)
            .rows().stream()
                .filter(row -> row.leaf() && row.tile().level() == 8)
                .findFirst()
                .orElseThrow();
    Bytes.flip(output.resolve(leaf.path()), leaf.offset() + leaf.length() / 2);
    Files.delete(
        output.resolve(
            PyramidPaths.page(
                new Built(output).manifest.get("lookup").asText(),
                LookupTable.pageOf(leaf.tile()))));
    Cli damaged = Cli.run("verify", output);
    assertThat(damaged.code()).isNotZero();
    assertThat(damaged.out() + damaged.err())
        .contains(leaf.path(), LookupTable.pageOf(leaf.tile()));
    Cli.succeed("build", layered, "--repair --output", output);
    assertThat(Built.contents(output)).isEqualTo(whole);
  }
}

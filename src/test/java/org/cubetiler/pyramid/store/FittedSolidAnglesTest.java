package org.cubetiler.pyramid.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.data.Offset;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sessions;
import org.cubetiler.testing.Sites;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads {@code --solid-angles fit} with Spark SQL, and with the manual's own query. */
class FittedSolidAnglesTest {
  @TempDir static Path scratch;
  static SparkSession spark;
  static Path globe;
  static Path site;

  @BeforeAll
  static void start() throws IOException {
    spark = Sessions.local(scratch);
    globe =
        TestTiff.globe(256, DataType.INT16, (lon, lat) -> lat).write(scratch.resolve("globe.tif"));
    site = Sites.survey(Sites.CORNER, 8, Sites.METRE).write(scratch.resolve("site.tif"));
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Built build(String options) throws IOException {
    return Cli.build(globe, scratch, "--tile-size 32 --solid-angles fit " + options);
  }

  private static String tableOf(Built built) {
    return built.folder.resolve(built.manifest.get("solidAngles").asText()).toString();
  }

  private static double chebyshev(int degree, int texel) {
    return Math.cos(degree * Math.acos((2.0 * texel + 1) / 32 - 1));
  }

  private static double valueOf(Row row, int i, int j) {
    if (row.isNullAt(row.fieldIndex("chebyshev"))) {
      return row.<Float>getList(row.fieldIndex("steradians")).get(32 * j + i);
    }
    List<Double> terms = row.getList(row.fieldIndex("chebyshev"));
    int n = (int) Math.sqrt(terms.size());
    return IntStream.range(0, n * n)
        .mapToDouble(term -> terms.get(term) * chebyshev(term % n, i) * chebyshev(term / n, j))
        .sum();
  }

  private static TileAddress tileOf(Row row) {
    return new TileAddress(Face.PX, row.getAs("level"), row.getAs("x"), row.getAs("y"));
  }

  static List<String> methods() {
    return List.copyOf(Method.names());
  }

  @ParameterizedTest
  @MethodSource("methods")
  void everyTexelIsWithinTheStatedShare(String method) throws IOException {
    Built built = build("--method " + method + " --layer " + site);
    CubeGrid grid = built.settings.grid();
    List<Row> rows = spark.read().parquet(tableOf(built)).collectAsList();
    assertThat(rows.stream().map(FittedSolidAnglesTest::tileOf))
        .containsExactlyInAnyOrderElementsOf(
            SolidAngleTable.positionsOf(built.rows().stream().map(IndexRow::tile)));
    for (Row row : rows) {
      double[] exact = new SolidAngles(grid).of(grid.box(tileOf(row)));
      double worst =
          IntStream.range(0, exact.length)
              .mapToDouble(at -> Math.abs(valueOf(row, at % 32, at / 32) / exact[at] - 1))
              .max()
              .orElseThrow();
      assertThat(worst).as("%s", tileOf(row)).isLessThan(1e-7);
      if (row.<Integer>getAs("level") > 12) {
        assertThat(row.getList(row.fieldIndex("chebyshev"))).hasSizeLessThanOrEqualTo(9);
      }
    }
  }

  @Test
  void theManualsQueryGivesAFaceItsSixthOfTheSphere() throws IOException {
    String manual = Files.readString(Path.of("docs/format.md"));
    String query = manual.substring(manual.indexOf("SELECT level, x, y, i, j"));
    List<Row> texels =
        spark
            .sql(
                query
                    .substring(0, query.indexOf("```"))
                    .replace("out/earth/solid-angles", tableOf(build("--method unicube")))
                    .replace("512", "32")
                    .replace("511", "31"))
            .collectAsList();
    assertThat(texels).hasSize(5 * 32 * 32);
    assertThat(texels.stream().mapToDouble(texel -> texel.getDouble(5)).sum())
        .isCloseTo(2 * 4 * Math.PI / 6, Offset.offset(1e-7));
  }

  @Test
  void verifyFindsADamagedFileAndRepairMendsIt() throws IOException {
    String options = "--layer " + site;
    Built built = build(options);
    assertThat(built.manifest.get("formatVersion").asInt()).isEqualTo(3);
    Map<String, String> whole = Built.contents(built.folder);
    Path file = Path.of(tableOf(built), "part-000000000000000000.parquet");
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 3] ^= 1;
    Files.write(file, bytes);
    Files.delete(built.folder.resolve("lookup/solid-angles.json"));

    Cli verify = Cli.run("verify", built.folder);
    assertThat(verify.code()).isNotZero();
    assertThat(verify.out() + verify.err()).contains(file.toString(), "solid-angles.json");
    Cli.succeed(
        "build",
        globe,
        "--tile-size 32 --solid-angles fit --repair --output",
        built.folder,
        options);
    assertThat(Built.contents(built.folder)).isEqualTo(whole);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiles", "texels"})
  void aPyramidChangesToTheFitWithoutANewTile(String form) throws IOException {
    Built built = Cli.build(globe, scratch, "--tile-size 32 --solid-angles " + form);
    Cli update =
        Cli.succeed("build", globe, "--tile-size 32 --solid-angles fit --output", built.folder);
    assertThat(update.out()).contains("Wrote 0,");
    assertThat(Built.contents(built.folder)).isEqualTo(Built.contents(build("").folder));
  }
}

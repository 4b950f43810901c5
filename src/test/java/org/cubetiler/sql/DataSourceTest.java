package org.cubetiler.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.geometry.S2Cell;
import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2LatLng;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.pyramid.query.TexelSample;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sessions;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("interop")
class DataSourceTest {
  @TempDir Path scratch;

  private SparkSession open(Built built) {
    SparkSession spark = Sessions.local(scratch);
    spark.read().format("cubetiler").load(built.folder.toString()).createOrReplaceTempView("earth");
    return spark;
  }

  @Test
  void theManualsQueriesGiveTheEarthsMeanAndItsLand() throws IOException {
    Matcher queries =
        Pattern.compile("(?s)```sql\n(.*?)```").matcher(Files.readString(Path.of("docs/spark.md")));
    try (SparkSession spark =
        open(Cli.build(Cli.SAMPLE, scratch, "--tile-size 128 --layout packed --border 1"))) {
      assertThat(queries.find()).isTrue();
      assertThat(spark.sql(queries.group(1)).collectAsList())
          .hasSize(3)
          .allSatisfy(level -> assertThat(level.getDouble(1)).isCloseTo(-2388.3, within(0.2)));
      assertThat(queries.find()).isTrue();
      assertThat(spark.sql(queries.group(1)).first().getDouble(0)).isCloseTo(0.29, within(0.005));
      assertThat(spark.table("earth").count()).isEqualTo(126 * 128 * 128);
    }
  }

  @Test
  void aSmallBoxReadsOnlyTheTilesUnderIt() throws IOException {
    Built built = Cli.build(Cli.SAMPLE, scratch, "--tile-size 32 --max-level 3");
    TexelSample tibet =
        new TileReader(Pyramid.open(Sources.LOCAL, built.folder.toString()))
            .sample(new LonLat(86, 30), 3);
    for (IndexRow row : built.rows()) {
      if (!row.tile().equals(tibet.tile())) {
        Files.delete(built.path(row.tile()));
      }
    }
    try (SparkSession spark = open(built)) {
      Dataset<Row> box =
          spark.sql(
              "SELECT * FROM earth WHERE level = 3 AND lon BETWEEN 85 AND 87 AND lat BETWEEN 29 AND"
                  + " 31");
      LonLat centre = built.centre(3, tibet.texel());
      assertThat(box.collectAsList())
          .hasSizeBetween(20, 40)
          .contains(
              RowFactory.create(
                  "px",
                  3,
                  tibet.texel().column(),
                  tibet.texel().row(),
                  centre.lon(),
                  centre.lat(),
                  tibet.solidAngle(),
                  tibet.values().get(0)));
      assertThat(box.select("band_1").queryExecution().executedPlan().toString())
          .doesNotContain("solid_angle");
      assertThatThrownBy(() -> spark.sql("SELECT * FROM earth WHERE level = 3").collectAsList())
          .hasStackTraceContaining("no such file");
    }
  }

  /** The cached table is filtered by Spark alone. */
  @Test
  void noFilterLosesATexel() throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(9);
    Path source =
        new TestTiff(360, 150, DataType.INT16, 2, noise)
            .at(-180, 90, 1, 1)
            .nodata("0")
            .write(scratch.resolve("a.tif"));
    Built built = Cli.build(source, scratch, "--tile-size 16 --max-level 2 --method qsc");
    List<String> filters =
        new ArrayList<>(
            List.of(
                "lon > 179 OR lon < -178.5",
                "lat > 88",
                "face IN ('py', 'nz') AND level < 2",
                "face <> 'px'",
                "column = 16 AND row <= 15",
                "NOT (lon < 100)",
                "band_2 IS NULL AND level = 2",
                "lon < double('NaN')",
                "face > 'ny' AND solid_angle < 0.001"));
    Random random = new Random(4);
    for (int box = 0; box < 12; box++) {
      double lon = random.nextDouble(-180, 170);
      double lat = random.nextDouble(-58, 85);
      filters.add(
          "lon BETWEEN "
              + lon
              + " AND "
              + (lon + 9)
              + " AND lat BETWEEN "
              + lat
              + " AND "
              + (lat + 4));
    }
    try (SparkSession spark = open(built)) {
      Dataset<Row> table = spark.table("earth");
      Row expected =
          spark
              .createDataFrame(table.collectAsList(), table.schema())
              .selectExpr(
                  filters.stream().map(filter -> "count_if(" + filter + ")").toArray(String[]::new))
              .first();
      for (int i = 0; i < filters.size(); i++) {
        assertThat(table.where(filters.get(i)).count())
            .as(filters.get(i))
            .isEqualTo(expected.getLong(i))
            .isPositive();
      }
    }
  }

  /** The manifest alone is made that of the Earth at 30 m, as planning reads nothing else. */
  @Test
  void aScanOfAHugePyramidHasABoundedNumberOfTasks() throws IOException {
    Built built = Cli.build(Cli.SAMPLE, scratch, "--max-level 0");
    ObjectNode manifest = (ObjectNode) built.manifest;
    ArrayNode levels = (ArrayNode) manifest.put("maxLevel", 10).get("levels");
    for (int level = 1; level <= 10; level++) {
      levels.add(
          levels.get(0).<ObjectNode>deepCopy().put("level", level).put("tiles", 6L << (2 * level)));
    }
    Files.writeString(built.folder.resolve("pyramid.json"), manifest.toString());
    try (SparkSession spark = open(built)) {
      assertThat(spark.table("earth").rdd().getNumPartitions()).isBetween(10_000, 20_000);
      assertThat(
              spark
                  .table("earth")
                  .where("level = 10 AND face = 'px' AND column < 4096 AND row < 4096")
                  .rdd()
                  .getNumPartitions())
          .isEqualTo(4);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 22})
  void theS2CellIsTheLibrarysOnAllFacesAndStaysOutOfSelectStar(int tileSize) throws IOException {
    Built built =
        Cli.build(Cli.SAMPLE, scratch, "--method s2 --max-level 1 --tile-size " + tileSize);
    try (SparkSession spark = open(built)) {
      Dataset<Row> table = spark.read().format("cubetiler").load(built.folder.toString());
      assertThat(table.columns()).doesNotContain("s2_cell");
      assertThat(
              table.select("lat", "lon", "level", "s2_cell").where("s2_cell <> 0").collectAsList())
          .hasSize(30 * tileSize * tileSize)
          .allSatisfy(
              row -> assertThat(new S2CellId(row.getLong(3)).level()).isEqualTo(row.getInt(2) + 4))
          .allSatisfy(
              row ->
                  assertThat(
                          new S2Cell(new S2CellId(row.getLong(3)))
                              .getDistance(
                                  S2LatLng.fromDegrees(row.getDouble(0), row.getDouble(1))
                                      .toPoint())
                              .getLength2())
                      .isLessThan(1e-28));
    }
  }

  @Test
  void roundedWebpTilesAreReadLikeAnyOthers() throws IOException {
    try (SparkSession spark =
        open(
            Cli.build(
                Cli.SAMPLE,
                scratch,
                "--tile-size 32 --max-level 1 --format terrarium-webp --precision 4"))) {
      Row leaves =
          spark
              .sql(
                  "SELECT sum(band_1 * solid_angle) / sum(solid_angle), max(abs(band_1 % 4)) FROM"
                      + " earth WHERE level = 1")
              .first();

      assertThat(leaves.getDouble(0)).isCloseTo(-2388.3, within(2.0));
      assertThat(leaves.getDouble(1)).isZero();
    }
  }
}

package org.cubetiler.pyramid.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cubetiler.base.codec.tile.Quantizer;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.IndexTable;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyTest {
  @TempDir Path scratch;

  private static final String SMALL = "--tile-size 16 --max-level 2 --border 1 ";

  @ParameterizedTest
  @CsvSource({
    "int16,1,--format terrarium --method continuous",
    "int16,1,--resampling cubic --nodata 100 --layout packed",
    "float32,1,--resampling average --nodata 7",
    "uint16,2,--resampling mode",
    "uint8,3,--method standard",
    "uint8,3,--format jpeg --fill 0 --layout packed",
    "uint8,4,--resampling cubic"
  })
  void aFreshPyramidOfNoiseWithGapsIsSound(String type, int bands, String options)
      throws IOException {
    TestTiff.Pixels noise = TestTiff.noise(256);
    TestTiff tiff =
        new TestTiff(
                200,
                120,
                DataType.valueOf(type.toUpperCase(Locale.ROOT)),
                bands,
                (x, y, band) -> band == 3 && x < 100 ? 255 : noise.at(x, y, band))
            .at(-130, 90, 1.25, 1.25);
    Path source = (bands >= 3 ? tiff.colour() : tiff).write(scratch.resolve("a.tif"));
    assertThat(Cli.succeed("verify", Cli.build(source, scratch, SMALL + options).folder).out())
        .contains("is sound");
  }

  /** Verify must name these, and a repair must rewrite no more than {@code tiles} and undo all. */
  private void assertFoundAndRepaired(
      Built built, Map<String, String> whole, String options, int tiles, String... named)
      throws IOException {
    Cli verified = Cli.run("verify", built.folder);
    assertThat(verified.code()).as(verified.err()).isOne();
    assertThat(verified.out()).contains(named).contains("--repair");

    assertThat(Cli.succeed("build", Cli.SAMPLE, "--repair --output", built.folder, options).out())
        .contains("Wrote " + tiles + ",");
    assertThat(Built.contents(built.folder)).isEqualTo(whole);
    assertThat(Cli.succeed("build", Cli.SAMPLE, "--repair --output", built.folder, options).out())
        .contains("up to date");
  }

  @Test
  void lostAndDamagedTilesAreNamedAndRepaired() throws IOException {
    Built built = Cli.build(Cli.SAMPLE, scratch, SMALL);
    Map<String, String> whole = Built.contents(built.folder);
    Files.delete(built.folder.resolve("tiles/px/2/1/3.tif"));
    Bytes.flip(built.folder.resolve("tiles/ny/0/0/0.tif"), 300);
    Files.writeString(
        built.folder.resolve("tiles/pz/1/0/1.tif"), "more", StandardOpenOption.APPEND);
    Cli.run("sample --lon 0 --lat -80 --level 0", built.folder)
        .assertRefused("ny/0/0/0", "checksum");
    assertFoundAndRepaired(
        built,
        whole,
        SMALL,
        3,
        "px/2/1/3.tif: no such file",
        "ny/0/0/0 does not match",
        "pz/1/0/1",
        "3 faults");
  }

  @Test
  void damagedArchivesAndCatalogsAreNamedAndRepaired() throws IOException {
    String options = SMALL + "--layout packed";
    Built built = Cli.build(Cli.SAMPLE, scratch, options);
    Map<String, String> whole = Built.contents(built.folder);
    IndexRow first = built.row(new TileAddress(Face.PX, 2, 1, 3));
    IndexRow second = built.row(new TileAddress(Face.NZ, 1, 0, 0));
    Bytes.flip(built.folder.resolve(first.path()), first.offset() + 300);
    Bytes.flip(built.folder.resolve(second.path()), 129);
    Files.writeString(
        built.folder.resolve(built.manifest.get("catalog").asText() + "/py.json"), "{}");
    assertFoundAndRepaired(
        built, whole, options, 10, "px/2/1/3 does not match", second.path(), "face py disagrees");
  }

  @Test
  void damagedTablesAreNamedAndRepaired() throws IOException {
    Built built = Cli.build(Cli.SAMPLE, scratch, SMALL);
    Map<String, String> whole = Built.contents(built.folder);
    Bytes.flip(built.folder.resolve("solid-angles/part-00000.parquet"), 2000);
    assertFoundAndRepaired(built, whole, SMALL, 0, "solid-angles/part-00000.parquet");

    Bytes.flip(built.folder.resolve("index/part-00000.parquet"), 2000);
    Bytes.flip(built.folder.resolve("tiles/py/2/0/0.tif"), 300);
    assertFoundAndRepaired(
        built, whole, SMALL, 1, "not a readable index file", "no tile was checked");
  }

  /** The checksums are made to fit, as if the tiles came from another run. */
  @Test
  void tilesThatDisagreeWithTheirKinAreNamedAndRepaired() throws IOException {
    Built built = Cli.build(Cli.SAMPLE, scratch, SMALL);
    Map<String, String> whole = Built.contents(built.folder);
    raise(built, new TileAddress(Face.PZ, 2, 1, 1), 5 * 18 + 5, 20);
    raise(built, new TileAddress(Face.NX, 2, 0, 0), 7, 1);
    assertFoundAndRepaired(
        built,
        whole,
        SMALL,
        2,
        "tile pz/1/0/0 disagrees with its child pz/2/1/1",
        "the border of tile nx/2/0/0 disagrees with tile py/2/0/0",
        "2 faults");
  }

  private static void raise(Built built, TileAddress tile, int texel, int metres)
      throws IOException {
    double[][] planes = built.planes(tile);
    planes[0][texel] += metres;
    TileEncoding encoding = built.settings.encoding();
    byte[] file =
        built
            .settings
            .codec()
            .encode(tile, new Quantizer(encoding.bands(), encoding).pack(planes, 18));
    Files.write(built.path(tile), file);
    List<IndexRow> rows =
        built.rows().stream()
            .map(
                row ->
                    !row.tile().equals(tile)
                        ? row
                        : new IndexRow(
                            tile,
                            row.path(),
                            0,
                            file.length,
                            IndexRow.checksum(file),
                            row.statistics(),
                            row.bounds(),
                            row.leaf(),
                            row.layers()))
            .toList();
    Sources.LOCAL.write(
        built.folder.resolve("index/part-00000.parquet").toString(),
        out -> IndexTable.write(rows, 1, out));
  }
}

package org.cubetiler.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.IndexTable;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidSettings;

/** A pyramid on disk, read by its documented paths, for tests to look into. */
public final class Built {
  public interface TexelVisitor {
    void visit(Cell texel, double[] values);
  }

  public final Path folder;
  public final JsonNode manifest;
  public final PyramidSettings settings;
  private final Map<TileAddress, double[][]> tiles = new HashMap<>();

  public Built(Path folder) throws IOException {
    this.folder = folder;
    this.manifest = new ObjectMapper().readTree(folder.resolve("pyramid.json").toFile());
    this.settings = Pyramid.open(new Storage(Map.of()), folder.toString()).settings();
  }

  public Path path(TileAddress tile) {
    return folder.resolve("tiles/" + tile + "." + settings.encoding().format().extension());
  }

  public List<TileAddress> tiles(int level) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("tiles"))) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString().split("[/.]", -1))
          .map(
              part ->
                  new TileAddress(
                      Face.labelled(part[1]),
                      Integer.parseInt(part[2]),
                      Integer.parseInt(part[3]),
                      Integer.parseInt(part[4])))
          .filter(tile -> tile.level() == level)
          .toList();
    }
  }

  /** The index, in the order of its files. */
  public List<IndexRow> rows() throws IOException {
    Pyramid pyramid = Pyramid.open(Sources.LOCAL, folder.toString());
    List<IndexRow> rows = new ArrayList<>();
    for (int part = 0; part < pyramid.manifest().indexParts(); part++) {
      rows.addAll(pyramid.readIndex(part, IndexTable.Range.ALL));
    }
    return rows;
  }

  public IndexRow row(TileAddress tile) throws IOException {
    return rows().stream().filter(row -> row.tile().equals(tile)).findFirst().orElseThrow();
  }

  public void assertEveryTileReads() throws IOException {
    Pyramid pyramid = Pyramid.open(Sources.LOCAL, folder.toString());
    assertThat(rows()).isNotEmpty();
    for (IndexRow row : rows()) {
      assertThat(pyramid.read(row)).hasNumberOfRows(settings.encoding().bands().count());
    }
  }

  /** A tile's planes with their border; none if it was not written. */
  public double[][] planes(TileAddress tile) {
    return tiles.computeIfAbsent(
        tile,
        absent -> {
          try {
            return Files.exists(path(tile))
                ? settings.codec().decode(Files.readAllBytes(path(tile)))
                : new double[0][];
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  public double value(int level, Cell texel, int band) {
    double[][] planes = planes(settings.grid().tileOf(level, texel));
    int size = settings.grid().tileSize();
    int border = settings.border();
    return planes.length == 0
        ? Double.NaN
        : planes[band][
            (int)
                ((texel.row() % size + border) * (size + 2 * border)
                    + texel.column() % size
                    + border)];
  }

  /** The first band of the finest texel at a place. */
  public double at(double lon, double lat) {
    return value(
        settings.maxLevel(), settings.grid().texelAt(new LonLat(lon, lat), settings.maxLevel()), 0);
  }

  public LonLat centre(int level, Cell texel) {
    return settings.grid().centre(level, texel);
  }

  /** Visits each texel of the tiles that were written. */
  public void forEachTexel(int level, TexelVisitor visitor) throws IOException {
    double[] values = new double[settings.encoding().bands().count()];
    for (TileAddress tile : tiles(level)) {
      TexelBox box = settings.grid().box(tile);
      for (long row = box.row(); row < box.endRow(); row++) {
        for (long column = box.column(); column < box.endColumn(); column++) {
          Cell texel = new Cell(tile.face(), column, row);
          Arrays.setAll(values, band -> value(level, texel, band));
          visitor.visit(texel, values);
        }
      }
    }
  }

  /** Every value of a band on every level; NaN stands for missing. */
  public SortedSet<Double> distinct(int band) throws IOException {
    TreeSet<Double> found = new TreeSet<>();
    for (int level = 0; level <= settings.maxLevel(); level++) {
      forEachTexel(level, (texel, values) -> found.add(values[band]));
    }
    return found;
  }

  /** Σ value · solid angle over the valid texels of a level's tiles. */
  public double integral(int level) throws IOException {
    SolidAngles solidAngles = new SolidAngles(settings.grid());
    double sum = 0;
    for (TileAddress tile : tiles(level)) {
      double[] steradians = solidAngles.of(settings.grid().box(tile));
      double[] values = planes(tile)[0];
      for (int i = 0; i < steradians.length; i++) {
        sum += Double.isNaN(values[i]) ? 0 : steradians[i] * values[i];
      }
    }
    return sum;
  }

  /** The largest difference from another pyramid; infinite if their gaps differ. */
  public double difference(Built other) throws IOException {
    assertThat(settings.maxLevel()).isEqualTo(other.settings.maxLevel());
    double[] worst = {0};
    for (int level = 0; level <= settings.maxLevel(); level++) {
      int current = level;
      assertThat(tiles(level)).containsExactlyInAnyOrderElementsOf(other.tiles(level));
      forEachTexel(
          level,
          (texel, values) -> {
            for (int band = 0; band < values.length; band++) {
              double theirs = other.value(current, texel, band);
              double apart =
                  Double.compare(theirs, values[band]) == 0 ? 0 : Math.abs(theirs - values[band]);
              worst[0] = Math.max(worst[0], Double.isNaN(apart) ? Double.POSITIVE_INFINITY : apart);
            }
          });
    }
    return worst[0];
  }

  /** Each file's checksum and length by its path, without what only a rerun needs. */
  public static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        byte[] bytes = Files.readAllBytes(file);
        contents.put(
            folder.relativize(file).toString(), IndexRow.checksum(bytes) + "/" + bytes.length);
      }
    }
    contents.keySet().removeIf(path -> path.startsWith("_state/"));
    return contents;
  }

  /** The values of the deepest texel at a place, as {@code sample} gives them. */
  public List<Double> sample(double lon, double lat) throws IOException {
    return new TileReader(Pyramid.open(Sources.LOCAL, folder.toString()))
        .sample(new LonLat(lon, lat), settings.maxLevel())
        .values();
  }

  /** Visits each texel of the tiles that are not split. */
  public void forEachLeafTexel(BiConsumer<LonLat, double[]> visitor) throws IOException {
    Set<TileAddress> leaves =
        rows().stream().filter(IndexRow::leaf).map(IndexRow::tile).collect(Collectors.toSet());
    for (int level :
        leaves.stream().map(TileAddress::level).collect(Collectors.toCollection(TreeSet::new))) {
      forEachTexel(
          level,
          (texel, values) -> {
            if (leaves.contains(settings.grid().tileOf(level, texel))) {
              visitor.accept(centre(level, texel), values);
            }
          });
    }
  }
}

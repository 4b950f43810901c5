package org.cubetiler.pyramid.store;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.filter2.predicate.FilterPredicate;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;

/**
 * The Parquet table with a row a tile. It is too small beside the tiles to be worth compressing.
 */
public final class IndexTable {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message index {
            required binary face (STRING);
            required int32 level;
            required int32 x;
            required int32 y;
            required binary path (STRING);
            required int64 offset;
            required int64 length;
            required int64 crc32c;
            required double solid_angle;
            required double covered_solid_angle;
            required group min (LIST) { repeated group list { optional double element; } }
            required group max (LIST) { repeated group list { optional double element; } }
            required group mean (LIST) { repeated group list { optional double element; } }
            required group covered (LIST) { repeated group list { optional double element; } }
            required double west;
            required double south;
            required double east;
            required double north;
          }
          """);

  private static final MessageType SCHEMA_2 =
      SCHEMA.union(
          MessageTypeParser.parseMessageType(
              """
              message index {
                required boolean leaf;
                required group layers (LIST) { repeated group list { required binary element (STRING); } }
              }
              """));

  /** Levels and positions, each from the first to the last. */
  public record Range(int minLevel, int maxLevel, int minX, int maxX, int minY, int maxY)
      implements Serializable {
    public static final Range ALL = levels(0, Integer.MAX_VALUE);

    public static Range levels(int min, int max) {
      return new Range(min, max, 0, Integer.MAX_VALUE, 0, Integer.MAX_VALUE);
    }
  }

  private IndexTable() {}

  private static MessageType schemaOf(int version) {
    return version > 1 ? SCHEMA_2 : SCHEMA;
  }

  /** The file that holds a tile's row, so that a reader need not list. All faces share it. */
  public static int partOf(int level, int x, int y, int parts) {
    return (int) ((31L * (8191L * level + x) + y) % parts);
  }

  /** The rows of a file rise in this key: by level, x, y and face. */
  public static long sortKey(TileAddress tile) {
    return (long) tile.level() << 55
        | (long) tile.x() << 29
        | (long) tile.y() << 3
        | tile.face().index();
  }

  static String digestOf(List<IndexRow> rows, int version) throws IOException {
    return RowBytes.digest(rows) + version;
  }

  public static void write(List<IndexRow> rows, int version, OutputStream out) throws IOException {
    ParquetOutput file = new ParquetOutput(out);
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(file)
            .withConf(ParquetFiles.configuration())
            .withType(schemaOf(version))
            .withExtraMetaData(ParquetFooter.naming(digestOf(rows, version)))
            .build()) {
      for (IndexRow row : rows) {
        writer.write(toGroup(row, version));
      }
      file.holdTail();
    }
    file.writeTail();
  }

  static List<IndexRow> read(OpenFile part, String location, PyramidSettings settings, Range range)
      throws IOException {
    FilterPredicate position =
        FilterApi.and(
            within("level", range.minLevel, range.maxLevel),
            FilterApi.and(
                within("x", range.minX, range.maxX), within("y", range.minY, range.maxY)));
    ParquetInput input = new ParquetInput(part);
    FilterCompat.Filter filter = FilterCompat.get(position);
    List<IndexRow> rows = new ArrayList<>();
    try (ParquetFileReader file =
        ParquetFileReader.open(
            input, ParquetFiles.checkedReading().withRecordFilter(filter).build())) {
      MessageColumnIO columns =
          new ColumnIOFactory()
              .getColumnIO(schemaOf(settings.formatVersion()), file.getFileMetaData().getSchema());
      for (PageReadStore pages = file.readNextFilteredRowGroup();
          pages != null;
          pages = file.readNextFilteredRowGroup()) {
        RecordReader<Group> reader =
            columns.getRecordReader(
                pages, new GroupRecordConverter(schemaOf(settings.formatVersion())), filter);
        for (long row = 0; row < pages.getRowCount(); row++) {
          Group group = reader.read();
          if (group != null && !reader.shouldSkipCurrentRecord()) {
            rows.add(toRow(group, settings));
          }
        }
      }
    } catch (IOException | RuntimeException e) {
      input.rethrowFailedRead();
      throw new BadInputException("is not a readable index file").in(location);
    }
    return rows;
  }

  private static FilterPredicate within(String column, int min, int max) {
    return FilterApi.and(
        FilterApi.gtEq(FilterApi.intColumn(column), min),
        FilterApi.ltEq(FilterApi.intColumn(column), max));
  }

  private static Group toGroup(IndexRow row, int version) {
    TileAddress tile = row.tile();
    Statistics statistics = row.statistics();
    Group group = new SimpleGroup(schemaOf(version)).append("face", tile.face().label());
    group.append("level", tile.level()).append("x", tile.x()).append("y", tile.y());
    group.append("path", row.path()).append("offset", row.offset()).append("length", row.length());
    group.append("crc32c", row.crc32c()).append("solid_angle", statistics.solidAngle());
    group.append("covered_solid_angle", statistics.covered());
    addList(group.addGroup("min"), statistics, Statistics.Band::min);
    addList(group.addGroup("max"), statistics, Statistics.Band::max);
    addList(group.addGroup("mean"), statistics, Statistics.Band::mean);
    addList(group.addGroup("covered"), statistics, Statistics.Band::covered);
    if (version > 1) {
      Group layers = group.append("leaf", row.leaf()).addGroup("layers");
      row.layers().forEach(name -> layers.addGroup("list").add("element", name));
    }
    group.append("west", row.bounds().west()).append("south", row.bounds().south());
    return group.append("east", row.bounds().east()).append("north", row.bounds().north());
  }

  /** A band without a valid texel gets null. */
  private static void addList(
      Group list, Statistics statistics, ToDoubleFunction<Statistics.Band> value) {
    for (Statistics.Band band : statistics.bands()) {
      Group entry = list.addGroup("list");
      if (Double.isFinite(value.applyAsDouble(band))) {
        entry.add("element", value.applyAsDouble(band));
      }
    }
  }

  private static IndexRow toRow(Group group, PyramidSettings settings) {
    boolean hasTree = settings.formatVersion() > 1;
    List<String> layers = new ArrayList<>();
    for (int i = 0;
        hasTree && i < group.getGroup("layers", 0).getFieldRepetitionCount("list");
        i++) {
      layers.add(group.getGroup("layers", 0).getGroup("list", i).getString("element", 0));
    }
    List<Statistics.Band> bands = new ArrayList<>();
    for (int band = 0; band < group.getGroup("min", 0).getFieldRepetitionCount("list"); band++) {
      double covered = element(group, "covered", band, 0);
      bands.add(
          new Statistics.Band(
              element(group, "min", band, Double.POSITIVE_INFINITY),
              element(group, "max", band, Double.NEGATIVE_INFINITY),
              element(group, "mean", band, 0) * covered,
              covered));
    }
    return new IndexRow(
        new TileAddress(
            Face.labelled(group.getString("face", 0)),
            group.getInteger("level", 0),
            group.getInteger("x", 0),
            group.getInteger("y", 0)),
        group.getString("path", 0),
        group.getLong("offset", 0),
        group.getLong("length", 0),
        group.getLong("crc32c", 0),
        new Statistics(group.getDouble("solid_angle", 0), bands),
        new LonLatBox(
            group.getDouble("west", 0),
            group.getDouble("south", 0),
            group.getDouble("east", 0),
            group.getDouble("north", 0)),
        hasTree ? group.getBoolean("leaf", 0) : group.getInteger("level", 0) == settings.maxLevel(),
        layers);
  }

  private static double element(Group row, String column, int band, double fallback) {
    Group entry = row.getGroup(column, 0).getGroup("list", band);
    return entry.getFieldRepetitionCount("element") == 0 ? fallback : entry.getDouble("element", 0);
  }
}

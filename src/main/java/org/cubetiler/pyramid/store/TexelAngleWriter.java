package org.cubetiler.pyramid.store;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TileAddress;

/**
 * Writes a file of the {@link SolidAngleTable} in the form {@code texels}. It fills whole data
 * pages at once, as Parquet's record writer takes several calls for each of the millions of values.
 */
final class TexelAngleWriter {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message solid_angles {
            required int32 level;
            required int32 x;
            required int32 y;
            required group steradians (LIST) { repeated group list { required float element; } }
          }
          """);

  /** Spark reads up to 4096 rows of a row group at once, so the groups must be small. */
  private static final int ROW_GROUP_VALUES = 1 << 22;

  private static final int PAGE_VALUES = 1 << 18;

  private final CubeGrid grid;
  private final SolidAngles solidAngles;
  private final double[] steradians;
  private byte[] plain = {};
  private byte[] compressed = {};

  TexelAngleWriter(CubeGrid grid) {
    this.grid = grid;
    this.solidAngles = new SolidAngles(grid);
    this.steradians = new double[grid.tileSize() * grid.tileSize()];
  }

  /** Writes a row for each tile; its face does not matter. */
  void write(List<TileAddress> tiles, String digest, OutputStream out) throws IOException {
    ParquetOutput output = new ParquetOutput(out);
    ParquetFileWriter file =
        new ParquetFileWriter(
            output,
            SCHEMA,
            ParquetFileWriter.Mode.CREATE,
            0,
            0,
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
            true);
    file.start();
    List<ColumnDescriptor> columns = SCHEMA.getColumns();
    for (List<TileAddress> group : slices(tiles, ROW_GROUP_VALUES)) {
      file.startBlock(group.size());
      writeIntegers(file, columns.get(0), group.stream().mapToInt(TileAddress::level).toArray());
      writeIntegers(file, columns.get(1), group.stream().mapToInt(TileAddress::x).toArray());
      writeIntegers(file, columns.get(2), group.stream().mapToInt(TileAddress::y).toArray());
      file.startColumn(
          columns.get(3), (long) group.size() * steradians.length, CompressionCodecName.ZSTD);
      for (List<TileAddress> page : slices(group, PAGE_VALUES)) {
        writeLists(file, columns.get(3), page);
      }
      file.endColumn();
      file.endBlock();
    }
    output.holdTail();
    file.end(ParquetFooter.naming(digest));
    output.writeTail();
  }

  private List<List<TileAddress>> slices(List<TileAddress> tiles, int values) {
    int rows = Math.max(1, values / steradians.length);
    List<List<TileAddress>> slices = new ArrayList<>();
    for (int first = 0; first < tiles.size(); first += rows) {
      slices.add(tiles.subList(first, Math.min(tiles.size(), first + rows)));
    }
    return slices;
  }

  private void writeIntegers(ParquetFileWriter file, ColumnDescriptor column, int[] values)
      throws IOException {
    Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
    Arrays.stream(values).forEach(statistics::updateStats);
    ByteBuffer page = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    page.asIntBuffer().put(values);
    file.startColumn(column, values.length, CompressionCodecName.ZSTD);
    writePage(file, page.array(), values.length, values.length, statistics);
    file.endColumn();
  }

  /** A version 1 page: repetition levels, definition levels, then the plain values. */
  private void writeLists(ParquetFileWriter file, ColumnDescriptor column, List<TileAddress> tiles)
      throws IOException {
    int values = tiles.size() * steradians.length;
    ByteArrayOutputStream repetition = new ByteArrayOutputStream();
    for (int row = 0; row < tiles.size(); row++) {
      writeRun(repetition, 1, 0);
      writeRun(repetition, steradians.length - 1, 1);
    }
    ByteArrayOutputStream definition = new ByteArrayOutputStream();
    writeRun(definition, values, 1);
    int length = 8 + repetition.size() + definition.size() + 4 * values;
    plain = plain.length == length ? plain : new byte[length];
    ByteBuffer page = ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
    page.putInt(repetition.size()).put(repetition.toByteArray());
    page.putInt(definition.size()).put(definition.toByteArray());
    for (int row = 0; row < tiles.size(); row++) {
      solidAngles.fill(grid.box(tiles.get(row)), steradians);
      Samples.write(
          DataType.FLOAT32,
          steradians,
          steradians.length,
          page.array(),
          page.position() + 4 * row * steradians.length,
          4);
    }
    writePage(
        file,
        page.array(),
        values,
        tiles.size(),
        Statistics.getBuilderForReading(column.getPrimitiveType()).build());
  }

  private static void writeRun(OutputStream levels, int count, int level) throws IOException {
    BytesUtils.writeUnsignedVarInt(count << 1, levels);
    levels.write(level);
  }

  private void writePage(
      ParquetFileWriter file, byte[] page, int values, long rows, Statistics<?> statistics)
      throws IOException {
    int bound = Math.toIntExact(Zstd.compressBound(page.length));
    compressed = compressed.length < bound ? new byte[bound] : compressed;
    int length = Math.toIntExact(Zstd.compress(compressed, page, 1));
    file.writeDataPage(
        values,
        page.length,
        BytesInput.from(compressed, 0, length),
        statistics,
        rows,
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
  }
}

package org.cubetiler.pyramid.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.cubetiler.geometry.cube.ChebyshevFit;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TileAddress;

/** Writes a file of the {@link SolidAngleTable} in the form {@code fit}. */
final class FittedAngleWriter {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message solid_angles {
            required int32 level;
            required int32 x;
            required int32 y;
            optional group chebyshev (LIST) { repeated group list { required double element; } }
            optional group steradians (LIST) { repeated group list { required float element; } }
          }
          """);

  /** The 1e-7 that is promised, less the error of the values that are fitted. */
  private static final double TOLERANCE = 0.99e-7;

  /** Spark reads up to 4096 rows of a row group at once, and a row without a fit is large. */
  private static final long ROW_GROUP_BYTES = 8 << 20;

  private FittedAngleWriter() {}

  static void write(CubeGrid grid, List<TileAddress> tiles, String digest, OutputStream out)
      throws IOException {
    SolidAngles solidAngles = new SolidAngles(grid);
    ChebyshevFit fit = new ChebyshevFit(grid.tileSize());
    double[] steradians = new double[grid.tileSize() * grid.tileSize()];
    ParquetOutput file = new ParquetOutput(out);
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(file)
            .withConf(ParquetFiles.configuration())
            .withType(SCHEMA)
            .withExtraMetaData(ParquetFooter.naming(digest))
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withMinRowCountForPageSizeCheck(1)
            .withDictionaryEncoding(false)
            .withCompressionCodec(CompressionCodecName.ZSTD)
            .build()) {
      for (TileAddress tile : tiles) {
        solidAngles.fill(grid.box(tile), steradians);
        Group row = new SimpleGroup(SCHEMA);
        row.append("level", tile.level()).append("x", tile.x()).append("y", tile.y());
        Optional<double[]> coefficients = fit.of(steradians, TOLERANCE);
        Group list = row.addGroup(coefficients.isPresent() ? "chebyshev" : "steradians");
        for (double value : coefficients.orElse(steradians)) {
          if (coefficients.isPresent()) {
            list.addGroup(0).add(0, value);
          } else {
            list.addGroup(0).add(0, (float) value);
          }
        }
        writer.write(row);
      }
      file.holdTail();
    }
    file.writeTail();
  }
}

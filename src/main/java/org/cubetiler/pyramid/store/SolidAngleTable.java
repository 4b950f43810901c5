package org.cubetiler.pyramid.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;

/**
 * The Parquet table with the solid angles of each tile position, which all six faces share.
 *
 * <p>In a uniform pyramid a position's row is in the file with the number of its index file. In an
 * adaptive one the table is cut by place, so that a new site adds files and changes few.
 */
public final class SolidAngleTable {
  private SolidAngleTable() {}

  /** The positions of some tiles, in the order of the rows. Their face is always the same. */
  public static List<TileAddress> positionsOf(Stream<TileAddress> tiles) {
    return tiles
        .map(tile -> new TileAddress(Face.PX, tile.level(), tile.x(), tile.y()))
        .distinct()
        .sorted(Comparator.comparingLong(IndexTable::sortKey))
        .toList();
  }

  /**
   * The name of a position's file, in a table that is cut by place. A file has two levels under one
   * node, which lies so far above them that a full file is neither tiny nor huge.
   */
  public static String placeOf(PyramidSettings settings, TileAddress tile) {
    int above =
        settings.solidAngles() == SolidAngleForm.FIT
            ? 4
            : settings.grid().tileSize() > 1024 ? 0 : 2;
    TileAddress node = tile.ancestor(Math.max(0, tile.level() - above) / 2 * 2);
    return String.format(
        Locale.ROOT, "part-%02d%08d%08d.parquet", node.level(), node.x(), node.y());
  }

  static String digestOf(PyramidSettings settings, List<TileAddress> positions) {
    CubeGrid grid = settings.grid();
    return new Digest()
        .add(grid.method() + " " + grid.tileSize() + " " + positions)
        .add(settings.solidAngles() == SolidAngleForm.FIT ? "fit" : "")
        .hex();
  }

  static void write(PyramidSettings settings, List<TileAddress> positions, OutputStream out)
      throws IOException {
    String digest = digestOf(settings, positions);
    if (settings.solidAngles() == SolidAngleForm.FIT) {
      FittedAngleWriter.write(settings.grid(), positions, digest, out);
    } else {
      new TexelAngleWriter(settings.grid()).write(positions, digest, out);
    }
  }

  /** Refuses a file that has another number of rows, or a page that fails its checksum. */
  public static void check(PyramidFolder folder, String path, long rows) throws IOException {
    try (OpenFile file = folder.open(path)) {
      ParquetInput input = new ParquetInput(file);
      ParquetReadOptions options = ParquetFiles.checkedReading().build();
      long found = 0;
      try (ParquetFileReader reader = ParquetFileReader.open(input, options)) {
        for (int group = 0; group < reader.getRowGroups().size(); group++) {
          found += reader.readRowGroup(group).getRowCount();
        }
      } catch (IOException | RuntimeException damaged) {
        input.rethrowFailedRead();
        throw new BadInputException("is not a readable table of solid angles")
            .in(folder.locate(path));
      }
      if (found != rows) {
        throw new BadInputException(
                "has " + found + " rows, but the index has " + rows + " positions")
            .in(folder.locate(path));
      }
    }
  }
}

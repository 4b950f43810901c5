package org.cubetiler.pyramid.store;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;

/** Index rows as bytes, with every bit of them, which the index itself does not keep. */
public final class RowBytes {
  private RowBytes() {}

  public static String digest(List<IndexRow> rows) throws IOException {
    return new Digest().add(encode(rows)).hex();
  }

  public static List<IndexRow> decode(DataInputStream in) throws IOException {
    List<IndexRow> rows = new ArrayList<>();
    while (in.available() > 0) {
      rows.add(readRow(in));
    }
    return rows;
  }

  public static byte[] encode(List<IndexRow> rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    for (IndexRow row : rows) {
      out.writeUTF(row.tile().face().label());
      out.writeInt(row.tile().level());
      out.writeInt(row.tile().x());
      out.writeInt(row.tile().y());
      out.writeUTF(row.path());
      out.writeLong(row.offset());
      out.writeLong(row.length());
      out.writeLong(row.crc32c());
      out.writeDouble(row.statistics().solidAngle());
      out.writeInt(row.statistics().bands().size());
      for (Statistics.Band band : row.statistics().bands()) {
        writeDoubles(out, band.min(), band.max(), band.integral(), band.covered());
      }
      LonLatBox bounds = row.bounds();
      writeDoubles(out, bounds.west(), bounds.south(), bounds.east(), bounds.north());
      out.writeBoolean(row.leaf());
      out.writeInt(row.layers().size());
      for (String layer : row.layers()) {
        out.writeUTF(layer);
      }
    }
    return bytes.toByteArray();
  }

  private static void writeDoubles(DataOutputStream out, double... values) throws IOException {
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  private static IndexRow readRow(DataInputStream in) throws IOException {
    return new IndexRow(
        new TileAddress(Face.labelled(in.readUTF()), in.readInt(), in.readInt(), in.readInt()),
        in.readUTF(),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        readStatistics(in),
        new LonLatBox(in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble()),
        in.readBoolean(),
        readNames(in));
  }

  private static List<String> readNames(DataInputStream in) throws IOException {
    List<String> names = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      names.add(in.readUTF());
    }
    return names;
  }

  private static Statistics readStatistics(DataInputStream in) throws IOException {
    double solidAngle = in.readDouble();
    List<Statistics.Band> bands = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      bands.add(
          new Statistics.Band(in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble()));
    }
    return new Statistics(solidAngle, bands);
  }
}

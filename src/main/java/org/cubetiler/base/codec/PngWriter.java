package org.cubetiler.base.codec;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;

/** Writes PNG over libdeflate, which is several times as fast as ImageIO's writer. */
public final class PngWriter {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};

  /** By the number of channels: grey, grey and alpha, RGB, RGBA. */
  private static final byte[] COLOUR_TYPE = {-1, 0, 4, 2, 6};

  private static final byte INDEXED = 3;
  private static final byte UP_FILTER = 2;
  private static final byte AVERAGE_FILTER = 3;
  private static final int CHUNK_OVERHEAD = 12;

  private PngWriter() {}

  /**
   * Takes little-endian uint8 or uint16 samples, pixel by pixel, and may overwrite them.
   *
   * @param palette ARGB colours if the samples are classes; otherwise empty
   */
  public static byte[] encode(
      byte[] samples, int width, int height, int channels, DataType type, List<Integer> palette) {
    Samples.swap(samples, type.bytes());
    byte[] data = Deflate.compress(filter(samples, height, channels * type.bytes()));
    return file(data, width, height, channels, type, palette);
  }

  /** A square of terrain codes, with or without alpha. */
  public static byte[] encodeTerrain(byte[] samples, int side, int channels) {
    byte[] data = Deflate.compressTightly(filter(samples, side, channels));
    return file(data, side, side, channels, DataType.UINT8, List.of());
  }

  /**
   * A square of a web map's terrain codes, without alpha. The codes are rounded, and a difference
   * from the row above keeps their low bits zero, where one from a mean would not.
   */
  public static byte[] encodeMapTerrain(byte[] samples, int side) {
    int rowBytes = 3 * side;
    byte[] filtered = new byte[samples.length + side];
    byte[] above = new byte[rowBytes];
    byte[] row = new byte[rowBytes];
    for (int y = 0; y < side; y++) {
      // The rows are copied so that they share an index, as only then Java 17 vectorises.
      System.arraycopy(samples, y * rowBytes, row, 0, rowBytes);
      for (int i = 0; i < rowBytes; i++) {
        above[i] = (byte) (row[i] - above[i]);
      }
      filtered[y * (rowBytes + 1)] = UP_FILTER;
      System.arraycopy(above, 0, filtered, y * (rowBytes + 1) + 1, rowBytes);
      System.arraycopy(row, 0, above, 0, rowBytes);
    }
    return file(Deflate.compressForWeb(filtered), side, side, 3, DataType.UINT8, List.of());
  }

  private static byte[] file(
      byte[] stream, int width, int height, int channels, DataType type, List<Integer> palette) {
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    header.put((byte) (8 * type.bytes())).put(palette.isEmpty() ? COLOUR_TYPE[channels] : INDEXED);
    Map<String, byte[]> chunks = new LinkedHashMap<>();
    chunks.put("IHDR", header.array());
    if (!palette.isEmpty()) {
      ByteBuffer colours = ByteBuffer.allocate(3 * palette.size());
      ByteBuffer alphas = ByteBuffer.allocate(palette.size());
      for (int argb : palette) {
        colours.put((byte) (argb >> 16)).putShort((short) argb);
        alphas.put((byte) (argb >> 24));
      }
      chunks.put("PLTE", colours.array());
      chunks.put("tRNS", alphas.array());
    }
    chunks.put("IDAT", stream);
    chunks.put("IEND", new byte[0]);
    int size = chunks.values().stream().mapToInt(data -> data.length + CHUNK_OVERHEAD).sum();
    ByteBuffer file = ByteBuffer.allocate(SIGNATURE.length + size).put(SIGNATURE);
    chunks.forEach((name, data) -> putChunk(file, name, data));
    return file.array();
  }

  public static byte[] encodeRgba(byte[] rgba, int width, int height) {
    return encode(rgba, width, height, 4, DataType.UINT8, List.of());
  }

  private static byte[] filter(byte[] samples, int height, int pixelBytes) {
    int rowBytes = samples.length / height;
    byte[] filtered = new byte[samples.length + height];
    for (int y = 0; y < height; y++) {
      int from = y * rowBytes;
      int to = from + y + 1;
      byte[] above = y == 0 ? new byte[rowBytes] : samples;
      int aboveFrom = Math.max(0, from - rowBytes);
      filtered[to - 1] = AVERAGE_FILTER;
      for (int i = 0; i < pixelBytes; i++) {
        filtered[to + i] = (byte) (samples[from + i] - ((above[aboveFrom + i] & 0xff) >> 1));
      }
      int i = pixelBytes;
      for (; i <= rowBytes - 8; i += 8) {
        long mean =
            Lanes.meanOfBytes(
                Samples.getLong(samples, from + i - pixelBytes),
                Samples.getLong(above, aboveFrom + i));
        Samples.putLong(
            filtered,
            to + i,
            Lanes.subtract(Samples.getLong(samples, from + i), mean, Lanes.BYTE_TOPS));
      }
      for (; i < rowBytes; i++) {
        int sum = (samples[from + i - pixelBytes] & 0xff) + (above[aboveFrom + i] & 0xff);
        filtered[to + i] = (byte) (samples[from + i] - (sum >> 1));
      }
    }
    return filtered;
  }

  private static void putChunk(ByteBuffer file, String name, byte[] data) {
    byte[] type = name.getBytes(StandardCharsets.US_ASCII);
    CRC32 crc = new CRC32();
    crc.update(type);
    crc.update(data);
    file.putInt(data.length).put(type).put(data);
    file.putInt((int) crc.getValue());
  }
}

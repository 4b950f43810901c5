package org.cubetiler.base.codec.tile;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;

/**
 * Writes the header and the directories of a PMTiles version 3 archive. They are not compressed, so
 * that their bytes are the same everywhere.
 */
public final class PmTiles {
  /** The header and the root directory must fit in this many bytes. */
  public static final int MAX_HEAD_BYTES = 16384;

  static final byte[] MAGIC = "PMTiles\3".getBytes(StandardCharsets.US_ASCII);
  static final int HEADER_BYTES = 127;

  static final byte NO_COMPRESSION = 1;

  /** Where a tile's bytes are. */
  public record Entry(long tileId, long offset, long length) {}

  /** What follows an archive's head. */
  public record Contents(long tiles, long tileBytes, long leafBytes, int minZoom, int maxZoom) {}

  /** What an archive covers, and where a map of it begins. */
  public record View(LonLatBox bounds, LonLat centre, int zoom) {}

  private PmTiles() {}

  /** The number of tiles on coarser levels, plus the tile's place on its face's Hilbert curve. */
  public static long tileId(TileAddress tile) {
    long tiles = 1L << (2 * tile.level());
    return (tiles - 1) / 3 + tile.curveIndex() % tiles;
  }

  /**
   * All that comes before the tiles, which must follow it in the map's order without gaps.
   *
   * @param lengths the bytes of each tile, in the order of {@link #tileId}
   */
  public static byte[] head(
      SortedMap<TileAddress, Long> lengths, TileFormat format, LonLatBox bounds, String metadata) {
    List<Entry> entries = new ArrayList<>();
    long offset = 0;
    for (Map.Entry<TileAddress, Long> tile : lengths.entrySet()) {
      entries.add(new Entry(tileId(tile.getKey()), offset, tile.getValue()));
      offset += tile.getValue();
    }
    return head(
        directory(entries, false),
        new Contents(
            entries.size(), offset, 0, lengths.firstKey().level(), lengths.lastKey().level()),
        format,
        new View(
            bounds,
            new LonLat(
                LonLat.unwrap((bounds.west() + bounds.east()) / 2, 0),
                (bounds.south() + bounds.north()) / 2),
            lengths.firstKey().level()),
        metadata);
  }

  /**
   * The entries follow each other without gaps. Their offsets count from the first tile, or from
   * the first of the {@code leaves}, which are directories too.
   */
  public static byte[] directory(List<Entry> entries, boolean leaves) {
    ByteArrayOutputStream directory = new ByteArrayOutputStream();
    putVarint(directory, entries.size());
    long previous = 0;
    for (Entry entry : entries) {
      putVarint(directory, entry.tileId - previous);
      previous = entry.tileId;
    }
    entries.forEach(runLength -> putVarint(directory, leaves ? 0 : 1));
    entries.forEach(entry -> putVarint(directory, entry.length));
    // An offset is stored plus one, and 0 stands for "right after the entry before".
    IntStream.range(0, entries.size())
        .forEach(i -> putVarint(directory, i == 0 ? entries.get(0).offset + 1 : 0));
    return directory.toByteArray();
  }

  /** All that comes before the leaf directories, which the tiles follow. */
  public static byte[] head(
      byte[] root, Contents contents, TileFormat format, View view, String metadata) {
    LonLatBox bounds = view.bounds;
    byte[] json = metadata.getBytes(StandardCharsets.UTF_8);
    int jsonStart = HEADER_BYTES + root.length;
    if (jsonStart > MAX_HEAD_BYTES) {
      throw new IllegalArgumentException(
          "a root directory of " + root.length + " bytes is too large");
    }
    byte[] bytes = new byte[jsonStart + json.length];
    ByteBuffer head = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).put(MAGIC);
    head.putLong(HEADER_BYTES).putLong(root.length);
    head.putLong(jsonStart).putLong(json.length);
    head.putLong(bytes.length).putLong(contents.leafBytes);
    head.putLong(bytes.length + contents.leafBytes).putLong(contents.tileBytes);
    head.putLong(contents.tiles).putLong(contents.tiles).putLong(contents.tiles);
    head.put((byte) 1); // clustered
    head.put(NO_COMPRESSION).put(NO_COMPRESSION).put(tileType(format));
    head.put((byte) contents.minZoom).put((byte) contents.maxZoom);
    // The header cannot say that a range crosses the antimeridian.
    boolean crosses = bounds.west() < -180 || bounds.east() > 180;
    putPlace(head, crosses ? -180 : bounds.west(), bounds.south());
    putPlace(head, crosses ? 180 : bounds.east(), bounds.north());
    head.put((byte) view.zoom);
    putPlace(head, view.centre.lon(), view.centre.lat());
    head.put(root).put(json);
    return bytes;
  }

  private static byte tileType(TileFormat format) {
    return switch (format) {
      case TIFF -> 0;
      case PNG, TERRAIN_RGB, TERRARIUM -> 2;
      case JPEG -> 3;
      case WEBP, TERRAIN_RGB_WEBP, TERRARIUM_WEBP -> 4;
    };
  }

  private static void putPlace(ByteBuffer head, double lon, double lat) {
    head.putInt((int) Math.round(lon * 1e7)).putInt((int) Math.round(lat * 1e7));
  }

  private static void putVarint(ByteArrayOutputStream out, long value) {
    long rest = value;
    for (; rest >= 128; rest >>>= 7) {
      out.write((int) rest | 128);
    }
    out.write((int) rest);
  }
}

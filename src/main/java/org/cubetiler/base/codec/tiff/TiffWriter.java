package org.cubetiler.base.codec.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.Deflate;
import org.cubetiler.base.raster.DataType;

/** Assembles a little-endian TIFF in memory, compressed with Deflate and a predictor. */
public final class TiffWriter {
  private static final class Value {
    final int type;
    final int count;
    final byte[] bytes;

    Value(int type, int count, int size) {
      this.type = type;
      this.count = count;
      this.bytes = new byte[count * size];
    }
  }

  /** 32-bit offsets, less room for the tags. */
  private static final long MAX_CLASSIC_BYTES = (1L << 32) - (1 << 24);

  private final Map<Integer, Value> tags = new TreeMap<>();
  private final List<byte[]> chunks = new ArrayList<>();
  private final DataType type;
  private final int samples;
  private int chunkWidth;

  /** An image of one strip, unless {@link #tiled} is called. */
  public TiffWriter(int width, int height, DataType type, int samples) {
    this.type = type;
    this.samples = samples;
    this.chunkWidth = width;
    longs(Tags.WIDTH, width);
    longs(Tags.HEIGHT, height);
    longs(Tags.ROWS_PER_STRIP, height);
    shorts(Tags.BITS_PER_SAMPLE, repeated(8 * type.bytes(), samples));
    shorts(Tags.SAMPLE_FORMAT, repeated(type.isFloat() ? 3 : type.min() < 0 ? 2 : 1, samples));
    shorts(Tags.SAMPLES_PER_PIXEL, samples);
    shorts(Tags.PLANAR_CONFIGURATION, 1);
    shorts(Tags.COMPRESSION, 8);
    shorts(Tags.PREDICTOR, predictorCode());
    colour(false, false);
  }

  public void tiled(int tileWidth, int tileHeight) {
    chunkWidth = tileWidth;
    tags.remove(Tags.ROWS_PER_STRIP);
    longs(Tags.TILE_WIDTH, tileWidth);
    longs(Tags.TILE_HEIGHT, tileHeight);
  }

  /** Says whether the first three samples are colour, and whether the last is alpha. */
  public void colour(boolean rgb, boolean alpha) {
    shorts(Tags.PHOTOMETRIC, rgb ? 2 : 1);
    int[] extra = new int[samples - (rgb ? 3 : 1)];
    tags.remove(Tags.EXTRA_SAMPLES);
    if (extra.length > 0) {
      extra[extra.length - 1] = alpha ? 2 : 0;
      shorts(Tags.EXTRA_SAMPLES, extra);
    }
  }

  public void shorts(int tag, int... values) {
    ByteBuffer bytes = put(tag, 3, values.length, 2);
    Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
  }

  public void doubles(int tag, double... values) {
    put(tag, 12, values.length, 8).asDoubleBuffer().put(values);
  }

  public void text(int tag, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.US_ASCII);
    put(tag, 2, bytes.length + 1, 1).put(bytes);
  }

  private void longs(int tag, int... values) {
    put(tag, 4, values.length, 4).asIntBuffer().put(values);
  }

  private ByteBuffer put(int tag, int valueType, int count, int size) {
    Value value = new Value(valueType, count, size);
    tags.put(tag, value);
    return ByteBuffer.wrap(value.bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Takes the keys of GeoTIFF 1.0 in rising order: each its number, place, count and value. */
  public void geoKeys(List<int[]> keys) {
    shorts(
        Tags.GEO_KEYS,
        IntStream.concat(
                IntStream.of(1, 1, 0, keys.size()), keys.stream().flatMapToInt(Arrays::stream))
            .toArray());
  }

  /** A chunk as it is stored, from its little-endian samples, which it overwrites. */
  public byte[] compress(byte[] pixels) {
    int rowBytes = chunkWidth * samples * type.bytes();
    new Predictor(predictorCode(), type.bytes(), samples, rowBytes).apply(pixels);
    if (type.isFloat()) {
      return Deflate.compressPlanes(pixels, rowBytes, type.bytes());
    }
    return samples == 1 && type.bytes() == 2
        ? Deflate.compressWords(pixels)
        : Deflate.compress(pixels);
  }

  /** Adds the next chunk's little-endian samples, and overwrites them in doing so. */
  public void add(byte[] pixels) {
    chunks.add(compress(pixels));
  }

  public byte[] toBytes() {
    int[] lengths = chunks.stream().mapToInt(chunk -> chunk.length).toArray();
    byte[] head = head(lengths);
    byte[] file =
        Arrays.copyOf(
            head, Math.toIntExact(head.length + Arrays.stream(lengths).asLongStream().sum()));
    chunks.forEach(ByteBuffer.wrap(file).position(head.length)::put);
    return file;
  }

  /** All that comes before chunks of these lengths. Above 4 GB it is a BigTIFF's. */
  public byte[] head(int[] lengths) {
    return head(lengths, turn -> turn);
  }

  /**
   * The head for chunks that are stored out of order: {@code chunkAt} gives the one at each turn.
   */
  public byte[] head(int[] storedLengths, IntUnaryOperator chunkAt) {
    int[] lengths = new int[storedLengths.length];
    IntStream.range(0, lengths.length)
        .forEach(turn -> lengths[chunkAt.applyAsInt(turn)] = storedLengths[turn]);
    boolean tiled = tags.containsKey(Tags.TILE_WIDTH);
    longs(tiled ? Tags.TILE_BYTE_COUNTS : Tags.STRIP_BYTE_COUNTS, lengths);
    boolean big =
        Arrays.stream(lengths).asLongStream().sum() + 8L * lengths.length > MAX_CLASSIC_BYTES;
    int pointer = big ? 8 : 4;
    ByteBuffer offsets =
        put(tiled ? Tags.TILE_OFFSETS : Tags.STRIP_OFFSETS, big ? 16 : 4, lengths.length, pointer);
    int nextValue = (big ? 24 : 10) + (4 + 2 * pointer) * tags.size() + pointer;
    byte[] head =
        new byte
            [nextValue
                + tags.values().stream().mapToInt(value -> outOfLineBytes(value, pointer)).sum()];
    long offset = head.length;
    for (int turn = 0; turn < lengths.length; turn++) {
      putPointer(offsets.position(pointer * chunkAt.applyAsInt(turn)), offset, big);
      offset += storedLengths[turn];
    }

    ByteBuffer file = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    if (big) {
      file.put(new byte[] {'I', 'I', 43, 0, 8, 0, 0, 0}).putLong(16).putLong(tags.size());
    } else {
      file.put(new byte[] {'I', 'I', 42, 0}).putInt(8).putShort((short) tags.size());
    }
    for (Map.Entry<Integer, Value> tag : tags.entrySet()) {
      Value value = tag.getValue();
      putPointer(
          file.putShort(tag.getKey().shortValue()).putShort((short) value.type), value.count, big);
      if (outOfLineBytes(value, pointer) == 0) {
        file.put(Arrays.copyOf(value.bytes, pointer));
      } else {
        putPointer(file.put(nextValue, value.bytes), nextValue, big);
        nextValue += outOfLineBytes(value, pointer);
      }
    }
    return head;
  }

  private static void putPointer(ByteBuffer into, long value, boolean big) {
    if (big) {
      into.putLong(value);
    } else {
      into.putInt((int) value);
    }
  }

  /** Values start on even offsets. */
  private static int outOfLineBytes(Value value, int pointerBytes) {
    return value.bytes.length <= pointerBytes ? 0 : (value.bytes.length + 1) & ~1;
  }

  private int predictorCode() {
    return type.isFloat() ? Predictor.FLOATING_POINT : Predictor.HORIZONTAL;
  }

  private static int[] repeated(int value, int count) {
    int[] values = new int[count];
    Arrays.fill(values, value);
    return values;
  }
}

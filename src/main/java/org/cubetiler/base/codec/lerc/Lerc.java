package org.cubetiler.base.codec.lerc;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Samples;
import org.jspecify.annotations.Nullable;

/** One blob: a raster with some values for each pixel, and a mask. */
public final class Lerc {
  private static final String MARK = "Lerc2 ";
  private static final int CHECKED_FROM = 14;

  /** The data types, in the order of LERC's numbers for them. */
  private static final List<DataType> TYPES =
      List.of(
          DataType.INT8,
          DataType.UINT8,
          DataType.INT16,
          DataType.UINT16,
          DataType.INT32,
          DataType.UINT32,
          DataType.FLOAT32,
          DataType.FLOAT64);

  private final ByteBuffer in;
  private final int width;
  private final int height;
  private final DataType type;
  private final int version;
  private final int depth;
  private final byte[] samples;
  private final BitSet valid = new BitSet();
  private final double[] one = new double[1];

  /**
   * Decodes the blob at a buffer's position, and moves that past it. Nothing is sized by the blob's
   * own header.
   *
   * @param maxDepth the most values that a pixel may have
   * @param before the blob of the band before, whose mask this one may share
   */
  public static Lerc read(
      ByteBuffer blobs, int width, int height, int maxDepth, DataType type, @Nullable Lerc before) {
    try {
      Lerc blob =
          new Lerc(
              blobs.slice().order(ByteOrder.LITTLE_ENDIAN), width, height, maxDepth, type, before);
      blobs.position(blobs.position() + blob.in.limit());
      return blob;
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw damaged("it ends early, or points outside itself");
    }
  }

  private Lerc(
      ByteBuffer in, int width, int height, int maxDepth, DataType type, @Nullable Lerc before) {
    this.in = in;
    this.width = width;
    this.height = height;
    this.type = type;
    byte[] mark = new byte[MARK.length()];
    in.get(mark);
    version = in.getInt();
    require(
        new String(mark, StandardCharsets.ISO_8859_1).equals(MARK) && version >= 3 && version <= 5,
        "it is not of version 2.3 to 2.5");
    int checksum = in.getInt();
    boolean sameSize = in.getInt() == height && in.getInt() == width;
    depth = version >= 4 ? in.getInt() : 1;
    int validPixels = in.getInt();
    int blockSide = in.getInt();
    int length = in.getInt();
    require(
        sameSize && depth >= 1 && depth <= maxDepth && in.getInt() == TYPES.indexOf(type),
        "its header has another size or type than the TIFF's tags");
    require(
        length > in.position() && length <= in.limit() && blockSide >= 1 && blockSide <= 32,
        "its header has an impossible length");
    in.limit(length);
    require(hasChecksum(checksum), "its checksum is wrong");
    double step = 2 * in.getDouble();
    double[] min = new double[depth];
    double[] max = new double[depth];
    Arrays.fill(min, in.getDouble());
    Arrays.fill(max, in.getDouble());
    readMask(validPixels, before);
    samples = new byte[width * height * depth * type.bytes()];
    if (validPixels > 0) {
      readValues(min, max, step, blockSide);
    }
  }

  public int depth() {
    return depth;
  }

  /** Little-endian, pixel by pixel; 0 where a pixel is not valid. */
  public byte[] samples() {
    return samples;
  }

  public boolean isValid(int pixel) {
    return valid.get(pixel);
  }

  /** Fletcher's, over big-endian words. */
  private boolean hasChecksum(int expected) {
    long sum = 0;
    long sumOfSums = 0;
    for (int at = CHECKED_FROM; at < in.limit(); at += 2) {
      sum =
          (sum + ((in.get(at) & 0xff) << 8) + (at + 1 < in.limit() ? in.get(at + 1) & 0xff : 0))
              % 65535;
      sumOfSums = (sumOfSums + sum) % 65535;
    }
    return sum == (expected & 0xffff) % 65535 && sumOfSums == (expected >>> 16) % 65535;
  }

  /** A mask's bytes are in runs: a positive count of different ones, or a negative count of one. */
  private void readMask(int validPixels, @Nullable Lerc before) {
    int bytes = in.getInt();
    if (bytes == 0 && validPixels == width * height) {
      valid.set(0, validPixels);
    } else if (bytes == 0 && validPixels != 0 && before != null) {
      valid.or(before.valid);
    }
    int pixel = 0;
    for (int run = bytes == 0 ? Short.MIN_VALUE : in.getShort();
        run != Short.MIN_VALUE;
        run = in.getShort()) {
      int eight = run > 0 ? 0 : in.get();
      require(pixel + 8L * Math.abs(run) < (long) width * height + 8, "its mask is too long");
      for (int i = 0; i < 8 * Math.abs(run); i++, pixel++) {
        eight = run > 0 && i % 8 == 0 ? in.get() : eight;
        valid.set(pixel, pixel < width * height && (eight & 128 >> i % 8) != 0);
      }
    }
    require(
        valid.cardinality() == validPixels,
        "its mask has another number of pixels than its header");
  }

  private void readValues(double[] min, double[] max, double step, int blockSide) {
    if (version >= 4 && min[0] != max[0]) {
      Arrays.setAll(min, unused -> next(type));
      Arrays.setAll(max, unused -> next(type));
    }
    if (Arrays.equals(min, max)) {
      forEachValue(value -> min[value]);
    } else if (in.get() != 0) {
      forEachValue(value -> next(type));
    } else {
      int mode = type.bytes() == 1 && step == 1 ? in.get() : 0;
      require(mode >= 0 && mode <= 2, "it has an unknown mode");
      if (mode == 0) {
        readBlocks(max, step, blockSide);
      } else if (mode == 1) {
        readDifferences(new ByteCodes(in));
      } else {
        ByteCodes codes = new ByteCodes(in);
        forEachValue(value -> codes.next() + type.min());
      }
    }
  }

  private void forEachValue(IntToDoubleFunction source) {
    for (int pixel = valid.nextSetBit(0); pixel >= 0; pixel = valid.nextSetBit(pixel + 1)) {
      for (int value = 0; value < depth; value++) {
        put(pixel, value, source.applyAsDouble(value));
      }
    }
  }

  /** A value is coded against the pixel to its left, or else the one above, or else the last. */
  private void readDifferences(ByteCodes codes) {
    for (int value = 0; value < depth; value++) {
      int last = 0;
      for (int pixel = valid.nextSetBit(0); pixel >= 0; pixel = valid.nextSetBit(pixel + 1)) {
        boolean fromAbove =
            !(pixel % width > 0 && valid.get(pixel - 1))
                && pixel >= width
                && valid.get(pixel - width);
        last =
            (fromAbove ? samples[(pixel - width) * depth + value] : last)
                + codes.next()
                + (int) type.min();
        samples[pixel * depth + value] = (byte) last;
      }
    }
  }

  private void readBlocks(double[] max, double step, int side) {
    int[] pixels = new int[side * side];
    for (int top = 0; top < height; top += side) {
      for (int left = 0; left < width; left += side) {
        int count = 0;
        for (int y = top; y < Math.min(height, top + side); y++) {
          for (int x = left; x < Math.min(width, left + side); x++) {
            pixels[count] = y * width + x;
            count += valid.get(y * width + x) ? 1 : 0;
          }
        }
        for (int value = 0; value < depth; value++) {
          readBlock(pixels, count, value, max[value], step);
        }
      }
    }
  }

  /** The low two bits say whether it is raw, packed, all zero or all one value. */
  private void readBlock(int[] pixels, int count, int value, double max, double step) {
    int flags = in.get() & 0xff;
    require(
        version < 5 || (flags & 4) == 0,
        "it holds differences between bands, which TIFF's version does not have");
    int form = flags & 3;
    double offset = form == 1 || form == 3 ? next(narrowed(flags >> 6)) : 0;
    int[] steps = form == 1 ? PackedIntegers.read(in, count) : new int[count];
    for (int i = 0; i < count; i++) {
      put(
          pixels[i],
          value,
          form == 0 ? next(type) : form == 1 ? Math.min(max, offset + steps[i] * step) : offset);
    }
  }

  /** An offset is stored in the smallest type that holds it. */
  private DataType narrowed(int code) {
    int own = TYPES.indexOf(type);
    return code == 0
        ? type
        : switch (type) {
          case INT16, INT32 -> TYPES.get(own - code);
          case UINT16, UINT32 -> TYPES.get(own - 2 * code);
          case FLOAT32 -> code == 1 ? DataType.INT16 : DataType.UINT8;
          case FLOAT64 -> TYPES.get(own - 2 * code + 1);
          default -> type;
        };
  }

  private double next(DataType stored) {
    byte[] bytes = new byte[stored.bytes()];
    in.get(bytes);
    Samples.read(stored, bytes, 0, 0, one, 0, 1);
    return one[0];
  }

  private void put(int pixel, int value, double number) {
    one[0] = number;
    Samples.write(type, one, 1, samples, (pixel * depth + value) * type.bytes(), 0);
  }

  static void require(boolean sound, String otherwise) {
    if (!sound) {
      throw damaged(otherwise);
    }
  }

  private static BadInputException damaged(String cause) {
    return new BadInputException("has damaged LERC data (" + cause + ")");
  }
}

package org.cubetiler.use.export.texture;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;

/**
 * All of a KTX 2.0 cube map that comes before its texels. Only UASTC is supercompressed, with
 * Zstandard.
 */
final class KtxHeader {
  private static final String IDENTIFIER = "ab4b5458203230bb0d0a1a0a";
  private static final int FIXED_BYTES = 80;
  private static final int LEVEL_ENTRY_BYTES = 24;
  private static final int ALPHA_CHANNEL = 15;
  private static final int LINEAR_SAMPLE = 0x10;
  private static final int SIGNED_FLOAT_SAMPLE = 0xc0;

  private static final int ZSTANDARD = 2;
  private static final int UASTC_MODEL = 166;
  private static final int UASTC_RGBA = 3;

  private KtxHeader() {}

  /**
   * The mips must follow without gaps, from the smallest to the largest.
   *
   * @param lengths the bytes of each mip in the file, from the largest on
   */
  static byte[] of(CubeTexture texture, Map<String, String> keys, long[] lengths) {
    TexelFormat format = texture.format();
    int side = texture.mips().side();
    byte[] descriptor = descriptor(format, texture.hasAlpha());
    byte[] metadata = metadata(keys);
    int descriptorStart = FIXED_BYTES + lengths.length * LEVEL_ENTRY_BYTES;
    int end = descriptorStart + descriptor.length + metadata.length;
    int alignment = format.isUastc() ? 1 : format.blockBytes();
    byte[] bytes = new byte[(end + alignment - 1) / alignment * alignment];
    ByteBuffer header = littleEndian(bytes).put(HexFormat.of().parseHex(IDENTIFIER));
    header.putInt(format.vulkanCode).putInt(format.channelBytes).putInt(side).putInt(side);
    // The depth, the layers, the faces, the mips and the supercompression.
    header
        .putInt(0)
        .putInt(0)
        .putInt(6)
        .putInt(lengths.length)
        .putInt(format.isUastc() ? ZSTANDARD : 0);
    header
        .putInt(descriptorStart)
        .putInt(descriptor.length)
        .putInt(descriptorStart + descriptor.length)
        .putInt(metadata.length);
    long offset = bytes.length;
    for (int mip = lengths.length - 1; mip >= 0; mip--) {
      header
          .position(FIXED_BYTES + mip * LEVEL_ENTRY_BYTES)
          .putLong(offset)
          .putLong(lengths[mip])
          .putLong(texture.bytesOf(mip));
      offset += lengths[mip];
    }
    header.position(descriptorStart).put(descriptor).put(metadata);
    return bytes;
  }

  /** One basic block of the Khronos Data Format, with the primaries of BT.709. */
  private static byte[] descriptor(TexelFormat format, boolean alpha) {
    byte[] bytes = new byte[28 + 16 * (format.isUastc() ? 1 : format.channels)];
    ByteBuffer block =
        littleEndian(bytes)
            .putInt(bytes.length)
            .putInt(0)
            .putShort((short) 2)
            .putShort((short) (bytes.length - 4));
    block.put(
        new byte[] {
          (byte) (format.isUastc() ? UASTC_MODEL : 1), 1, (byte) (format.srgb ? 2 : 1), 0
        });
    // A block's width and height are stored less one.
    block.putInt(format.isUastc() ? 0x0303 : 0).putLong(format.blockBytes());
    if (format.isUastc()) {
      putSample(block, 0, 8 * format.blockBytes(), alpha ? UASTC_RGBA : 0, 0, -1);
      return bytes;
    }
    int bits = 8 * format.channelBytes;
    for (int channel = 0; channel < format.channels; channel++) {
      int name = channel == 3 ? ALPHA_CHANNEL | (format.srgb ? LINEAR_SAMPLE : 0) : channel;
      if (format.isFloat()) {
        putSample(
            block,
            channel * bits,
            bits,
            name | SIGNED_FLOAT_SAMPLE,
            Float.floatToIntBits(-1),
            Float.floatToIntBits(1));
      } else {
        putSample(block, channel * bits, bits, name, 0, (1 << bits) - 1);
      }
    }
    return bytes;
  }

  private static void putSample(
      ByteBuffer block, int firstBit, int bits, int channel, int lower, int upper) {
    block
        .putShort((short) firstBit)
        .put((byte) (bits - 1))
        .put((byte) channel)
        .putInt(0)
        .putInt(lower)
        .putInt(upper);
  }

  /** The entries are sorted by key, as the format asks. */
  private static byte[] metadata(Map<String, String> keys) {
    Map<String, String> sorted = new TreeMap<>(keys);
    sorted.putAll(Map.of("KTXorientation", "rd", "KTXwriter", "cubetiler"));
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    sorted.forEach(
        (key, value) -> {
          byte[] text = (key + "\0" + value + "\0").getBytes(StandardCharsets.UTF_8);
          byte[] padded = new byte[(Integer.BYTES + text.length + 3) / 4 * 4];
          littleEndian(padded).putInt(text.length).put(text);
          all.writeBytes(padded);
        });
    return all.toByteArray();
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

package org.cubetiler.use.export.raster;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** All of a KTX 2.0 cube map that comes before its texels, which are not supercompressed. */
final class KtxHeader {
  /** The texel formats in use. */
  enum Format {
    SRGB_ALPHA("R8G8B8A8_SRGB", 43, 4, 1),
    ONE_FLOAT("R32_SFLOAT", 100, 1, 4),
    TWO_FLOATS("R32G32_SFLOAT", 103, 2, 4),
    FOUR_FLOATS("R32G32B32A32_SFLOAT", 109, 4, 4);

    final String vulkanName;
    final int channels;
    final int bytes;
    private final int code;

    Format(String vulkanName, int code, int channels, int channelBytes) {
      this.vulkanName = vulkanName;
      this.code = code;
      this.channels = channels;
      this.bytes = channels * channelBytes;
    }

    /** Three bands get a fourth channel, as few GPUs sample three floats. */
    static Format ofFloats(int bands) {
      return bands == 1 ? ONE_FLOAT : bands == 2 ? TWO_FLOATS : FOUR_FLOATS;
    }
  }

  private static final String IDENTIFIER = "ab4b5458203230bb0d0a1a0a";
  private static final int FIXED_BYTES = 80;
  private static final int LEVEL_ENTRY_BYTES = 24;
  private static final int ALPHA_CHANNEL = 15;
  private static final int LINEAR_SAMPLE = 0x10;
  private static final int SIGNED_FLOAT_SAMPLE = 0xc0;

  private KtxHeader() {}

  /** The mips must follow without gaps, from the one of 1 × 1 to the one of {@code side}. */
  static byte[] of(Format format, int side, String method) {
    int mips = Integer.SIZE - Integer.numberOfLeadingZeros(side);
    byte[] descriptor = descriptor(format);
    // Sorted by key, as the format asks.
    byte[] metadata =
        metadata("KTXorientation\0rd", "KTXwriter\0cubetiler", "cubetiler.method\0" + method);
    int descriptorStart = FIXED_BYTES + mips * LEVEL_ENTRY_BYTES;
    int end = descriptorStart + descriptor.length + metadata.length;
    byte[] bytes = new byte[(end + format.bytes - 1) / format.bytes * format.bytes];
    ByteBuffer header = littleEndian(bytes).put(HexFormat.of().parseHex(IDENTIFIER));
    header.putInt(format.code).putInt(format.bytes / format.channels).putInt(side).putInt(side);
    header
        .putInt(0)
        .putInt(0)
        .putInt(6)
        .putInt(mips)
        .putInt(0); // depth, layers, faces, mips, scheme
    header
        .putInt(descriptorStart)
        .putInt(descriptor.length)
        .putInt(descriptorStart + descriptor.length)
        .putInt(metadata.length);
    long offset = bytes.length;
    for (int mip = mips - 1; mip >= 0; mip--) {
      long length = 6L * (side >> mip) * (side >> mip) * format.bytes;
      header
          .position(FIXED_BYTES + mip * LEVEL_ENTRY_BYTES)
          .putLong(offset)
          .putLong(length)
          .putLong(length);
      offset += length;
    }
    header.position(descriptorStart).put(descriptor).put(metadata);
    return bytes;
  }

  /** One basic block of the Khronos Data Format: RGBSDA with the primaries of BT.709. */
  private static byte[] descriptor(Format format) {
    boolean srgb = format == Format.SRGB_ALPHA;
    int bits = 8 * format.bytes / format.channels;
    byte[] bytes = new byte[28 + 16 * format.channels];
    ByteBuffer block =
        littleEndian(bytes)
            .putInt(bytes.length)
            .putInt(0)
            .putShort((short) 2)
            .putShort((short) (bytes.length - 4));
    block.put(new byte[] {1, 1, (byte) (srgb ? 2 : 1), 0}).putInt(0).putLong(format.bytes);
    for (int channel = 0; channel < format.channels; channel++) {
      int qualifiers = srgb ? (channel == 3 ? LINEAR_SAMPLE : 0) : SIGNED_FLOAT_SAMPLE;
      block
          .putShort((short) (channel * bits))
          .put((byte) (bits - 1))
          .put((byte) (qualifiers | (channel == 3 ? ALPHA_CHANNEL : channel)))
          .putInt(0);
      block
          .putInt(srgb ? 0 : Float.floatToIntBits(-1))
          .putInt(srgb ? 255 : Float.floatToIntBits(1));
    }
    return bytes;
  }

  private static byte[] metadata(String... entries) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (String entry : entries) {
      byte[] text = (entry + "\0").getBytes(StandardCharsets.UTF_8);
      byte[] padded = new byte[(Integer.BYTES + text.length + 3) / 4 * 4];
      littleEndian(padded).putInt(text.length).put(text);
      all.writeBytes(padded);
    }
    return all.toByteArray();
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

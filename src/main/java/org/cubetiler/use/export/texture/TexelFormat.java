package org.cubetiler.use.export.texture;

/** How a cube map's texels are stored: a Vulkan format, or UASTC's blocks. */
enum TexelFormat {
  R8G8B8A8_SRGB(43, 4, 1, true),
  R8G8B8A8_UNORM(37, 4, 1, false),
  R16_UNORM(70, 1, 2, false),
  R16_SFLOAT(76, 1, 2, false),
  R16G16_SFLOAT(83, 2, 2, false),
  R16G16B16A16_SFLOAT(97, 4, 2, false),
  R32_SFLOAT(100, 1, 4, false),
  R32G32_SFLOAT(103, 2, 4, false),
  R32G32B32A32_SFLOAT(109, 4, 4, false),
  UASTC_SRGB(0, 4, 1, true),
  UASTC_UNORM(0, 4, 1, false);

  final int vulkanCode;
  final int channels;
  final int channelBytes;
  final boolean srgb;

  TexelFormat(int vulkanCode, int channels, int channelBytes, boolean srgb) {
    this.vulkanCode = vulkanCode;
    this.channels = channels;
    this.channelBytes = channelBytes;
    this.srgb = srgb;
  }

  /** Three bands get a fourth channel, as few GPUs sample three floats. */
  static TexelFormat ofFloats(int bands, boolean half) {
    return switch (bands) {
      case 1 -> half ? R16_SFLOAT : R32_SFLOAT;
      case 2 -> half ? R16G16_SFLOAT : R32G32_SFLOAT;
      default -> half ? R16G16B16A16_SFLOAT : R32G32B32A32_SFLOAT;
    };
  }

  boolean isUastc() {
    return vulkanCode == 0;
  }

  boolean isFloat() {
    return channelBytes > 1 && this != R16_UNORM;
  }

  /** The bytes of a block, which but for UASTC is one texel. */
  int blockBytes() {
    return isUastc() ? 16 : channels * channelBytes;
  }

  /** The blocks along so many texels. */
  int blocks(int texels) {
    return isUastc() ? (texels + 3) / 4 : texels;
  }

  long bytesOf(int width, int height) {
    return (long) blocks(width) * blocks(height) * blockBytes();
  }
}

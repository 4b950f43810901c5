package org.cubetiler.use.export.texture;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.cubetiler.base.failure.BadInputException;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.util.ktx.KTX;
import org.lwjgl.util.ktx.ktxBasisParams;
import org.lwjgl.util.ktx.ktxTexture;
import org.lwjgl.util.ktx.ktxTexture2;
import org.lwjgl.util.ktx.ktxTextureCreateInfo;

/**
 * The Basis Universal encoder in Khronos's native KTX library. Each block of 4 × 4 texels is
 * encoded on its own.
 */
final class Uastc {
  private static final int RGBA_UNORM = 37;

  private static boolean started;

  private Uastc() {}

  /**
   * Refuses to go on where the library does not load. The first encoding sets up tables, which only
   * one thread may do.
   */
  static synchronized void requireLibrary() {
    try {
      if (!started) {
        compress(new byte[4], 1, 1);
        started = true;
      }
    } catch (LinkageError e) {
      throw new BadInputException(
          "--format uastc needs the native KTX library, which does not load on this machine ("
              + e.getMessage()
              + "); the other formats do not");
    }
  }

  /**
   * Takes four bytes a texel, and gives 16 a block, row by row. A block over the edge repeats the
   * last texels.
   */
  static byte[] encode(byte[] rgba, int width, int height) {
    requireLibrary();
    return compress(rgba, width, height);
  }

  private static byte[] compress(byte[] rgba, int width, int height) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      ktxTextureCreateInfo shape =
          ktxTextureCreateInfo
              .calloc(stack)
              .vkFormat(RGBA_UNORM)
              .baseWidth(width)
              .baseHeight(height)
              .baseDepth(1)
              .numDimensions(2)
              .numLevels(1)
              .numLayers(1)
              .numFaces(1);
      PointerBuffer created = stack.mallocPointer(1);
      check(KTX.ktxTexture2_Create(shape, KTX.KTX_TEXTURE_CREATE_ALLOC_STORAGE, created));
      ktxTexture2 texture = ktxTexture2.create(created.get(0));
      try {
        dataOf(texture).put(rgba);
        check(
            KTX.ktxTexture2_CompressBasisEx(
                texture,
                ktxBasisParams
                    .calloc(stack)
                    .structSize(ktxBasisParams.SIZEOF)
                    .codec(KTX.KTX_BASIS_CODEC_UASTC_LDR_4x4)
                    .threadCount(1)
                    .uastcFlags(KTX.KTX_PACK_UASTC_LEVEL_FASTER)));
        ByteBuffer data = dataOf(texture);
        byte[] blocks = new byte[data.remaining()];
        data.get(blocks);
        return blocks;
      } finally {
        KTX.ktxTexture2_Destroy(texture);
      }
    }
  }

  private static ByteBuffer dataOf(ktxTexture2 texture) {
    return Objects.requireNonNull(KTX.ktxTexture_GetData(ktxTexture.create(texture.address())));
  }

  private static void check(int code) {
    if (code != KTX.KTX_SUCCESS) {
      throw new IllegalStateException("the UASTC encoder failed: " + KTX.ktxErrorString(code));
    }
  }
}

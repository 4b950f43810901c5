package org.cubetiler.use.export.texture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Exported;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.util.ktx.KTX;
import org.lwjgl.util.ktx.ktxTexture;
import org.lwjgl.util.ktx.ktxTexture2;

/** A KTX2 cube map as Khronos's own library reads it, with UASTC transcoded to 8-bit RGBA. */
final class KtxFile {
  final int vulkanFormat;
  final int side;
  final boolean srgb;
  final Map<String, String> keys = new HashMap<>();
  private final int channels;
  private final int channelBytes;
  private final List<ByteBuffer> mips = new ArrayList<>();

  /** A texel of one of the mips, with its faces in the order of OpenGL. */
  record Texel(int mip, int face, int column, int row, int side) {
    Cell cell() {
      return new Cell(Face.withIndex(face), column, row);
    }

    /** The texel's direction and solid angle, if the map is a plain one. */
    double[] direction() {
      double u = (2.0 * column + 1) / side - 1;
      double v = (2.0 * row + 1) / side - 1;
      double[][] faces = {
        {1, -v, -u}, {-1, -v, u}, {u, 1, v}, {u, -1, -v}, {u, -v, 1}, {-u, -v, -1}
      };
      return Arrays.stream(faces[face]).map(part -> part / Math.sqrt(1 + u * u + v * v)).toArray();
    }

    double steradians() {
      double sum = 0;
      for (int corner = 0; corner < 4; corner++) {
        double u = 2.0 * (column + corner % 2) / side - 1;
        double v = 2.0 * (row + (corner < 2 ? 0 : 1)) / side - 1;
        sum += (corner % 3 == 0 ? 1 : -1) * Math.atan2(u * v, Math.sqrt(1 + u * u + v * v));
      }
      return sum;
    }
  }

  KtxFile(Path file) throws IOException {
    PointerBuffer created = MemoryUtil.memAllocPointer(1);
    assertThat(
            KTX.ktxTexture2_CreateFromNamedFile(
                file.toString(), KTX.KTX_TEXTURE_CREATE_LOAD_IMAGE_DATA_BIT, created))
        .isZero();
    ktxTexture2 texture = ktxTexture2.create(created.get(0));
    vulkanFormat = texture.vkFormat();
    side = texture.baseWidth();
    assertThat(texture.isCubemap()).isTrue();
    if (vulkanFormat == 0) {
      assertThat(KTX.ktxTexture2_TranscodeBasis(texture, KTX.KTX_TTF_RGBA32, 0)).isZero();
    }
    ktxTexture any = ktxTexture.create(texture.address());
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    srgb = bytes.get(bytes.getInt(48) + 14) == 2;
    channelBytes = bytes.getInt(16);
    channels = KTX.ktxTexture_GetElementSize(any) / channelBytes;
    for (int mip = 0; mip < texture.numLevels(); mip++) {
      KTX.ktxTexture_GetImageOffset(any, mip, 0, 0, created);
      byte[] texels = new byte[6 * (side >> mip) * (side >> mip) * channels * channelBytes];
      KTX.ktxTexture_GetData(any).get((int) created.get(0), texels);
      mips.add(ByteBuffer.wrap(texels).order(ByteOrder.LITTLE_ENDIAN));
    }
    for (int at = bytes.getInt(56);
        at < bytes.getInt(56) + bytes.getInt(60);
        at += (bytes.getInt(at) + 7) / 4 * 4) {
      String[] entry =
          new String(bytes.array(), at + 4, bytes.getInt(at), StandardCharsets.UTF_8)
              .split("\0", -1);
      keys.put(entry[0], entry[1]);
    }
    KTX.ktxTexture2_Destroy(texture);
    MemoryUtil.memFree(created);
  }

  static KtxFile of(Built built, String options) throws IOException {
    return new KtxFile(Exported.of(built, "ktx2 " + options));
  }

  int mips() {
    return mips.size();
  }

  List<Texel> texels(int mip) {
    int own = side >> mip;
    return IntStream.range(0, 6 * own * own)
        .mapToObj(at -> new Texel(mip, at / own / own, at % own, at / own % own, own))
        .toList();
  }

  /** A float, or the whole number that is stored. */
  double value(Texel texel, int channel) {
    int at =
        (((texel.face * texel.side + texel.row) * texel.side + texel.column) * channels + channel)
            * channelBytes;
    ByteBuffer bytes = mips.get(texel.mip);
    if (channelBytes == 2) {
      return vulkanFormat == 70 ? bytes.getChar(at) : ofHalf(bytes.getChar(at));
    }
    return channelBytes == 1 ? bytes.get(at) & 255 : bytes.getFloat(at);
  }

  double[] values(Texel texel) {
    return IntStream.range(0, channels).mapToDouble(channel -> value(texel, channel)).toArray();
  }

  static double ofHalf(int bits) {
    int exponent = bits >> 10 & 31;
    double fraction = (bits & 1023) / 1024.0;
    double size =
        exponent == 31
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : exponent == 0 ? Math.scalb(fraction, -14) : Math.scalb(1 + fraction, exponent - 15);
    return (bits & 0x8000) == 0 ? size : -size;
  }

  /**
   * The peak signal-to-noise ratio of a mip's colours against those of another file, in decibels.
   */
  double decibelsAgainst(KtxFile exact, int mip) {
    double squares =
        texels(mip).stream()
            .mapToDouble(
                texel ->
                    IntStream.range(0, 3)
                            .mapToDouble(
                                channel ->
                                    Math.pow(
                                        value(texel, channel) - exact.value(texel, channel), 2))
                            .sum()
                        / 3)
            .average()
            .orElseThrow();
    return 10 * Math.log10(255 * 255 / squares);
  }
}

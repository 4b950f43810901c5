package org.cubetiler.use.export.texture;

import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.colour.ScreenColours;
import org.cubetiler.use.export.request.ExportForm;
import org.cubetiler.use.export.request.ExportOptions;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.LightFilter;
import org.cubetiler.use.export.request.Terrain;
import org.cubetiler.use.export.request.TextureFormat;

/**
 * A cube map as it is stored: its texels, their format, and what a reader must be told of them.
 *
 * @param keys the texts that go into the file, by their names
 */
public record CubeTexture(
    CubeMips mips, TexelFormat format, Packing packing, boolean hasAlpha, Map<String, String> keys)
    implements Serializable {
  static final String MIN = "cubetiler.min";
  static final String MAX = "cubetiler.max";

  /** The largest cube map that GPUs commonly take. */
  private static final int MAX_SIDE = 16384;

  /** Some whole rows of one face and mip. */
  record Band(int mip, Face face, int top, int rows) implements Serializable {}

  /** Whether an export is made of a cube texture. */
  public static boolean serves(ExportRequest request) {
    return request.form() == ExportForm.KTX2
        || request.options().normals
        || request.options().textureFormat() != null;
  }

  /** Refuses what cannot be made. It needs no tile, so a job can ask before it builds. */
  public static void check(ExportRequest request) {
    ExportOptions options = request.options();
    Bands bands = request.encoding().bands();
    TextureFormat asked = options.textureFormat();
    if (options.filter != null) {
      request.require(!request.manifest().holdsClasses(), "--filter needs light, not classes");
      request.require(
          bands.colours() == 1 || bands.colours() == 3,
          "--filter needs grey or colour, not " + bands.describe());
      return;
    }
    if (options.normals) {
      Terrain.requireHeights(request);
      Terrain.requireBody(request);
    } else {
      request.require(
          bands.count() <= 4, "holds up to 4 bands, not " + bands.count() + "; use --as faces");
      request.require(
          asked == null
              || !request.manifest().holdsClasses()
              || (asked == TextureFormat.UASTC && !bands.palette().isEmpty()),
          "--format " + asked + " would change the codes of classes; leave it out");
      request.require(
          asked != TextureFormat.R16 || bands.count() == 1,
          "--format r16 holds one band, not " + bands.describe());
      request.require(
          asked != TextureFormat.UASTC || ScreenColours.areExact(bands) || bands.isSrgb(),
          "--format uastc holds 8-bit colour or normals, not "
              + bands.describe()
              + "; use f16"
              + (bands.count() == 1 ? " or r16" : ""));
    }
    request.requireSize(
        level -> request.grid().texelsPerSide(level) <= MAX_SIDE, MAX_SIDE + " texels a side");
    if (asked == TextureFormat.UASTC) {
      Uastc.requireLibrary();
    }
  }

  static CubeTexture of(ExportRequest request) {
    check(request);
    ExportOptions options = request.options();
    Map<String, String> keys = new HashMap<>();
    keys.put(
        "cubetiler.method",
        options.filter == null ? request.grid().method().toString() : "standard");
    CubeTexture own =
        options.filter != null
            ? ofLight(request, options.filter, keys)
            : options.normals ? ofNormals(request, keys) : ofValues(request, keys);
    return options.mirror
        ? new CubeTexture(
            new MirroredMips(own.mips, options.normals),
            own.format,
            own.packing,
            own.hasAlpha,
            keys)
        : own;
  }

  private static CubeTexture ofLight(
      ExportRequest request, LightFilter filter, Map<String, String> keys) {
    TexelFormat format = TexelFormat.R16G16B16A16_SFLOAT;
    return new CubeTexture(
        new FilteredMips(request, filter), format, Packing.ofFloats(format, 1, false), false, keys);
  }

  private static CubeTexture ofNormals(ExportRequest request, Map<String, String> keys) {
    TextureFormat asked = request.options().textureFormat();
    TexelFormat format =
        asked == null
            ? TexelFormat.R8G8B8A8_UNORM
            : asked == TextureFormat.UASTC
                ? TexelFormat.UASTC_UNORM
                : TexelFormat.R16G16B16A16_SFLOAT;
    return new CubeTexture(
        new NormalMips(new PyramidMips(request.pyramid(), request.levelOrFinest())),
        format,
        format.isFloat() ? Packing.ofFloats(format, 1, false) : Packing.ofNormalBytes(),
        request.encoding().marksGaps(),
        keys);
  }

  private static CubeTexture ofValues(ExportRequest request, Map<String, String> keys) {
    TextureFormat asked = request.options().textureFormat();
    Bands bands = request.encoding().bands();
    CubeMips mips = new PyramidMips(request.pyramid(), request.levelOrFinest());
    if (asked == TextureFormat.R16) {
      DoubleSummaryStatistics range = rangeOf(request);
      keys.put(MIN, Numbers.exact(range.getMin()));
      keys.put(MAX, Numbers.exact(range.getMax()));
      return new CubeTexture(
          mips,
          TexelFormat.R16_UNORM,
          Packing.ofRange(range.getMin(), range.getMax()),
          false,
          keys);
    }
    if (asked == TextureFormat.UASTC || (asked == null && ScreenColours.areExact(bands))) {
      boolean alpha = bands.alpha() || request.encoding().marksGaps() || !bands.palette().isEmpty();
      return new CubeTexture(
          mips,
          asked == null ? TexelFormat.R8G8B8A8_SRGB : TexelFormat.UASTC_SRGB,
          Packing.ofColours(request.manifest()),
          alpha,
          keys);
    }
    TexelFormat format = TexelFormat.ofFloats(bands.count(), asked != null);
    boolean alpha = format.channels == 4 && (bands.alpha() || bands.count() == 3);
    Packing floats = Packing.ofFloats(format, bands.alpha() ? bands.opaque() : 1, alpha);
    return new CubeTexture(
        mips, format, isDecoded(request) ? floats.afterDecoding(bands) : floats, alpha, keys);
  }

  /** Whether the texture's floats are the linear light of sRGB codes. */
  static boolean isDecoded(ExportRequest request) {
    Bands bands = request.encoding().bands();
    return SkyLight.isCoded(bands)
        && (request.options().filter != null
            || (bands.rgb() && request.options().textureFormat() == TextureFormat.F16));
  }

  /** The range of the values, alpha aside, in the levels that are exported. */
  static DoubleSummaryStatistics rangeOf(ExportRequest request) {
    return request.manifest().levels().stream()
        .limit(request.levelOrFinest() + 1L)
        .flatMap(
            level ->
                level.statistics().bands().stream().limit(request.encoding().bands().colours()))
        .flatMapToDouble(band -> DoubleStream.of(band.min(), band.max()))
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  /** The bytes of all six faces of a mip, before any supercompression. */
  long bytesOf(int mip) {
    return 6 * format.bytesOf(mips.sideOf(mip), mips.sideOf(mip));
  }

  List<Band> bandsOf(int mip, Face face) {
    int side = mips.sideOf(mip);
    return IntStream.iterate(0, top -> top < side, top -> top + mips.squareSide())
        .mapToObj(top -> new Band(mip, face, top, Math.min(mips.squareSide(), side - top)))
        .toList();
  }

  /** Gives the blocks of each of some bands, row by row. */
  Workers.Worker<byte[]> painter(List<Band> bands) throws IOException {
    CubeMips.Reader reader = mips.open();
    return piece -> {
      Band band = bands.get(piece);
      int side = mips.sideOf(band.mip);
      int rowBytes = (int) format.bytesOf(side, 1);
      byte[] rows = new byte[Math.toIntExact(format.bytesOf(side, band.rows))];
      for (TexelBox square :
          new TexelBox(band.face, band.mip, 0, band.top, side, band.rows)
              .squares(mips.squareSide())) {
        byte[] texels = packing.pack(reader.read(square));
        byte[] blocks =
            format.isUastc() ? Uastc.encode(texels, square.width(), square.height()) : texels;
        int length = (int) format.bytesOf(square.width(), 1);
        for (int row = 0; row < blocks.length / length; row++) {
          System.arraycopy(
              blocks,
              row * length,
              rows,
              row * rowBytes + (int) format.bytesOf((int) square.column(), 1),
              length);
        }
      }
      return rows;
    };
  }

  /** Hands over the blocks of some bands in order. */
  void paint(List<Band> bands, Workers workers, Workers.Sink<byte[]> sink) throws IOException {
    Band largest = bands.stream().max(Comparator.comparingLong(this::texelsOf)).orElseThrow();
    workers.forEach(
        new Load(bands.size(), mips.cost() * texelsOf(largest)),
        (double) format.bytesOf(mips.sideOf(largest.mip), largest.rows),
        () -> painter(bands),
        sink);
  }

  private long texelsOf(Band band) {
    return (long) mips.sideOf(band.mip) * band.rows;
  }
}

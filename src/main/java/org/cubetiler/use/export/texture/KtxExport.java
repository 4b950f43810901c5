package org.cubetiler.use.export.texture;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.use.export.job.FileInParts;
import org.cubetiler.use.export.job.WholeExport;
import org.cubetiler.use.export.request.ExportRequest;

/** A cube map with its whole mip chain, as one KTX2 file. */
public final class KtxExport implements WholeExport {
  /** The time that a texel takes to encode as UASTC, in that of a build's. */
  private static final double UASTC_COST = 64;

  private static final int ZSTANDARD_LEVEL = 9;

  private static final String HARMONICS = "cubetiler.harmonics";

  private final ExportRequest request;
  private final CubeTexture texture;
  private final Map<String, String> keys;

  public KtxExport(ExportRequest request) {
    this.request = request;
    this.texture = CubeTexture.of(request);
    this.keys = new HashMap<>(texture.keys());
  }

  @Override
  public double texels() {
    // But for UASTC, the one file is written by the driver, so a cluster would gain little.
    return texture.format().isUastc() ? UASTC_COST * 8 * request.side() * request.side() : 0;
  }

  /**
   * The bands of some mips in the file's order: from the smallest mip on, and in each by {@link
   * Face}.
   */
  private List<CubeTexture.Band> bandsOf(int smallest, int largest) {
    return IntStream.iterate(smallest, mip -> mip >= largest, mip -> mip - 1)
        .boxed()
        .flatMap(
            mip ->
                Arrays.stream(Face.values()).flatMap(face -> texture.bandsOf(mip, face).stream()))
        .toList();
  }

  @Override
  public void writeFiles(Workers workers) throws IOException {
    CubeMips own =
        texture.mips() instanceof MirroredMips mirrored ? mirrored.own() : texture.mips();
    if (own instanceof FilteredMips filtered) {
      keys.put(HARMONICS, toJson(filtered.lamps().harmonics(request.options().mirror)));
    }
    if (texture.format().isUastc()) {
      writeCompressed(workers);
    } else {
      writePlain(workers);
    }
  }

  private static String toJson(double[][] harmonics) {
    return Arrays.stream(harmonics)
        .map(
            term ->
                Arrays.stream(term)
                    .mapToObj(value -> Numbers.rounded(value, 6))
                    .collect(Collectors.joining(", ", "[", "]")))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private void writePlain(Workers workers) throws IOException {
    long[] lengths =
        IntStream.range(0, texture.mips().mips()).mapToLong(texture::bytesOf).toArray();
    byte[] header = KtxHeader.of(texture, keys, lengths);
    // The mips of less than a square are one job, and each larger one is another.
    int firstSmall =
        (int)
            IntStream.range(0, lengths.length)
                .filter(mip -> texture.mips().sideOf(mip) >= texture.mips().squareSide())
                .count();
    request
        .storage()
        .write(
            request.output(),
            header.length + Arrays.stream(lengths).sum(),
            out -> {
              out.write(header);
              texture.paint(bandsOf(lengths.length - 1, firstSmall), workers, out::write);
              for (int mip = firstSmall - 1; mip >= 0; mip--) {
                texture.paint(bandsOf(mip, mip), workers, out::write);
              }
            });
  }

  /**
   * Each band is a Zstandard frame of its own, and a mip is its bands' frames one after the other.
   */
  private void writeCompressed(Workers workers) throws IOException {
    // The work is sent to the executors, and so must not refer to this export.
    CubeTexture sent = texture;
    int mips = sent.mips().mips();
    List<CubeTexture.Band> bands = bandsOf(mips - 1, 0);
    long bandTexels = request.side() * sent.mips().squareSide();
    new FileInParts(request.storage(), request.output())
        .write(
            workers,
            new Load(bands.size(), UASTC_COST * bandTexels),
            bandTexels,
            () -> {
              Workers.Worker<byte[]> painter = sent.painter(bands);
              return band -> Zstd.compress(painter.run(band), ZSTANDARD_LEVEL);
            },
            ofBands -> {
              long[] lengths = new long[mips];
              IntStream.range(0, ofBands.length)
                  .forEach(band -> lengths[bands.get(band).mip()] += ofBands[band]);
              return KtxHeader.of(sent, keys, lengths);
            });
  }

  @Override
  public List<String> paths() {
    return List.of(Locations.name(request.output()));
  }

  @Override
  public List<String> warnings() {
    return TextureNotes.warnings(request, texture);
  }

  @Override
  public List<String> advice() {
    return Stream.ofNullable(keys.get(HARMONICS))
        .map(terms -> "Its harmonics, as Cesium's sphericalHarmonicCoefficients: " + terms)
        .toList();
  }

  @Override
  public String describe() {
    return "a cube map of "
        + texture.mips().side()
        + " texels a side, as "
        + texture.format()
        + TextureNotes.contentOf(request, texture);
  }
}

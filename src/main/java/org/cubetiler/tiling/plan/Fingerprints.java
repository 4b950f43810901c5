package org.cubetiler.tiling.plan;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.HeightDatum;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.ReadArea;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.PyramidSettings;

/**
 * Tells a rerun what has changed. A fingerprint covers the resolved settings, and all that was
 * understood of each file, whether from its header, a side file, a VRT or an option.
 *
 * <p>The pyramid's fingerprint says whether there is anything to do. A block's is made of the same
 * digests, but of only the files near it. Pixels are not read: a file's size and version stand for
 * them.
 */
public final class Fingerprints {
  private final BuildPlan plan;
  private final String settings;
  private final String datum;
  private final String pyramid;

  /** By the layer's name, a number for each of its files. */
  private final Map<String, long[]> byFile = new HashMap<>();

  private final Map<String, String> byLayer = new HashMap<>();

  public Fingerprints(BuildPlan plan) {
    this.plan = plan;
    PyramidSettings resolved = plan.settings();
    LayerStack stack = plan.stack();
    boolean adaptive = resolved.depth() == Depth.ADAPTIVE;
    // A fill and classes get other last bits where one sheet is resampled without compositing.
    boolean aloneShows = resolved.fill() != null || resolved.resampling() == Resampling.MODE;
    settings =
        CountedFields.digest(
                plan,
                adaptive ? null : resolved.maxLevel(),
                aloneShows && plan.sheetAlone().isPresent(),
                resolved.fill() != null && stack.blends())
            + (plan.smoothsMagnified() ? " smooth" : "");
    datum = datumOf(stack);
    for (Layer layer : stack.layers()) {
      Source source = layer.source();
      byLayer.put(
          layer.name(),
          CountedFields.digest(
              layer,
              stack.recordsLayers() ? layer.name() : null,
              layer.blend() > 0 ? plan.levelOf(layer, source.resolution()) : null));
      byFile.put(layer.name(), numbersOf(layer, adaptive));
    }
    pyramid = digestPyramid();
  }

  private long[] numbersOf(Layer layer, boolean adaptive) {
    Source source = layer.source();
    List<String> sheets =
        source.sheets().stream()
            .map(sheet -> CountedFields.digest(sheet.grid(), plan.levelOf(sheet)))
            .toList();
    List<SourceFile> files = source.files();
    return IntStream.range(0, files.size())
        .parallel()
        .mapToLong(
            i ->
                CountedFields.number(
                    files.get(i),
                    sheets.get(source.sheetOf(i)),
                    plan.stack().shiftOf(files.get(i)) == 0 ? null : datum,
                    adaptive ? plan.levelOf(layer, files.get(i).resolution()) : null))
        .toArray();
  }

  private static String datumOf(LayerStack stack) {
    HeightDatum datum = stack.datum();
    Source geoid = datum == null ? null : datum.geoid().source();
    return CountedFields.digest(datum, geoid == null ? null : geoid.files());
  }

  /**
   * Changes whenever a tile, a table or the manifest may. It has 32 digits, where those of {@link
   * EarlierReleases} have 64.
   */
  public String ofPyramid() {
    return pyramid;
  }

  private String digestPyramid() {
    Digest digest =
        new Digest().add(CountedFields.digest(settings, plan.settings().solidAngles(), datum));
    for (Layer layer : plan.stack().layers()) {
      digest.add(CountedFields.digest(layer.credit()));
      addLayer(digest, layer, IntStream.range(0, layer.source().files().size()).toArray());
    }
    return digest.hex().substring(0, 32);
  }

  /** A number that changes whenever the tiled copy of a file may. */
  public static long ofCopy(SourceFile file) {
    return Long.parseLong(CountedFields.digest(file).substring(0, 15), 16);
  }

  /** Changes whenever every tile may. */
  String ofSettings() {
    return settings;
  }

  /** Changes whenever a texel of an area may, while the settings stay. */
  String ofFilesNear(ReadArea area) {
    Digest digest = new Digest();
    for (Layer layer : plan.stack().layers()) {
      addLayer(digest, layer, layer.source().filesNear(area).toArray());
    }
    return digest.hex();
  }

  private void addLayer(Digest digest, Layer layer, int[] files) {
    Source source = layer.source();
    if (files.length > 0) {
      digest.add("layer " + byLayer.get(layer.name()));
    }
    // Sheets count by their order among these files, which a new sheet elsewhere does not change.
    int[] sheets = Arrays.stream(files).map(source::sheetOf).sorted().distinct().toArray();
    long[] numbers = Objects.requireNonNull(byFile.get(layer.name()));
    ByteBuffer bytes = ByteBuffer.allocate(files.length * (Long.BYTES + Integer.BYTES));
    for (int file : files) {
      bytes.putLong(numbers[file]).putInt(Arrays.binarySearch(sheets, source.sheetOf(file)));
    }
    digest.add(bytes.array());
  }
}

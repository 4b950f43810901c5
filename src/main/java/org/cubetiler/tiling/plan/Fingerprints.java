package org.cubetiler.tiling.plan;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.HeightDatum;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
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
  private final Map<UUID, String> byFile = new HashMap<>();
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
      List<String> grids =
          source.sheets().stream().map(sheet -> CountedFields.digest(sheet.grid())).toList();
      for (int i = 0; i < source.files().size(); i++) {
        SourceFile file = source.files().get(i);
        byFile.put(
            file.id(),
            CountedFields.digest(
                file,
                grids.get(source.sheetOf(i)),
                stack.shiftOf(file) == 0 ? null : datum,
                adaptive ? plan.levelOf(layer, file.resolution()) : null));
      }
    }
  }

  private static String datumOf(LayerStack stack) {
    HeightDatum datum = stack.datum();
    Source geoid = datum == null ? null : datum.geoid().source();
    return CountedFields.digest(datum, geoid == null ? null : geoid.files());
  }

  /** Changes whenever a tile, a table or the manifest may. */
  public String ofPyramid() {
    Digest digest =
        new Digest().add(CountedFields.digest(settings, plan.settings().texelSolidAngles(), datum));
    for (Layer layer : plan.stack().layers()) {
      digest.add(CountedFields.digest(layer.credit()));
      addLayer(digest, layer, IntStream.range(0, layer.source().files().size()).toArray());
    }
    return digest.hex();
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
  String ofFilesNear(LonLatBox area) {
    Digest digest = new Digest();
    for (Layer layer : plan.stack().layers()) {
      addLayer(digest, layer, layer.source().filesNear(area).toArray());
    }
    return digest.hex();
  }

  /** Changes whenever the shape of the tree under a node may. */
  String ofTreeUnder(TileAddress node) {
    return plan.tree()
        .reachesUnder(node)
        .map(CountedFields::digest)
        .sorted()
        .distinct()
        .collect(Collectors.joining());
  }

  private void addLayer(Digest digest, Layer layer, int[] files) {
    Source source = layer.source();
    if (files.length > 0) {
      digest.add("layer " + byLayer.get(layer.name()));
    }
    // Sheets count by their order among these files, which a new sheet elsewhere does not change.
    int[] sheets = Arrays.stream(files).map(source::sheetOf).sorted().distinct().toArray();
    for (int file : files) {
      digest.add(
          byFile.get(source.files().get(file).id())
              + Arrays.binarySearch(sheets, source.sheetOf(file))
              + ";");
    }
  }
}

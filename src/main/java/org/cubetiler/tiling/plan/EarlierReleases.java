package org.cubetiler.tiling.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.pyramid.store.Manifest;

/**
 * Knows the fingerprint that earlier releases left, so that an upgrade alone rebuilds nothing.
 * Nothing else in a build concerns them. Where this class cannot be sure, every block is computed
 * once more, and only the tiles that differ are written.
 */
public final class EarlierReleases {
  private static final int DIGITS = 64;

  private EarlierReleases() {}

  /** Whether an earlier release, leaving this manifest and fingerprint, built what a plan would. */
  public static boolean built(BuildPlan plan, Manifest manifest, String fingerprint) {
    if (fingerprint.length() != DIGITS) {
      return false;
    }
    LayerStack stack = plan.stack();
    // Their fingerprint left out units and datums, so it proves nothing where tiles rest on those.
    boolean blind =
        stack.datum() != null
            || plan.settings().precision().auto()
            || stack.files().stream().anyMatch(file -> file.exclusions() != null)
            || !manifest.vertical().describe().equals(stack.vertical().describe())
            || (stack.files().size() > 1
                && stack.files().stream().anyMatch(SourceFile::isEllipsoidal));
    return !blind && !mayMagnifyHeights(plan) && fingerprint.equals(fingerprintOf(stack));
  }

  /** Earlier releases magnified the heights of a coarse layer bilinearly. */
  private static boolean mayMagnifyHeights(BuildPlan plan) {
    int deepest = plan.settings().maxLevel();
    return plan.smoothsMagnified()
        && plan.stack().layers().stream()
            .anyMatch(
                layer ->
                    layer.source().sheets().stream()
                        .anyMatch(sheet -> plan.magnifies(layer, sheet, deepest)));
  }

  private static String fingerprintOf(LayerStack stack) {
    Digest digest = new Digest();
    for (Layer layer : stack.layers()) {
      layer.source().files().forEach(file -> digest.add(textOf(file)));
      digest.add(layer.blend() > 0 ? "blend " + layer.blend() : "");
      digest.add(
          stack.recordsLayers()
              ? Arrays.asList(layer.name(), layer.credit(), layer.maxLevel(), layer.resampling())
                  .toString()
              : "");
    }
    // Each ending marks what the first release got wrong, and so never wrote.
    boolean averaged =
        stack.layers().stream().anyMatch(layer -> layer.resampling() == Resampling.AVERAGE);
    List<SourceFile> files = stack.files();
    boolean composited =
        stack.onlySheet().isEmpty()
            || (files.size() > 1 && stack.bands().alpha())
            || files.stream()
                    .map(file -> Optional.ofNullable(file.bands().nodata()))
                    .distinct()
                    .count()
                > 1;
    return digest
        .add(stack.vertical().metresPerUnit() == 1 ? "" : stack.vertical().describe())
        .add(averaged && stack.hasGaps() ? "covered" : "")
        .add(composited ? "composited" : "")
        .hex();
  }

  /** A later field is cut out only where it is unset, so one that is in use matches nothing. */
  private static String textOf(SourceFile file) {
    return List.of(file.files(), file.options(), file.bands(), file.placement())
        .toString()
        .replace(
            ", crs=null, units=null, heights=null, select={}, bands=null, positive=null,"
                + " validRange=null, asset=null]",
            "]")
        .replace(", positive=null, validRange=null, asset=null]", "]")
        .replaceFirst(", shift=.*?], transform=", "], transform=")
        .replace(", deepSrgb=false]", "]")
        .replace(", rows=[]]", "]");
  }
}

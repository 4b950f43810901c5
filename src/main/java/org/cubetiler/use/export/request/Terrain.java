package org.cubetiler.use.export.request;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.pyramid.store.Manifest;

/** What the exports ask of a pyramid that they take as heights. */
public final class Terrain {
  /** The width that a warning suggests for a blend, which is well beyond most voids. */
  private static final int BLEND_TEXELS = 256;

  private Terrain() {}

  /** Why a pyramid's values are no heights, if they are not. A value without a unit may be one. */
  public static Optional<String> objection(Manifest manifest) {
    if (manifest.mayHoldHeights()) {
      return Optional.empty();
    }
    Bands bands = manifest.settings().encoding().bands();
    Vertical vertical = manifest.vertical();
    if (manifest.holdsClasses()) {
      return Optional.of("classes");
    }
    if (bands.count() > 1) {
      return Optional.of(bands.describe());
    }
    return Optional.of(
        vertical.unit() == null
            ? bands.describe() + " without a unit; if these are heights, build with --units m"
            : "values in '" + vertical.unit() + "'; if these are heights, build with --units");
  }

  public static void requireHeights(ExportRequest request) {
    objection(request.manifest())
        .ifPresent(what -> request.require(false, "needs one band of heights, not " + what));
  }

  public static void requireBody(ExportRequest request) {
    request.require(
        !request.body().equals(Body.UNKNOWN), "needs the body's size; build with --body");
  }

  /** A mesh stands on the ellipsoid. */
  public static List<String> meshWarnings(Manifest manifest) {
    return manifest.settings().body().isSameAs(Body.EARTH)
            && manifest.vertical().heights() != Heights.ELLIPSOID
        ? List.of(
            "the heights are not known to be above the ellipsoid, so Cesium may draw them up to 107"
                + " m off; build with --heights ellipsoid")
        : List.of();
  }

  public static boolean hasGaps(Manifest manifest) {
    return manifest.settings().encoding().marksGaps()
        && manifest.levels().get(0).statistics().covered() <= 4 * Math.PI * (1 - 1e-12);
  }

  /** For the forms that put a place without data at 0 m. */
  public static List<String> gapWarnings(Manifest manifest) {
    if (!hasGaps(manifest)) {
      return List.of();
    }
    String metres =
        Numbers.rounded(
            BLEND_TEXELS * manifest.settings().groundResolution(manifest.settings().maxLevel()), 1);
    return List.of(
        "places without data are at 0 m, so a void becomes a shaft and the data's edge a cliff; to"
            + " close them, build again with --overwrite --close-gaps "
            + metres
            + ", or over a global layer with --blend "
            + metres);
  }

  /** The lowest and the highest value of all levels, in metres. */
  public static DoubleSummaryStatistics range(Manifest manifest) {
    return manifest.levels().stream()
        .map(level -> level.statistics().bands().get(0))
        .flatMapToDouble(band -> DoubleStream.of(band.min(), band.max()))
        .filter(Double::isFinite)
        .map(value -> value * manifest.vertical().heightPerUnit())
        .summaryStatistics();
  }
}

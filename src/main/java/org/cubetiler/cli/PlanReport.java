package org.cubetiler.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.SolidAngleForm;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.TileCounts;

/** What {@code --dry-run} prints. */
final class PlanReport {
  /** From this ratio on, the level above is nearer to the source's pixels than the finest is. */
  private static final double MUCH_FINER = Math.sqrt(2);

  private PlanReport() {}

  static void print(BuildPlan plan, PrintWriter out) {
    PyramidSettings settings = plan.settings();
    Text.field(out, "source", plan.stack().name());
    PyramidReport.printSettings(plan.output(), settings, plan.stack().vertical(), out);
    TileCounts counts = new TileCounts(plan);
    List<Layer> layers = plan.stack().layers();
    PyramidReport.printLayers(
        IntStream.range(0, layers.size())
            .mapToObj(i -> plan.summaryOf(layers.get(i), counts.byLayer[i]))
            .toList(),
        settings,
        out);
    out.println(
        Text.format("%n%5s %15s %11s %15s", "level", "tiles", "resolution", "estimated size"));
    long[] tiles = counts.byLevel;
    double texels = Math.pow(settings.codec().side(), 2);
    double tileBytes =
        texels
            * settings.encoding().channels()
            * settings.encoding().channelType().bytes()
            * typicalShare(settings.encoding())
            * (settings.precision().rounds() ? 0.4 : 1);
    double positions = 0;
    for (int level = 0; level < tiles.length; level++) {
      out.println(
          Text.format(
              "%5d %,15d %11s %15s",
              level,
              tiles[level],
              Text.resolution(settings, level),
              Text.bytes(tiles[level] * tileBytes)));
      positions += Math.min((double) tiles[level], Math.pow(4, level));
    }
    long total = counts.total();
    boolean largeTable =
        settings.solidAngles() == SolidAngleForm.TEXELS && !settings.grid().mapping().isEqualArea();
    out.println(
        Text.format(
            "%nAt most %,d tiles, about %s at typical compression%s. Nothing was written.",
            total,
            Text.bytes(total * tileBytes),
            largeTable
                ? ", and up to " + Text.bytes(positions * texels * Float.BYTES) + " of solid angles"
                : ""));
    adviseOnDepth(plan, counts, tileBytes, out);
  }

  /** Says when the finest level mostly magnifies its source, and what one level less would save. */
  private static void adviseOnDepth(
      BuildPlan plan, TileCounts counts, double tileBytes, PrintWriter out) {
    PyramidSettings settings = plan.settings();
    int finest = settings.maxLevel();
    // The side of a pixel along a meridian, which is the same at every latitude.
    double pixel =
        plan.stack().files().stream()
            .map(SourceFile::grid)
            .mapToDouble(
                grid -> grid instanceof Grid degrees ? degrees.latStep() : grid.finestStep())
            .min()
            .orElseThrow();
    double finer =
        Math.toRadians(pixel)
            * settings.body().equatorialRadius()
            / settings.groundResolution(finest);
    if (finest > 0 && finer >= MUCH_FINER) {
      long saved = counts.byLevel[finest];
      out.println(
          Text.format(
              "The texels of level %d, at %s, are %.1f times as fine as the finest pixels. With"
                  + " --max-level %d they would be %s, which saves %,d tiles and about %s.",
              finest,
              Text.resolution(settings, finest),
              finer,
              finest - 1,
              Text.resolution(settings, finest - 1),
              saved,
              Text.bytes(saved * tileBytes)));
    }
  }

  /** The share of its size that a tile of real terrain or imagery keeps. */
  private static double typicalShare(TileEncoding encoding) {
    return encoding.format().isLossy() ? 0.1 : encoding.channelType().isFloat() ? 0.75 : 0.55;
  }
}

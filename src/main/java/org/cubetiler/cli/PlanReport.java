package org.cubetiler.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.TileCounts;

/** What {@code --dry-run} prints. */
final class PlanReport {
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
    boolean largeTable = settings.texelSolidAngles() && !settings.grid().mapping().isEqualArea();
    out.println(
        Text.format(
            "%nAt most %,d tiles, about %s at typical compression%s. Nothing was written.",
            total,
            Text.bytes(total * tileBytes),
            largeTable
                ? ", and up to " + Text.bytes(positions * texels * Float.BYTES) + " of solid angles"
                : ""));
  }

  /** The share of its size that a tile of real terrain or imagery keeps. */
  private static double typicalShare(TileEncoding encoding) {
    return encoding.format().isLossy() ? 0.1 : encoding.channelType().isFloat() ? 0.75 : 0.55;
  }
}

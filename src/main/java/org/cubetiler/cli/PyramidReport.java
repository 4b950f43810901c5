package org.cubetiler.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.LayerSummary;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.LevelSummary;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.PyramidSettings;

/** A pyramid's settings and levels, for people. */
final class PyramidReport {
  private PyramidReport() {}

  static void printSettings(
      String folder, PyramidSettings settings, Vertical vertical, PrintWriter out) {
    TileEncoding encoding = settings.encoding();
    int size = settings.grid().tileSize();
    Text.field(out, "pyramid", folder);
    Text.field(
        out, "method", settings.grid().method() + ", resampled with " + settings.resampling());
    Text.field(
        out,
        "tiles",
        encoding.format()
            + (encoding.format().isLossy() ? " of quality " + settings.quality() : "")
            + (settings.precision().rounds() ? ", precision " + settings.precision() : "")
            + ", "
            + size
            + " × "
            + size
            + " texels, border "
            + settings.border()
            + (settings.layout() == Layout.PACKED ? ", packed" : "")
            + (settings.depth() == Depth.ADAPTIVE ? ", adaptive depth" : ""));
    SourceReport.printBands(encoding.bands(), encoding.mask() ? "transparent" : "none", out);
    SourceReport.printVertical(vertical, out);
    Text.field(out, "body", Text.body(settings.body(), settings.figure().latitude()));
  }

  /** From the bottom up. */
  static void printLayers(List<LayerSummary> layers, PyramidSettings settings, PrintWriter out) {
    int width =
        layers.stream()
            .mapToInt(layer -> layer.name().length())
            .reduce("layer".length(), Math::max);
    String columns = "%-" + width + "s %7s %11s %5s %11s  %s";
    if (!layers.isEmpty()) {
      out.println();
      out.println(
          Text.format(
                  columns,
                  "layer",
                  "files",
                  "resolution",
                  "level",
                  "tiles",
                  layers.stream().allMatch(layer -> layer.credit() == null) ? "" : "credit")
              .stripTrailing());
    }
    for (LayerSummary layer : layers) {
      out.println(
          Text.printable(
                  Text.format(
                      columns,
                      layer.name(),
                      Text.format("%,d", layer.files()),
                      Text.length(Math.toRadians(layer.pixelSize()), settings.body()),
                      layer.maxLevel(),
                      Text.format("%,d", layer.tiles()),
                      Objects.requireNonNullElse(layer.credit(), "")))
              .stripTrailing());
    }
  }

  static void print(String folder, Manifest manifest, PrintWriter out) {
    printSettings(folder, manifest.settings(), manifest.vertical(), out);
    printLayers(manifest.layers(), manifest.settings(), out);
    out.println(
        Text.format(
            "%n%5s %11s %11s %9s %9s %12s %12s %12s",
            "level", "tiles", "resolution", "size", "covered", "min", "max", "mean"));
    for (LevelSummary level : manifest.levels()) {
      String start =
          Text.format(
              "%5d %,11d %11s %9s %9s",
              level.level(),
              level.tiles(),
              Text.resolution(manifest.settings(), level.level()),
              Text.bytes((double) level.bytes()),
              Numbers.rounded(100 * level.statistics().covered() / (4 * Math.PI), 3) + "%");
      for (Statistics.Band band : level.statistics().bands()) {
        out.println(
            start
                + Text.format(
                    " %12s %12s %12s",
                    figure(band.min()), figure(band.max()), figure(band.mean())));
        start = " ".repeat(start.length());
      }
    }
  }

  private static String figure(double value) {
    return Double.isFinite(value) ? Numbers.rounded(value, 6) : "-";
  }
}

package org.cubetiler.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Tool;
import org.cubetiler.testing.Voids;

/** What projections and blends cost, and how well a blend fills voids. */
final class Seams {
  private static final int SIDE = 16_384;
  private static final String OPTIONS = "--solid-angles tiles --master local[2]";

  private Seams() {}

  /** Both rasters have pixels of about 78 m, which level 8 just resolves. */
  static void time(Bench bench, Planets planets) throws Exception {
    double degrees = 360.0 / (4 * 512 * 256) * 1.02;
    Path polar = planets.square("polar", SIDE, tiff -> tiff.projected(3413, -6e5, 6.5e5, 76.5));
    Path plain = planets.square("plain", SIDE, tiff -> tiff.at(-5, 6, degrees, degrees));
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    contenders.put("equirectangular", bench.build(plain, OPTIONS));
    contenders.put("polar", bench.build(polar, OPTIONS));
    contenders.put("polar as a layer", bench.build(Cli.SAMPLE, OPTIONS + " --layer " + polar));
    contenders.put(
        "with a blend of 3 km",
        bench.build(Cli.SAMPLE, OPTIONS + " --blend 3000 --layer " + polar));
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    Target.PROJECTED.report(
        perTexel(results.get("polar")) / perTexel(results.get("equirectangular")));
    Target.BLEND.report(
        results.get("with a blend of 3 km").seconds() / results.get("polar as a layer").seconds());
  }

  private static double perTexel(Bench.Result result) throws IOException {
    Built built = new Built(result.output());
    double texels =
        built.rows().stream()
                .filter(IndexRow::leaf)
                .mapToDouble(row -> row.statistics().covered() / row.statistics().solidAngle())
                .sum()
            * 512
            * 512;
    Bench.report("  %.0f million texels on level %d", texels / 1e6, built.settings.maxLevel());
    return result.seconds() / texels;
  }

  static void voids(Bench bench) throws Exception {
    Path scratch = Files.createDirectories(bench.folder.resolve("output/voids"));
    Voids voids = new Voids(scratch);
    String layers = voids.coarse + " --layer " + voids.holed;
    Tool.run("gdal_fillnodata.py -q", voids.holed, scratch.resolve("filled.tif"));
    Bench.report(
        "  RMSE in the voids: %.1f m from the coarse copy, %.1f m with a blend of 1 km, %.1f m by"
            + " gdal_fillnodata",
        voids.error(Cli.build(layers, scratch, Voids.SETTINGS)),
        voids.error(Cli.build(layers, scratch, Voids.SETTINGS + " --blend 1000")),
        voids.error(Cli.build(scratch.resolve("filled.tif"), scratch, Voids.SETTINGS)));
  }
}

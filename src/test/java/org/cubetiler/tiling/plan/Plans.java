package org.cubetiler.tiling.plan;

import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.Geoid;
import org.cubetiler.input.layer.Source;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.ReadOptions;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.option.OptionKeys;

/** Plans of files that exist only as descriptions, for tests that need no pixels and no engine. */
public final class Plans {
  private Plans() {}

  /** A square of 64² pixels, of which this is one version. */
  public static SourceFile file(double west, double north, double degrees, String version) {
    Bands bands = Bands.of(DataType.INT16, 1);
    Header header = new Header("GeoTIFF", 64, 64, bands, false, 64, 64, false);
    Georeference where =
        Georeference.ofDegrees(west, north, degrees / 64, -degrees / 64, false, Body.EARTH, null);
    return new SourceFile(
        UUID.randomUUID(),
        List.of(new FileInfo("/data/" + west + "_" + north + ".tif", false, 9, version)),
        ReadOptions.NONE,
        header,
        bands,
        Vertical.UNKNOWN,
        where,
        Placement.of(where, header.box(), note -> {}),
        header.box(),
        null,
        List.of());
  }

  /** The whole Earth in 8 × 4 files, of which those at some positions have a second version. */
  public static List<SourceFile> earth(Integer... changed) {
    return IntStream.range(0, 32)
        .mapToObj(
            i ->
                file(
                    45.0 * (i % 8) - 180,
                    90 - 45.0 * (i >> 3),
                    45,
                    List.of(changed).contains(i) ? "2" : "1"))
        .toList();
  }

  /** Takes the options of {@code build} without their dashes, and the files of each layer. */
  public static BuildPlan of(String options, List<List<SourceFile>> layers) {
    BuildOptions asked = new BuildOptions();
    OptionKeys keys = new OptionKeys(asked, BuildOptions::new, List.of());
    for (String option : Cli.arguments("output=unused tile-size=16", options)) {
      keys.set(option.split("=", 2)[0], option.split("=", 2)[1]);
    }
    asked.source.inputs.add("bottom");
    IntStream.range(1, layers.size()).forEach(layer -> keys.set("layer", "top"));
    return BuildPlan.of(
        asked,
        Sources.LOCAL,
        Stacking.of(
            asked,
            asked.checkedLayers(),
            layers.stream().map(Source::new).toList(),
            new Geoid(null)));
  }

  public static BlockGraph graphOf(BuildPlan plan) {
    return new BlockGraph(plan, new Fingerprints(plan), new BlockPlanner(plan).blocksOfDepth(1), 1);
  }
}

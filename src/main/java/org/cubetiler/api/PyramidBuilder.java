package org.cubetiler.api;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.option.OptionKeys;
import org.cubetiler.tiling.stage.PlannedBuild;
import org.cubetiler.use.export.JobExports;
import org.cubetiler.use.export.request.ExportOptions;

/**
 * Builds a pyramid on a Spark session that the caller owns. It does what {@code cubetiler build}
 * does, with the same defaults, and so resumes and updates too.
 *
 * <pre>{@code
 * CubePyramid earth =
 *     new PyramidBuilder(List.of("relief.tif"), "out/earth").method("qsc").border(1).build(spark);
 * double metres = earth.sample(88, 32).values().get(0);
 * }</pre>
 */
public final class PyramidBuilder {
  private final BuildOptions options = new BuildOptions();
  private final List<ExportOptions> exports = new ArrayList<>();
  private final OptionKeys keys = new OptionKeys(options, BuildOptions::new, List.of());

  /**
   * Names what to read and where to write, each as a local path or a Hadoop URI.
   *
   * @param inputs files, folders or globs; where they overlap, the later one wins
   */
  public PyramidBuilder(List<String> inputs, String output) {
    options.source.inputs = List.copyOf(inputs);
    options.output = output;
  }

  /**
   * Sets any option that a job file may have, apart from those that say how a command is run:
   * {@code master}, {@code conf}, {@code report} and {@code dry-run}.
   *
   * @param key its long name, as in {@code retention}
   * @param value as on the command line; {@code true} or {@code false} for a flag
   * @throws IllegalArgumentException if the key is unknown, or does not take the value
   */
  public PyramidBuilder option(String key, String value) {
    ApiFailures.checking(() -> keys.set(key, value));
    return this;
  }

  /** Adds a layer above the inputs, which may then be none, and above the layers before it. */
  public PyramidBuilder layer(LayerBuilder layer) {
    options.source.layers.add(layer.options);
    return this;
  }

  /** Adds an export, which is checked before the build, and brought up to date after it. */
  public PyramidBuilder export(ExportBuilder export) {
    exports.add(export.options);
    return this;
  }

  /** Takes uniform or adaptive. The default is adaptive with layers, and otherwise uniform. */
  public PyramidBuilder depth(String name) {
    return option("depth", name);
  }

  /** Sets the cube mapping, as {@code NAME} or {@code NAME:C}. The default is {@code algebraic}. */
  public PyramidBuilder method(String name) {
    return option("method", name);
  }

  /** Sets the texels along a tile's side: an even number from 16 to 4096. The default is 512. */
  public PyramidBuilder tileSize(int texels) {
    return option("tile-size", Integer.toString(texels));
  }

  /** Sets the finest level. The default is the first that is as fine as the source. */
  public PyramidBuilder maxLevel(int level) {
    return option("max-level", Integer.toString(level));
  }

  /** Sets how many of its neighbours' texels each tile repeats on each side. The default is 0. */
  public PyramidBuilder border(int texels) {
    return option("border", Integer.toString(texels));
  }

  /** Takes auto (the default), nearest, bilinear, cubic, average or mode. */
  public PyramidBuilder resampling(String name) {
    return option("resampling", name);
  }

  /**
   * Takes tiff, png, jpeg, webp, terrain-rgb, terrarium, terrain-rgb-webp or terrarium-webp. The
   * default is png for 8 bits, and else tiff.
   */
  public PyramidBuilder format(String name) {
    return option("format", name);
  }

  /** Takes uint8, int16, uint16, int32 or float32. The default is the source's type. */
  public PyramidBuilder dataType(String name) {
    return option("data-type", name);
  }

  /** Rounds floats and terrain heights to multiples of a physical step. Takes a number, or auto. */
  public PyramidBuilder precision(String step) {
    return option("precision", step);
  }

  /** Sets the quality of jpeg and webp tiles, from 1 to 100. The default is 90. */
  public PyramidBuilder quality(int percent) {
    return option("quality", Integer.toString(percent));
  }

  /** Takes files (the default) or packed. */
  public PyramidBuilder layout(String name) {
    return option("layout", name);
  }

  /** Sets the stored value that marks a missing pixel, in place of the files' own. */
  public PyramidBuilder nodata(double value) {
    return option("nodata", Numbers.exact(value));
  }

  /** Sets the outer edges of the one input in degrees, in place of its own georeference. */
  public PyramidBuilder bounds(double west, double south, double east, double north) {
    return option("bounds", west + "," + south + "," + east + "," + north);
  }

  /** Names the variable to read from netCDF files that have several. */
  public PyramidBuilder variable(String name) {
    return option("variable", name);
  }

  /** Takes earth, moon, mars and others, or a radius in metres. The default is the files' own. */
  public PyramidBuilder body(String nameOrRadius) {
    return option("body", nameOrRadius);
  }

  /** Gives every place without data this physical value. */
  public PyramidBuilder fill(double value) {
    return option("fill", Numbers.exact(value));
  }

  /** Sets whether the table of each texel's solid angle is written. By default it is. */
  public PyramidBuilder texelSolidAngles(boolean written) {
    return option("solid-angles", written ? "texels" : "tiles");
  }

  /**
   * Sets whether to build although the folder holds other files, or a pyramid with other settings.
   */
  public PyramidBuilder overwrite(boolean allowed) {
    return option("overwrite", Boolean.toString(allowed));
  }

  /**
   * Runs the build and then its exports, and returns the pyramid. The session stays open. Its
   * Hadoop settings reach the files.
   *
   * @throws OutputInUseException if another run holds the output
   */
  public CubePyramid build(SparkSession session) throws IOException {
    return ApiFailures.translating(
        () -> {
          try (SessionRun run = SessionRun.on(session)) {
            JobExports.checkOptions(exports, options);
            PlannedBuild build =
                PlannedBuild.plan(options, run.storage(), run.engines(), run.progress());
            JobExports.checkAgainst(exports, build.plan());
            Pyramid pyramid =
                new Pyramid(
                    build.plan().folder(),
                    build.run(run.tunables(), run.engines(), run.progress()).manifest());
            for (ExportOptions export : exports) {
              run.export(export, pyramid);
            }
            return new CubePyramid(pyramid);
          }
        });
  }
}

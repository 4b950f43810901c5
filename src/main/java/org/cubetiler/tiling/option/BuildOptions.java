package org.cubetiler.tiling.option;

import static org.cubetiler.base.failure.BadInputException.require;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.Precision;
import org.cubetiler.pyramid.store.SolidAngleForm;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * A build as the user asks for it. Each long option is also a key of a job file, and of the Java
 * API. What is null here is settled from the inputs, by {@code BuildPlan}.
 */
public final class BuildOptions {
  public static final String DEFAULT_METHOD = "algebraic";
  public static final int DEFAULT_TILE_SIZE = 512;

  static final class MethodNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Method.names().iterator();
    }
  }

  @Mixin public SourceOptions source = new SourceOptions();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The pyramid's folder: local, or a URI such as s3a://bucket/earth.")
  public @Nullable String output;

  @Option(
      names = "--method",
      paramLabel = "NAME[:C]",
      completionCandidates = MethodNames.class,
      description = "The cube mapping: ${COMPLETION-CANDIDATES}. Default: " + DEFAULT_METHOD + ".")
  public Method method = Method.parse(DEFAULT_METHOD);

  @Option(
      names = "--tile-size",
      paramLabel = "N",
      description =
          "Texels a side: an even number from 16 to 4096. Default: " + DEFAULT_TILE_SIZE + ".")
  public Integer tileSize = DEFAULT_TILE_SIZE;

  @Option(
      names = "--max-level",
      paramLabel = "L",
      description = "The finest level. Default: the first that is as fine as the source.")
  public @Nullable Integer maxLevel;

  @Option(
      names = "--depth",
      paramLabel = "uniform|adaptive",
      description =
          "Whether all tiles go to the finest level, or only those under files that are so fine."
              + " Default: adaptive with layers, and otherwise uniform.")
  @Nullable Depth depth;

  @Option(
      names = "--border",
      paramLabel = "B",
      description = "Texels of the neighbours to repeat around each tile. Default: 0.")
  public Integer border = 0;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: png for 8-bit sources, tiff for the rest.")
  public @Nullable TileFormat format;

  @Option(
      names = "--data-type",
      paramLabel = "TYPE",
      description =
          "uint8, int16, uint16, int32 or float32, which applies any scale and offset. Default: the"
              + " source's.")
  public @Nullable DataType dataType;

  @Option(
      names = "--precision",
      paramLabel = "STEP|auto",
      description =
          "Round floats and terrain heights to multiples of STEP, in physical units, for smaller"
              + " tiles. auto is about 1/32 of each level's texel, and at most 1 m.")
  public Precision precision = Precision.NONE;

  @Option(
      names = "--quality",
      paramLabel = "Q",
      description =
          "For jpeg and webp: from 1 to 100. Default: " + TileFormat.DEFAULT_QUALITY + ".")
  public @Nullable Integer quality;

  @Option(
      names = "--solid-angles",
      paramLabel = "texels|fit|tiles",
      description =
          "Record the solid angle of each texel, a small polynomial that gives it, or only that of"
              + " each tile. Default: texels.")
  public SolidAngleForm solidAngles = SolidAngleForm.TEXELS;

  @Option(
      names = "--layout",
      paramLabel = "files|packed",
      description = "A file for each tile, or a PMTiles archive for each block. Default: files.")
  public Layout layout = Layout.FILES;

  @Option(
      names = "--overviews",
      description =
          "With --max-level: read a GeoTIFF's smallest overview that is fine enough. Faster, but"
              + " only as good as the overview.")
  boolean overviews;

  @Option(
      names = "--overwrite",
      description =
          "Build although the folder holds another pyramid or other files. Only a pyramid's own"
              + " files are removed.")
  boolean overwrite;

  @Option(
      names = "--repair",
      description = "Verify the pyramid that is there, and rebuild what is wrong with it.")
  boolean repair;

  @Option(
      names = "--retention",
      paramLabel = "TIME",
      description =
          "How long to keep the files that an update of a packed pyramid replaces, as in 90m, 24h"
              + " or 7d. Default: 24h.")
  Duration retention = RerunPolicy.DEFAULT_RETENTION;

  /** The level that a source of so many pixels per 360° gets with the default settings. */
  public static int defaultLevel(double resolution) {
    return new BuildOptions().grid().levelFor(resolution);
  }

  public CubeGrid grid() {
    return new CubeGrid(method, tileSize);
  }

  public Depth depth() {
    return Objects.requireNonNullElse(
        depth, source.hasLayers() || source.closeGaps != null ? Depth.ADAPTIVE : Depth.UNIFORM);
  }

  public String outputLocation() {
    if (output == null || output.isBlank()) {
      throw new BadInputException("--output is missing: name the folder for the pyramid");
    }
    return Locations.ofOutput(output);
  }

  /** Returns the layers from the bottom up. Refuses options that no input could make right. */
  public List<LayerRequest> checkedLayers() {
    List<List<LayerRequest>> byVariable = checkedLayersByVariable();
    require(byVariable.size() == 1, FileOptions.ONE_VARIABLE);
    return byVariable.get(0);
  }

  /** The layers once for each time that --variable is given, and at least once. */
  public List<List<LayerRequest>> checkedLayersByVariable() {
    List<LayerOptions> all = source.checked();
    require(
        tileSize >= 16 && tileSize <= 4096 && tileSize % 2 == 0,
        "--tile-size must be an even number from 16 to 4096, not " + tileSize);
    requireLevel(maxLevel, "--max-level");
    require(
        border >= 0 && border <= tileSize,
        "--border must be from 0 to the tile size, " + tileSize + ", not " + border);
    int variables =
        all.stream()
            .mapToInt(layer -> layer.reading.over(source.reading.files).variables.size())
            .max()
            .orElse(0);
    return IntStream.range(0, Math.max(1, variables))
        .mapToObj(variable -> LayerOptions.toRequests(all, this, variable))
        .toList();
  }

  /**
   * Takes back the options by which a pyramid's form bears on what is read: overviews, and the
   * tiles' format.
   */
  public void readEveryPixelAsItIs() {
    format = null;
    overviews = false;
    source.layers.forEach(layer -> layer.overviews = false);
  }

  void requireLevel(@Nullable Integer level, String option) {
    int deepest = grid().deepestLevel();
    require(
        level == null || (level >= 0 && level <= deepest),
        option + " must be from 0 to " + deepest + " at this tile size, not " + level);
  }

  public RerunPolicy toPolicy() {
    return new RerunPolicy(overwrite, repair, retention);
  }
}

package org.cubetiler.tiling.plan;

import java.util.List;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.input.reader.ReadOptions;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.Precision;
import org.jspecify.annotations.Nullable;

/**
 * A build as the user asks for it. What is null is settled from the inputs.
 *
 * @param layers from the bottom up
 * @param layered false if the one layer is just the plain inputs
 * @param geoid its file; null for the built-in one
 */
public record BuildRequest(
    List<LayerRequest> layers,
    boolean layered,
    Depth depth,
    String output,
    CubeGrid grid,
    @Nullable Integer maxLevel,
    int border,
    Resampling resampling,
    @Nullable Double fill,
    @Nullable TileFormat format,
    @Nullable DataType dataType,
    Precision precision,
    @Nullable Integer quality,
    boolean texelSolidAngles,
    Layout layout,
    @Nullable Heights heights,
    @Nullable String geoid) {
  public static final String DEFAULT_METHOD = "algebraic";
  public static final int DEFAULT_TILE_SIZE = 512;

  public BuildRequest {
    require(!layers.isEmpty(), "no input: name a raster");
    int tileSize = grid.tileSize();
    require(
        tileSize >= 16 && tileSize <= 4096 && tileSize % 2 == 0,
        "--tile-size must be an even number from 16 to 4096, not " + tileSize);

    require(
        maxLevel == null || (maxLevel >= 0 && maxLevel <= grid.deepestLevel()),
        "--max-level must be from 0 to "
            + grid.deepestLevel()
            + " at this tile size, not "
            + maxLevel);
    List<String> names = LayerRequest.namesOf(layers);
    for (int i = 0; i < layers.size(); i++) {
      double blend = layers.get(i).blend();
      require(
          blend >= 0 && Double.isFinite(blend),
          "layer '"
              + names.get(i)
              + "': blend must be 0 or more metres, not "
              + Numbers.exact(blend));
      Integer own = layers.get(i).maxLevel();
      require(
          own == null || (own >= 0 && own <= grid.deepestLevel()),
          "layer '"
              + names.get(i)
              + "': max-level must be from 0 to "
              + grid.deepestLevel()
              + " at this tile size, not "
              + own);
    }
    require(
        border >= 0 && border <= tileSize,
        "--border must be from 0 to the tile size, " + tileSize + ", not " + border);
    require(fill == null || Double.isFinite(fill), "--fill must be a finite number, not " + fill);
  }

  /** One mosaic with the default settings, in tiles of a grid down to a level. */
  public static BuildRequest plain(
      String input,
      String output,
      CubeGrid grid,
      @Nullable Integer maxLevel,
      @Nullable Double fill) {
    return new BuildRequest(
        List.of(
            new LayerRequest(
                null, null, List.of(input), ReadOptions.NONE, null, Resampling.AUTO, 0)),
        false,
        Depth.UNIFORM,
        output,
        grid,
        maxLevel,
        0,
        Resampling.AUTO,
        fill,
        null,
        null,
        Precision.NONE,
        null,
        false,
        Layout.FILES,
        null,
        null);
  }

  public List<String> layerNames() {
    return LayerRequest.namesOf(layers);
  }

  /** The level that a source of so many pixels per 360° gets with the default settings. */
  public static int defaultLevel(double resolution) {
    return new CubeGrid(Method.parse(DEFAULT_METHOD), DEFAULT_TILE_SIZE).levelFor(resolution);
  }

  public static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new BadInputException(otherwise);
    }
  }
}

package org.cubetiler.tiling.texel;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.jspecify.annotations.Nullable;

/**
 * All that decides a texel's unrounded value, apart from the layers.
 *
 * @param fill the physical value that missing places get, if any
 * @param lowest per band, the stored value at which cubic undershoot stops
 * @param highest per band, the stored value at which cubic overshoot stops
 */
public record WarpSettings(
    CubeGrid grid,
    int border,
    Resampling resampling,
    Bands bands,
    @Nullable Double fill,
    List<Double> lowest,
    List<Double> highest)
    implements Serializable {
  /** The longest side of a patch, which keeps the source pixels under it in the CPU's cache. */
  public static final int PATCH_SIDE = 128;

  public WorkingSpace space() {
    return WorkingSpace.of(bands, resampling == Resampling.MODE);
  }

  public Texels newTexels(TexelBox box) {
    return new Texels(box, space().planes(), resampling == Resampling.MODE);
  }

  /** Per plane of the working space, the least that a tile can hold. */
  public double[] workingLowest() {
    return working(lowest, 0);
  }

  public double[] workingHighest() {
    return working(highest, 1);
  }

  private double[] working(List<Double> stored, double light) {
    return IntStream.range(0, stored.size())
        .mapToDouble(band -> bands.isSrgb() && band < 3 ? light : stored.get(band))
        .toArray();
  }

  /** The settings for one of several sheets, whose gaps stay open for the sheets below. */
  public WarpSettings forSheet(Resampling own) {
    return new WarpSettings(grid, border, own, bands, null, lowest, highest);
  }

  /** Per band, the stored value that missing places get: NaN, unless there is a fill. */
  public double[] background() {
    double[] stored = new double[bands.count()];
    Arrays.setAll(
        stored,
        band ->
            fill == null
                ? Double.NaN
                : band == bands.colours() ? bands.opaque() : bands.stored(band, fill));
    return stored;
  }

  /** Per plane of the working space, the value that missing places get. */
  public double[] workingBackground() {
    double[][] pixel =
        Arrays.stream(background())
            .mapToObj(value -> new double[] {value})
            .toArray(double[][]::new);
    space().enter(pixel, 1);
    return Arrays.stream(pixel).limit(space().planes()).mapToDouble(plane -> plane[0]).toArray();
  }

  /**
   * How many texels of a level beyond a block's edge can bear on its bits: its borders, the rest of
   * the patches that those lie in, and a kernel.
   */
  public long texelsAround(TileAddress root, int level) {
    return ((long) border << (level - root.level()))
        + Math.min(PATCH_SIDE, grid.tileSize() / 2)
        + 4;
  }
}

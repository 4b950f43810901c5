package org.cubetiler.pyramid.store;

import java.io.Serializable;
import org.cubetiler.base.codec.tile.TileCodec;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.layer.Figure;
import org.jspecify.annotations.Nullable;

/**
 * What a pyramid is, apart from its data. Two builds with equal settings make the same kind of
 * tiles.
 *
 * @param quality that of a lossy format, from 1 to 100
 */
public record PyramidSettings(
    CubeGrid grid,
    int border,
    Levels levels,
    Resampling resampling,
    @Nullable Double fill,
    TileEncoding encoding,
    Precision precision,
    int quality,
    Figure figure,
    SolidAngleForm solidAngles,
    Layout layout)
    implements Serializable {

  /**
   * How deep a pyramid goes.
   *
   * @param deepest in an adaptive pyramid this follows the files, and is no setting
   * @param limit the level that an adaptive pyramid may not pass, if one was given
   */
  public record Levels(Depth depth, int deepest, @Nullable Integer limit) implements Serializable {}

  public Depth depth() {
    return levels.depth;
  }

  public int maxLevel() {
    return levels.deepest;
  }

  public Body body() {
    return figure.body();
  }

  public TileCodec codec() {
    return new TileCodec(encoding, quality, grid, border, body());
  }

  /** The earliest version whose readers do not misread the pyramid. */
  public int formatVersion() {
    if (solidAngles == SolidAngleForm.FIT) {
      return 3;
    }
    return depth() == Depth.ADAPTIVE || precision.rounds() || encoding.format().isWebp() ? 2 : 1;
  }

  /** The physical step to whose multiples a level's values are rounded; 0 for none. */
  public double step(int level) {
    return precision.stepFor(groundResolution(level));
  }

  /** The side in metres of a texel of mean area; in radians if the body is unknown. */
  public double groundResolution(int level) {
    return body().equatorialRadius() * Math.sqrt(4 * Math.PI / 6) / grid.texelsPerSide(level);
  }

  /** The texels in a tile's file: its own, and its border. */
  public TexelBox frame(TileAddress tile) {
    int side = grid.tileSize() + 2 * border;
    return grid.box(tile).part(-border, -border, side, side);
  }

  /** The settings as the manifest has them, which is the same in every JVM. */
  public String identity() {
    return ManifestWriter.settings(this).toString();
  }

  public boolean isAlike(PyramidSettings other) {
    return ManifestWriter.difference(this, other).isEmpty();
  }

  public PyramidSettings with(TileEncoding other) {
    return with(levels, other, solidAngles);
  }

  public PyramidSettings with(SolidAngleForm other) {
    return with(levels, encoding, other);
  }

  private PyramidSettings with(Levels newLevels, TileEncoding newEncoding, SolidAngleForm newForm) {
    return new PyramidSettings(
        grid,
        border,
        newLevels,
        resampling,
        fill,
        newEncoding,
        precision,
        quality,
        figure,
        newForm,
        layout);
  }

  public PyramidSettings withMaxLevel(int level) {
    return with(new Levels(depth(), level, levels.limit), encoding, solidAngles);
  }

  public void requireLevel(int level) {
    if (level < 0 || level > maxLevel()) {
      throw new BadInputException(
          "--level must be from 0 to " + maxLevel() + " for this pyramid, not " + level);
    }
  }

  /** Texels along a face's side at the finest level. */
  public long finestSide() {
    return grid.texelsPerSide(maxLevel());
  }
}

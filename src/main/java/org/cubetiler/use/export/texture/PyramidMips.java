package org.cubetiler.use.export.texture;

import java.io.IOException;
import java.io.Reader;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.texel.Texels;

/**
 * A pyramid's own values. Its levels are the first mips, and {@link SmallMips} makes the others.
 */
record PyramidMips(Pyramid pyramid, int finestLevel) implements CubeMips {
  private CubeGrid grid() {
    return pyramid.settings().grid();
  }

  @Override
  public int side() {
    return Math.toIntExact(grid().texelsPerSide(finestLevel));
  }

  @Override
  public int squareSide() {
    return (grid().tileSize() + 3) / 4 * 4;
  }

  @Override
  public double cost() {
    return 1;
  }

  @Override
  public Reader open() {
    TileReader tiles = TileReader.reusing(pyramid);
    // Normals read each small face for its four neighbours too.
    RecentlyUsed<TexelBox, double[][]> smallFaces = RecentlyUsed.holding(Face.values().length);
    return box -> {
      if (box.level() <= finestLevel) {
        return tiles.read(
            new TexelBox(
                box.face(),
                finestLevel - box.level(),
                box.column(),
                box.row(),
                box.width(),
                box.height()));
      }
      int side = sideOf(box.level());
      TexelBox face = new TexelBox(box.face(), box.level(), 0, 0, side, side);
      return new Texels(face, smallFaces.get(face, () -> shrink(tiles, box.face(), side)), false)
          .crop(box)
          .values;
    };
  }

  private double[][] shrink(TileReader tiles, Face face, int side) throws IOException {
    TexelBox whole = grid().box(new TileAddress(face, 0, 0, 0));
    return new SmallMips(pyramid.settings(), tiles.read(whole), new SolidAngles(grid()).of(whole))
        .ofSide(side);
  }
}

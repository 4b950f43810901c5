package org.cubetiler.tiling.reduce;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.tiling.texel.Leaves;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * Computes any box of a tile afresh, for the borders of its neighbours: from the layers if the tile
 * is a leaf, and otherwise from its children, or from the quarters that their blocks sent.
 */
final class Regions {
  private static final int MAX_TEXELS_AT_ONCE = 1 << 16;
  private static final long MAX_KEPT_SAMPLES = 1 << 22;

  private final WarpSettings settings;
  private final SolidAngles solidAngles;
  private final TreeShape shape;
  private final Leaves leaves;
  private final Map<TileAddress, List<QuarterPart>> quarterParts;
  private final Reducer reducer = new Reducer();

  /** The border of each level of a deep, narrow tree holds the same small subtrees. */
  private final RecentlyUsed<TileAddress, Texels> quarters =
      new RecentlyUsed<>(
          quarter -> quarter.box.area() * (double) quarter.values.length / MAX_KEPT_SAMPLES,
          quarter -> {});

  Regions(
      WarpSettings settings,
      SolidAngles solidAngles,
      TreeShape shape,
      Leaves leaves,
      Map<TileAddress, List<QuarterPart>> quarterParts) {
    this.settings = settings;
    this.solidAngles = solidAngles;
    this.shape = shape;
    this.leaves = leaves;
    this.quarterParts = quarterParts;
  }

  Texels compute(TexelBox box) {
    Texels texels = settings.newTexels(box);
    TileAddress tile =
        settings.grid().tileOf(box.level(), new Cell(box.face(), box.column(), box.row()));
    if (!shape.isSplit(tile)) {
      leaves.fill(texels);
      return texels;
    }
    texels.markMissing(box);
    for (TileAddress child : tile.children()) {
      TexelBox quarter = settings.grid().quarter(child);
      TexelBox part = quarter.intersection(box);
      if (part == null || copySent(child, texels) || !shape.mayHaveData(child)) {
        continue;
      }
      if (part.equals(quarter)) {
        texels.copy(quarterOf(child, quarter));
      } else {
        reduceInto(part, texels);
      }
    }
    return texels;
  }

  /** Returns false if the tile is no root of a block that sent anything. */
  boolean copySent(TileAddress root, Texels parent) {
    List<QuarterPart> sent = quarterParts.get(root);
    if (sent != null) {
      sent.stream()
          .flatMap(quarterPart -> Stream.ofNullable(quarterPart.texels()))
          .forEach(parent::copy);
    }
    return sent != null;
  }

  private Texels quarterOf(TileAddress tile, TexelBox box) {
    return quarters.get(
        tile,
        () -> {
          Texels quarter = settings.newTexels(box);
          reduceInto(box, quarter);
          return quarter;
        });
  }

  private void reduceInto(TexelBox box, Texels texels) {
    for (TexelBox part : box.area() > MAX_TEXELS_AT_ONCE ? box.quarters() : List.of(box)) {
      reducer.reduce(
          compute(part.finer()),
          new TexelWeights(solidAngles.of(part.finer()), 2 * part.width()),
          texels);
    }
  }
}

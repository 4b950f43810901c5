package org.cubetiler.tiling.reduce;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.ClassTally;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;
import org.jspecify.annotations.Nullable;

/** Surrounds a tile with copies of its neighbours' texels. */
public final class Borders {
  private final WarpSettings settings;
  private final Function<TexelBox, Texels> region;
  private final ClassTally tally = new ClassTally();
  private double[][] planes = {};

  Borders(WarpSettings settings, Function<TexelBox, Texels> region) {
    this.settings = settings;
    this.region = region;
  }

  /** The tile's planes with the border around them, valid until the next call. */
  double[][] surround(Texels tile) {
    int border = settings.border();
    if (border == 0) {
      return tile.values;
    }
    int side = tile.box.width() + 2 * border;
    TexelBox frame = tile.box.part(-border, -border, side, side);
    if (planes.length == 0) {
      planes = new double[tile.values.length][frame.area()];
    }
    copy(tile.box, frame, box -> tile);
    for (int dy = -1; dy <= 1; dy++) {
      for (int dx = -1; dx <= 1; dx++) {
        if (dx != 0 || dy != 0) {
          TexelBox edge = tile.box.strip(dx, dy, border);
          TexelBox outside = edge.part(dx * border, dy * border, edge.width(), edge.height());
          if (!copy(outside, frame, region)) {
            fillCorner(tile.box.strip(dx, dy, 1), dx, dy, outside, frame);
          }
        }
      }
    }
    return planes;
  }

  /** Fills a part of the frame from the face that it folds onto; false beyond a cube corner. */
  private boolean copy(TexelBox part, TexelBox frame, Function<TexelBox, Texels> provider) {
    Cell first = fold(part, 0, 0);
    Cell endOfRow = fold(part, part.width() - 1, 0);
    Cell last = fold(part, part.width() - 1, part.height() - 1);
    if (first == null || endOfRow == null || last == null) {
      return false;
    }
    Texels from = provider.apply(TexelBox.spanning(part.level(), first, last));
    int start = from.box.indexOf(first.column(), first.row());
    int turn = from.box.indexOf(endOfRow.column(), endOfRow.row());
    int columnStep = (turn - start) / Math.max(1, part.width() - 1);
    int rowStep =
        (from.box.indexOf(last.column(), last.row()) - turn) / Math.max(1, part.height() - 1);
    for (int plane = 0; plane < planes.length; plane++) {
      for (int j = 0; j < part.height(); j++) {
        int to = frame.indexOf(part.column(), part.row() + j);
        for (int i = 0; i < part.width(); i++) {
          planes[plane][to + i] = from.values[plane][start + j * rowStep + i * columnStep];
        }
      }
    }
    return true;
  }

  private void fillCorner(TexelBox corner, int dx, int dy, TexelBox part, TexelBox frame) {
    // In face order, so that the three faces get the same bits.
    List<Texels> three =
        Stream.of(fold(corner, 0, 0), fold(corner, dx, 0), fold(corner, 0, dy))
            .map(Objects::requireNonNull)
            .sorted(Comparator.comparing(Cell::face))
            .map(cell -> region.apply(TexelBox.spanning(corner.level(), cell, cell)))
            .toList();
    for (int plane = 0; plane < planes.length; plane++) {
      double value = combine(three, plane);
      for (long row = part.row(); row < part.endRow(); row++) {
        int start = frame.indexOf(part.column(), row);
        Arrays.fill(planes[plane], start, start + part.width(), value);
      }
    }
  }

  /** The mean of the valid texels; for classes, which have no mean, the most frequent. */
  private double combine(List<Texels> texels, int plane) {
    double sum = 0;
    int valid = 0;
    tally.clear();
    for (Texels texel : texels) {
      double value = texel.values[plane][0];
      if (!Double.isNaN(value)) {
        sum += value;
        valid++;
        tally.add(value, 1);
      }
    }
    return settings.resampling() == Resampling.MODE ? tally.largest() : sum / valid;
  }

  private @Nullable Cell fold(TexelBox box, int dx, int dy) {
    return new Cell(box.face(), box.column() + dx, box.row() + dy)
        .folded(settings.grid().texelsPerSide(box.level()));
  }
}

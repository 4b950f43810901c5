package org.cubetiler.tiling.composite;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * The valid texels of a layer that lie next to a missing one, on one level. They are found a cell
 * at a time, and the last cells are kept.
 */
final class Rim {
  /** The largest group is a whole cell. */
  static final int MAX_SIZE = 7;

  static final int CELL_SIDE = 1 << MAX_SIZE;

  /** The cache of cells holds so many groups, which take about 20 MB. */
  private static final int MAX_KEPT_GROUPS = 200_000;

  /** The layer, and what lies under it. */
  interface Surfaces {
    /** False only if the layer has no valid texel in a box. */
    boolean mayHaveData(TexelBox box);

    Texels own(TexelBox box);

    Texels below(TexelBox box);
  }

  private final WarpSettings settings;
  private final CubeGrid grid;
  private final Surfaces surfaces;
  private final int level;
  private final int side;
  private final int largest;
  private final RecentlyUsed<TexelBox, List<RimGroup>> kept =
      new RecentlyUsed<>(groups -> (1.0 + groups.size()) / MAX_KEPT_GROUPS, groups -> {});

  /** {@code largest} is the size of the largest groups that are wanted. */
  Rim(WarpSettings settings, Surfaces surfaces, int level, int largest) {
    this.settings = settings;
    this.grid = settings.grid();
    this.surfaces = surfaces;
    this.level = level;
    this.side = (int) grid.texelsPerSide(level);
    this.largest = largest;
  }

  /** The groups of all cells that reach into a cap, on any face, always in the same order. */
  List<RimGroup> near(Cap cap) {
    List<RimGroup> groups = new ArrayList<>();
    for (Face face : Face.values()) {
      collect(face, 0, 0, Math.max(CELL_SIDE, Long.highestOneBit(2L * side - 1)), cap, groups);
    }
    return groups;
  }

  private void collect(
      Face face, long column, long row, long square, Cap cap, List<RimGroup> groups) {
    if (column >= side || row >= side) {
      return;
    }
    TexelBox box =
        new TexelBox(
            face,
            level,
            column,
            row,
            (int) Math.min(square, side - column),
            (int) Math.min(square, side - row));
    if (Cap.around(grid, box).gapTo(cap) > 0) {
      return;
    }
    if (square == CELL_SIDE) {
      groups.addAll(kept.get(box, () -> surfaces.mayHaveData(box) ? find(box) : List.of()));
      return;
    }
    long half = square / 2;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      collect(face, column + quadrant % 2 * half, row + quadrant / 2 * half, half, cap, groups);
    }
  }

  private List<RimGroup> find(TexelBox cell) {
    TexelBox ringed = cell.part(-1, -1, cell.width() + 2, cell.height() + 2);
    Texels own =
        surfaces.own(
            Objects.requireNonNull(
                ringed.intersection(new TexelBox(cell.face(), level, 0, 0, side, side))));
    if (!own.hasData()) {
      return List.of();
    }
    boolean[] valid = validity(cell, ringed, own);
    Texels below = null;
    SortedMap<Integer, RimGroup> single = new TreeMap<>();
    for (int y = 0; y < cell.height(); y++) {
      for (int x = 0; x < cell.width(); x++) {
        int at = (y + 1) * ringed.width() + x + 1;
        int index = own.box.indexOf(cell.column() + x, cell.row() + y);
        boolean enclosed =
            valid[at - 1]
                && valid[at + 1]
                && valid[at - ringed.width()]
                && valid[at + ringed.width()]
                && (own.shares == null || own.shares.get(0, index) >= Texels.NEARLY_WHOLE);
        if (valid[at] && !enclosed) {
          below = below == null ? surfaces.below(cell) : below;
          int under = y * cell.width() + x;
          if (isValid(below, under)) {
            double[] difference = new double[settings.bands().colours()];
            for (int plane = 0; plane < difference.length; plane++) {
              difference[plane] = own.values[plane][index] - below.values[plane][under];
            }
            double[] xyz = Cap.direction(grid, cell, x + 0.5, y + 0.5);
            single.put(
                y * CELL_SIDE + x,
                new RimGroup(0, new Cap(xyz[0], xyz[1], xyz[2], 0), 1, difference));
          }
        }
      }
    }
    return grouped(single);
  }

  /** The single texels, keyed by their place in the cell, and their groups of every size. */
  private List<RimGroup> grouped(SortedMap<Integer, RimGroup> single) {
    List<RimGroup> groups = new ArrayList<>(single.values());
    for (int size = 1; size <= largest; size++) {
      int within = ((1 << size) - 1) * (CELL_SIDE + 1);
      SortedMap<Integer, List<RimGroup>> squares = new TreeMap<>();
      single.forEach(
          (place, texel) ->
              squares.computeIfAbsent(place & ~within, absent -> new ArrayList<>()).add(texel));
      for (List<RimGroup> members : squares.values()) {
        groups.add(RimGroup.of(size, members));
      }
    }
    return groups;
  }

  /** Whether each texel of a cell and of the ring around it is valid, on the next faces too. */
  private boolean[] validity(TexelBox cell, TexelBox ringed, Texels own) {
    boolean[] valid = new boolean[ringed.area()];
    for (long row = own.box.row(); row < own.box.endRow(); row++) {
      for (long column = own.box.column(); column < own.box.endColumn(); column++) {
        valid[ringed.indexOf(column, row)] = isValid(own, own.box.indexOf(column, row));
      }
    }
    for (TexelBox strip :
        List.of(
            cell.part(-1, 0, 1, cell.height()),
            cell.part(cell.width(), 0, 1, cell.height()),
            cell.part(0, -1, cell.width(), 1),
            cell.part(0, cell.height(), cell.width(), 1))) {
      if (!own.box.contains(strip)) {
        Texels next =
            surfaces.own(
                TexelBox.spanning(level, folded(strip, 0), folded(strip, strip.area() - 1)));
        for (int i = 0; i < strip.area(); i++) {
          Cell texel = folded(strip, i);
          valid[
                  ringed.indexOf(
                      strip.column() + i % strip.width(), strip.row() + i / strip.width())] =
              isValid(next, next.box.indexOf(texel.column(), texel.row()));
        }
      }
    }
    return valid;
  }

  private Cell folded(TexelBox strip, int index) {
    return Objects.requireNonNull(
        new Cell(
                strip.face(),
                strip.column() + index % strip.width(),
                strip.row() + index / strip.width())
            .folded(side));
  }

  /** A texel that is at all transparent is not valid, as its colour is not its own. */
  private boolean isValid(Texels texels, int index) {
    Bands bands = settings.bands();
    return texels.isWhole(index)
        && (!bands.alpha()
            || texels.values[bands.count() - 1][index] >= Texels.NEARLY_WHOLE * bands.opaque());
  }
}

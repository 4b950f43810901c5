package org.cubetiler.regrid;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Some whole rows of a model's face: the work of one task, and one run of bytes in each variable.
 */
record Strip(int face, int firstRow, int rows) implements Serializable {
  int endRow() {
    return firstRow + rows;
  }

  /** All strips of a grid, in the order of its cells. */
  static List<Strip> cut(ModelGrid grid, int rows) {
    List<Strip> strips = new ArrayList<>();
    for (int face = 0; face < ModelGrid.FACES; face++) {
      for (int row = 0; row < grid.side(); row += rows) {
        strips.add(new Strip(face, row, Math.min(rows, grid.side() - row)));
      }
    }
    return strips;
  }
}

package org.cubetiler.input.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.BoxIndex;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.file.SourceFile;

/**
 * A {@link Sheet} in the making: the first file's pixel edges, continued, and the files on them.
 */
abstract class Lattice {
  /** Pixels by which a file's edge may miss a grid line and still count as on it. */
  static final double ALIGNED = 0.005;

  /** A file tries only so many sheets, so that files that never line up take no quadratic time. */
  private static final int MAX_TRIED = 256;

  final List<SourceFile> files = new ArrayList<>();

  /** Takes a grid into its span, if that lines up and fits. */
  abstract boolean tryAdding(PixelGrid grid);

  /** The sheet of two files or more. */
  abstract Sheet joined();

  private Sheet toSheet() {
    return files.size() == 1 ? new Sheet(files.get(0)) : joined();
  }

  static boolean isAt(double position, long line) {
    return Math.abs(position - line) <= ALIGNED;
  }

  /** The fraction of a position, to so many bits, so that rounding does not show in it. */
  static double phase(double pixels, int bits) {
    double rounded = Math.scalb(Math.rint(Math.scalb(pixels, bits)), -bits);
    return rounded - Math.floor(rounded);
  }

  /**
   * Sorts files into sheets, from the bottom up. A file never goes under an earlier one that it
   * overlaps. Returns the position of each file's sheet.
   */
  static int[] sort(List<SourceFile> files, List<Sheet> sheets) {
    BoxIndex index = new BoxIndex(files.size(), file -> files.get(file).extent());
    List<Lattice> lattices = new ArrayList<>();
    int[] sheetOf = new int[files.size()];
    for (int i = 0; i < files.size(); i++) {
      SourceFile file = files.get(i);
      int position = i;
      int lowest =
          index
              .under(inner(file.grid()))
              .filter(other -> other < position)
              .map(other -> sheetOf[other])
              .max()
              .orElse(0);
      int sheet = Math.max(lowest, lattices.size() - MAX_TRIED);
      while (sheet < lattices.size() && !lattices.get(sheet).takes(file)) {
        sheet++;
      }
      if (sheet == lattices.size()) {
        lattices.add(
            file.grid() instanceof Grid degrees
                ? new DegreeLattice(degrees)
                : new PlaneLattice((ProjectedGrid) file.grid()));
      }
      lattices.get(sheet).files.add(file);
      sheetOf[i] = sheet;
    }
    lattices.forEach(lattice -> sheets.add(lattice.toSheet()));
    return sheetOf;
  }

  /** A grid's extent without its very edge, as files that only abut do not lie over each other. */
  private static LonLatBox inner(PixelGrid grid) {
    LonLatBox extent = grid.extent(grid.box());
    return grid instanceof Grid degrees
        ? extent.padded(-ALIGNED * degrees.lonStep(), -ALIGNED * degrees.latStep())
        : extent;
  }

  /** A sheet's heights are converted as one, and uneven rows line up with nothing. */
  private boolean takes(SourceFile file) {
    return Stream.of(files.get(0), file).allMatch(each -> each.georeference().rows().isEmpty())
        && files.get(0).isEllipsoidal() == file.isEllipsoidal()
        && tryAdding(file.grid());
  }
}

package org.cubetiler.input.layer;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.BoxIndex;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.file.SourceFile;
import org.jspecify.annotations.Nullable;

/** Files whose pixels line up, so that they are resampled as one raster. */
public final class Sheet implements Serializable {
  private static final long serialVersionUID = 1;

  private final ArrayList<SourceFile> files;
  private final PixelGrid span;
  private final PixelGrid grid;
  private final SourceFile first;
  private final boolean single;
  private transient volatile @Nullable BoxIndex index;
  private transient volatile @Nullable PlaneParts planeParts;

  /** A sheet of one file, on that file's own grid. */
  Sheet(SourceFile file) {
    this(List.of(file), file.grid(), file.grid(), file, true);
  }

  Sheet(List<SourceFile> files, PixelGrid span, PixelGrid grid) {
    this(files, span, grid, files.get(0), false);
  }

  private Sheet(
      List<SourceFile> files, PixelGrid span, PixelGrid grid, SourceFile first, boolean single) {
    this.files = new ArrayList<>(files);
    this.span = span;
    this.grid = grid;
    this.first = first;
    this.single = single;
  }

  /** The same sheet for a task that needs only some of its files. */
  Sheet keeping(List<SourceFile> some) {
    return new Sheet(some, span, grid, first, single);
  }

  /** The file that stands for all, in what they have in common. */
  public SourceFile first() {
    return first;
  }

  /** The smallest grid that holds all of its files. */
  public PixelGrid span() {
    return span;
  }

  /** The grid on which a file that appears or vanishes changes no texel far from it. */
  public PixelGrid grid() {
    return grid;
  }

  /** Opens the pixels of {@link #grid} or of {@link #span}, for one thread. */
  public OpenSource open(Storage storage, PixelGrid grid, Bands bands) {
    return single && first.bands().withNodata(null).equals(bands.withNodata(null))
        ? first.open(storage)
        : new SheetPixels(storage, this, grid, bands);
  }

  /** Whether any of its files may have data in an area. */
  public boolean touches(LonLatBox area) {
    return index().anyUnder(area, file -> files.get(file).mayReach(area));
  }

  /** A file's pixels, and where they go on the sheet's grid. */
  record Part(SourceFile file, PixelBox own, PixelBox target) {}

  /** Whether any of its files may have data in a box of one of its grids. */
  boolean touches(PixelGrid grid, PixelBox box) {
    return grid instanceof Grid ? touches(grid.extent(box)) : !partsOf(grid, box).isEmpty();
  }

  /** The parts of a box of one of its grids, from the bottom up. */
  List<Part> partsOf(PixelGrid grid, PixelBox box) {
    if (grid instanceof Grid degrees) {
      return partsOfTurns(degrees, box);
    }
    PlaneParts known =
        Objects.requireNonNullElseGet(
            planeParts, () -> new PlaneParts(files, (ProjectedGrid) this.grid));
    planeParts = known;
    return known.under((ProjectedGrid) grid, box);
  }

  /** A file has a part for each turn of longitude in which it meets the box. */
  private List<Part> partsOfTurns(Grid grid, PixelBox box) {
    LonLatBox area = grid.extent(box);
    List<Part> parts = new ArrayList<>();
    for (SourceFile file : index().under(area).mapToObj(files::get).toList()) {
      Grid own = (Grid) file.grid();
      long dy = Math.round(grid.y(own.north()));
      long lastTurn = (long) Math.floor((area.east() - own.west()) / 360);
      if (single) {
        return List.of(new Part(file, box, box));
      }
      for (long turn = (long) Math.ceil((area.west() - own.lon(own.width())) / 360);
          turn <= lastTurn;
          turn++) {
        long dx = Math.round(grid.x(own.west() + 360.0 * turn));
        PixelBox target = own.box().moved(dx, dy).intersection(box);
        if (target != null) {
          parts.add(new Part(file, target.moved(-dx, -dy), target));
        }
      }
    }
    return parts;
  }

  private BoxIndex index() {
    BoxIndex known =
        Objects.requireNonNullElseGet(
            index, () -> new BoxIndex(files.size(), file -> files.get(file).extent()));
    index = known;
    return known;
  }
}

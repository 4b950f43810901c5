package org.cubetiler.tiling.resample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelSource;
import org.cubetiler.tiling.texel.WarpSettings;
import org.cubetiler.tiling.texel.WorkingSpace;
import org.jspecify.annotations.Nullable;

/**
 * Reads windows from a source. An equirectangular one goes on: round in longitude, and over the
 * poles.
 */
final class WindowReader {
  private final PixelSource source;

  /** Null if the source is projected. */
  private final @Nullable Grid grid;

  private final PixelBox raster;
  private final WorkingSpace space;

  /** Per band, the stored value that missing places get: NaN, unless there is a fill. */
  private final double[] background;

  private double[][] planes = {{}};

  /** Pixels of the source that go to the window's box {@code target}. */
  private record Copy(PixelBox from, PixelBox target) {}

  WindowReader(PixelSource source, WarpSettings settings) {
    this.source = source;
    this.grid = source.grid() instanceof Grid degrees ? degrees : null;
    this.raster = source.grid().box();
    this.space = settings.space();
    this.background = settings.background();
  }

  boolean hasFill() {
    return !Double.isNaN(background[0]);
  }

  void prefetch(PixelBox box) {
    copies(box).forEach(copy -> source.prefetch(copy.from));
  }

  boolean mayHaveData(PixelBox box) {
    for (Copy copy : copies(box)) {
      if (source.mayHaveData(copy.from)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a turn is a whole number of pixels, so that those a turn away line up with a box's. */
  boolean turnsAreAligned() {
    return grid == null
        || Math.abs(grid.pixelsPerTurn() - Math.rint(grid.pixelsPerTurn())) <= Grid.SAME_POSITION;
  }

  boolean reachesAnotherTurn(PixelBox box) {
    return grid != null
        && (box.endX() > grid.pixelsPerTurn() || box.x() < grid.width() - grid.pixelsPerTurn());
  }

  /** The window is valid until the next call. */
  Window read(PixelBox box) {
    int count = Math.toIntExact(box.width() * box.height());
    if (planes[0].length < count) {
      planes = new double[background.length][count + count / 2];
    }
    List<Copy> copies = copies(box);
    boolean whole = copies.size() == 1 && copies.get(0).target.equals(box);
    Window window = new Window(box, planes);
    if (whole
        && space instanceof WorkingSpace.Light
        && !hasFill()
        && source.readLight(copies.get(0).from, planes, window.stride)) {
      return window;
    }
    if (!whole) {
      for (double[] plane : planes) {
        Arrays.fill(plane, 0, count, Double.NaN);
      }
    }
    for (Copy copy : copies) {
      int offset = window.indexOf((double) copy.target.x(), (double) copy.target.y());
      source.read(copy.from, planes, offset, window.stride);
    }
    for (int band = 0; hasFill() && band < background.length; band++) {
      double[] plane = planes[band];
      for (int i = 0; i < count; i++) {
        plane[i] = Double.isNaN(plane[i]) ? background[band] : plane[i];
      }
    }
    space.enter(planes, count);
    return window;
  }

  private List<Copy> copies(PixelBox box) {
    if (grid == null) {
      PixelBox inside = box.intersection(raster);
      return inside == null ? List.of() : List.of(new Copy(inside, inside));
    }
    List<Copy> copies = new ArrayList<>(2);
    addTurns(grid, box, 0, 0, copies);
    for (long y = box.y(); grid.reachesNorthPole() && y < Math.min(0, box.endY()); y++) {
      addRowOverPole(grid, box, y, grid.y(90), copies);
    }
    long firstBelow = Math.max(grid.height(), box.y());
    for (long y = firstBelow; grid.reachesSouthPole() && y < box.endY(); y++) {
      addRowOverPole(grid, box, y, grid.y(-90), copies);
    }
    return copies;
  }

  /** Past a pole lies the mirrored row, half a turn away. */
  private void addRowOverPole(Grid grid, PixelBox box, long y, double poleY, List<Copy> copies) {
    long mirrored = (long) Math.floor(2 * poleY - (y + 0.5));
    addTurns(grid, new PixelBox(box.x(), y, box.width(), 1), 0.5, mirrored - y, copies);
  }

  private void addTurns(Grid grid, PixelBox box, double extraTurns, long dy, List<Copy> copies) {
    double turn = grid.wraps() ? grid.width() : grid.pixelsPerTurn();
    long last = (long) Math.floor(box.endX() / turn - extraTurns) + 1;
    for (long n = (long) Math.floor(box.x() / turn - extraTurns) - 1; n <= last; n++) {
      long dx = -Math.round((n + extraTurns) * turn);
      PixelBox from = box.moved(dx, dy).intersection(raster);
      if (from != null) {
        // Where a globe overlaps itself, the pixels that are not moved come last and win.
        copies.add(
            dx == 0 || grid.width() <= turn ? copies.size() : 0,
            new Copy(from, from.moved(-dx, -dy)));
      }
    }
  }
}

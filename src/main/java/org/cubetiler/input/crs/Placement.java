package org.cubetiler.input.crs;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.jspecify.annotations.Nullable;

/**
 * A file's georeference made regular. An equirectangular grid is north up, east right, a rounded
 * global extent made exact, and columns that repeat the first ones left out.
 *
 * @param window the pixels of the file that the georeference is of
 */
public record Placement(PixelGrid grid, PixelBox window, boolean flipColumns, boolean flipRows)
    implements Serializable {
  /** Pixels by which a header's rounding may move a position that is meant to be exact. */
  private static final double ROUNDING = 0.02;

  private static final int MAX_PADDING = 16;

  /** One axis, made to rise: the outer edge of its first pixel, its step and its pixel count. */
  private record Axis(double start, double step, int count) {
    static Axis rising(double corner, double step, int count) {
      return step > 0
          ? new Axis(corner, step, count)
          : new Axis(corner + step * count, -step, count);
    }

    /** Whether a whole number of these pixels is a turn. */
    boolean closes() {
      return Math.abs(360 / step - Math.rint(360 / step)) <= ROUNDING;
    }

    /** A globe may overlap itself by a few pixels, of which the nearer to its middle are read. */
    boolean isTooWide() {
      return count * step > 360 + Math.max(ROUNDING * step, Math.min(10, MAX_PADDING * step));
    }

    boolean near(double a, double b) {
      return Math.abs(a - b) <= ROUNDING * step;
    }

    /**
     * This axis with a step such as 0.0833 or 0.0041666 made the whole number of arc-seconds that
     * it is short for, if whole degrees are then spanned. Otherwise a mosaic's files would not
     * meet.
     */
    Axis withWholeSeconds(Consumer<String> notes) {
      double seconds = Math.rint(step * 3600);
      double exact = seconds / 3600;
      double lastDigit = BigDecimal.valueOf(step).ulp().doubleValue();
      boolean rounded =
          Math.abs(exact - step) < Math.min(lastDigit, step / Math.max(1000, count))
              && 360 * 3600 % seconds == 0
              && (count * seconds % 3600 == 0 || (count - 1) * seconds % 3600 == 0);
      if (rounded && !near(count * exact, count * step)) {
        notes.accept(
            "its pixel size of "
                + Numbers.exact(step)
                + "° is taken as "
                + Numbers.exact(seconds)
                + " arc-seconds");
      }
      return rounded ? new Axis(start, exact, count) : this;
    }

    /** Whether these pixels miss or pass a span by under a pixel, and by under 1% of it. */
    boolean nearlySpans(int pixels, double span) {
      return Math.abs(pixels * step - span) < Math.min((1 - ROUNDING) * step, span / 100);
    }
  }

  public static Placement of(Georeference where, PixelBox window, Consumer<String> notes) {
    Projection projection = where.projection();
    Affine transform = where.transform();
    if (!where.rows().isEmpty()) {
      return ofRows(where, window, notes);
    }
    if (projection != null && projection.isGeographic() && !transform.isRotated()) {
      Placement plain = ofDegrees(transform, window, note -> {});
      LonLatBox extent = plain.grid.extent(plain.grid.box());
      // A globe would lose its seamless edges, for a shift that was never meant to hold all over
      // it.
      if (extent.east() - extent.west() >= 180 || Math.max(extent.north(), -extent.south()) >= 89) {
        notes.accept(
            "its datum's shift to WGS 84 is not applied, as it spans half the globe or reaches a"
                + " pole");
        return ofDegrees(transform, window, notes);
      }
    }
    return projection == null
        ? ofDegrees(transform, window, notes)
        : ofPlane(projection, transform, window);
  }

  /** Columns that repeat the first are still left out. */
  private static Placement ofRows(Georeference where, PixelBox window, Consumer<String> notes) {
    Affine transform = where.transform();
    List<Double> centres = new ArrayList<>(where.rows());
    if (where.isSouthUp()) {
      Collections.reverse(centres);
    }
    boolean falling =
        IntStream.range(1, centres.size()).allMatch(row -> centres.get(row) < centres.get(row - 1));
    Axis lon = Axis.rising(transform.x(), transform.xPerColumn(), (int) window.width());
    if (centres.size() != window.height()
        || centres.size() < 2
        || !falling
        || centres.get(0) > 90
        || centres.get(centres.size() - 1) < -90
        || !(lon.step > 1e-10 && Math.abs(lon.start) < 2000)) {
      throw new BadInputException("has latitudes that do not rise or fall steadily within ±90°");
    }
    if (lon.closes()) {
      lon = regularLongitude(lon, notes);
    }
    if (lon.isTooWide()) {
      throw impossible(transform, (int) window.width(), (int) window.height());
    }
    return new Placement(
        new Grid(lon.count, centres.size(), lon.start, 0, lon.step, 0).withRowsAt(centres),
        window,
        transform.xPerColumn() < 0,
        where.isSouthUp());
  }

  /**
   * Without the pixels all round a globe that ISIS pads it with, whose first row lies beyond the
   * pole.
   */
  private static Placement ofDegrees(Affine where, PixelBox window, Consumer<String> notes) {
    double rows = Math.rint(180 / Math.abs(where.yPerRow()));
    double pad = (window.height() - rows) / 2;
    boolean padded =
        pad >= 1
            && pad == Math.rint(pad)
            && pad <= MAX_PADDING
            && Math.abs(Math.abs(where.yAt(0, pad)) - 90) < ROUNDING * Math.abs(where.yPerRow())
            && Math.abs(where.yAt(0, window.height() / 2.0)) < ROUNDING * Math.abs(where.yPerRow());
    if (!padded) {
      return ofUnpadded(where, window, notes);
    }
    long across =
        window.width() - 2 * pad == Math.rint(360 / Math.abs(where.xPerColumn())) ? (long) pad : 0;
    notes.accept(
        "is padded by "
            + (int) pad
            + " beyond the poles"
            + (across > 0 ? " and at both ends" : "")
            + ", which is not read");
    return ofUnpadded(
        where.from((double) across, pad),
        new PixelBox(
            window.x() + across, window.y() + (long) pad, window.width() - 2 * across, (long) rows),
        notes);
  }

  private static Placement ofPlane(Projection projection, Affine transform, PixelBox window) {
    boolean mirrored = transform.determinant() > 0;
    Affine upright =
        mirrored ? transform.from(0, (double) window.height()).scaled(1, -1) : transform;
    if (projection.projector().hasRotatedPole()
        && Math.max(
                Math.abs(upright.y()),
                Math.abs(upright.yAt((double) window.width(), (double) window.height())))
            > 89) {
      throw new BadInputException(
          "reaches the pole of its rotated grid, which is not read; regrid it first, as with cdo"
              + " remapcon");
    }
    return new Placement(
        ProjectedGrid.of((int) window.width(), (int) window.height(), projection, upright),
        window,
        false,
        mirrored);
  }

  private static Placement ofUnpadded(Affine where, PixelBox window, Consumer<String> notes) {
    int width = (int) window.width();
    int height = (int) window.height();
    double size = Math.abs(where.xPerColumn()) + Math.abs(where.yPerRow());
    if (!(Math.min(Math.abs(where.xPerColumn()), Math.abs(where.yPerRow())) > 1e-10)
        || !(Math.abs(where.x()) + Math.abs(where.y()) + size < 2000)) {
      throw impossible(where, width, height);
    }
    Axis lon = regularLongitude(Axis.rising(where.x(), where.xPerColumn(), width), notes);
    Axis colat = regularColatitude(Axis.rising(90 - where.y(), -where.yPerRow(), height), notes);
    if (lon.isTooWide()
        || colat.start < -colat.step
        || colat.start + (height - 1) * colat.step > 180) {
      throw impossible(where, width, height);
    }
    Grid grid = new Grid(lon.count, height, lon.start, 90 - colat.start, lon.step, colat.step);
    return new Placement(grid, window, where.xPerColumn() < 0, where.yPerRow() > 0);
  }

  private static Axis regularLongitude(Axis lon, Consumer<String> notes) {
    double turn = 360 / lon.step;
    double firstCentre = lon.start + lon.step / 2;
    boolean onGridLine = lon.near(Math.IEEEremainder(firstCentre, 180), 0);
    int columns;
    if (lon.count >= turn - ROUNDING && turn >= 1 && Math.abs(turn - Math.rint(turn)) <= ROUNDING) {
      columns = (int) Math.rint(turn);
    } else if (lon.nearlySpans(lon.count - 1, 360)
        && lon.count - turn > (onGridLine ? 0.5 : 1 - ROUNDING)) {
      columns = lon.count - 1;
    } else if (lon.nearlySpans(lon.count, 360)) {
      columns = lon.count;
    } else {
      return lon.withWholeSeconds(notes);
    }
    if (columns < lon.count) {
      notes.accept(
          "the last "
              + (lon.count - columns)
              + " of its columns repeat the first, and are not read");
    }
    if (Math.abs(turn - columns) > ROUNDING) {
      notes.accept(
          "spans " + Numbers.rounded(columns * lon.step, 9) + "° of longitude, taken as 360°");
    }
    // The rounding is spread about whichever point the header gives exactly.
    double step = 360.0 / columns;
    double middle = lon.start + lon.count * lon.step / 2;
    double start = lon.start;
    if (lon.near(Math.IEEEremainder(start, 180), 0)) {
      start = 180 * Math.rint(start / 180);
    } else if (lon.near(Math.IEEEremainder(middle, 180), 0)) {
      start = 180 * Math.rint(middle / 180) - lon.count * step / 2;
    } else if (onGridLine) {
      start = 180 * Math.rint(firstCentre / 180) - step / 2;
    }
    return new Axis(start, step, columns);
  }

  private static Axis regularColatitude(Axis colat, Consumer<String> notes) {
    double end = colat.start + colat.count * colat.step;
    boolean centred = colat.near(colat.start + end, 180);
    boolean rowOnPole =
        colat.near(colat.start + colat.step / 2, 0) || colat.near(end - colat.step / 2, 180);
    boolean edgeOnPole = colat.near(colat.start, 0) || colat.near(end, 180);
    double beyond = colat.count - 180 / colat.step;
    if (colat.count > 1 && rowOnPole && beyond > 0.5 && colat.nearlySpans(colat.count - 1, 180)) {
      double step = 180.0 / (colat.count - 1);
      return new Axis(-step / 2, step, colat.count);
    }
    if ((centred || edgeOnPole) && colat.nearlySpans(colat.count, 180)) {
      if (Math.abs(beyond) > ROUNDING) {
        notes.accept(
            "spans " + Numbers.rounded(end - colat.start, 9) + "° of latitude, taken as 180°");
      }
      return new Axis(0, 180.0 / colat.count, colat.count);
    }
    return colat.withWholeSeconds(notes);
  }

  private static BadInputException impossible(Affine where, int width, int height) {
    return new BadInputException(
        String.format(
            Locale.ROOT,
            "runs from %s to %s in longitude and from %s to %s in latitude, which is no extent on a"
                + " sphere; give its coordinate system with --crs, or if it is equirectangular its"
                + " extent with --bounds",
            Numbers.rounded(where.x(), 9),
            Numbers.rounded(where.x() + width * where.xPerColumn(), 9),
            Numbers.rounded(where.y(), 9),
            Numbers.rounded(where.y() + height * where.yPerRow(), 9)));
  }

  /** The place of the centre of one of the file's pixels; null if it shows none. */
  public @Nullable LonLat placeOf(long column, long row) {
    PixelBox own = toGrid(new PixelBox(column, row, 1, 1));
    return grid.placeAt(own.x() + 0.5, own.y() + 0.5);
  }

  public PixelBox toFile(PixelBox ofGrid) {
    return flip(ofGrid).moved(window.x(), window.y());
  }

  public PixelBox toGrid(PixelBox ofFile) {
    return flip(ofFile.moved(-window.x(), -window.y()));
  }

  private PixelBox flip(PixelBox box) {
    return new PixelBox(
        flipColumns ? window.width() - box.endX() : box.x(),
        flipRows ? window.height() - box.endY() : box.y(),
        box.width(),
        box.height());
  }
}

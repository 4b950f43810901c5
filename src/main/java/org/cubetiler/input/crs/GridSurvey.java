package org.cubetiler.input.crs;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.projection.Projector;
import org.jspecify.annotations.Nullable;

/**
 * Measures a box of a projected grid on the sphere, from samples. Parts of it may show no place, as
 * the corners of a world map do.
 */
final class GridSurvey {
  private static final int MANY_SAMPLES = 64;
  private static final int FEW_SAMPLES = 4;

  /** Degrees. A box with shorter diagonals is nearly flat, unless it lies near a pole. */
  private static final double SMALL = 0.1;

  private static final double NEAR_POLE = 80;

  private final Projector projector;
  private final Affine transform;
  private final PixelBox box;

  /** How many steps it takes along each edge. */
  private final int samples;

  /** Clockwise, with null where it shows no place. It is empty until it is needed. */
  private final List<@Nullable LonLat> outline = new ArrayList<>();

  GridSurvey(Projector projector, Affine transform, PixelBox box, int samples) {
    this.projector = projector;
    this.transform = transform;
    this.box = box;
    this.samples = samples;
  }

  /** A small box gets few samples, as a survey may have a million of them. */
  static GridSurvey of(Projector projector, Affine transform, PixelBox box) {
    GridSurvey quick = new GridSurvey(projector, transform, box, FEW_SAMPLES);
    LonLat middle = quick.placeAt(quick.column(FEW_SAMPLES / 2), quick.row(FEW_SAMPLES / 2));
    boolean small =
        middle != null
            && Math.abs(middle.lat()) < NEAR_POLE
            && quick.outline().stream()
                .allMatch(place -> place != null && place.degreesTo(middle) < SMALL / 2);
    return small ? quick : new GridSurvey(projector, transform, box, MANY_SAMPLES);
  }

  /**
   * The least and the greatest side of a pixel, and a lower bound of its width in any direction, in
   * degrees.
   */
  record Steps(double finest, double widest, double least) {}

  /** A pixel's sides in radians, and its area. */
  record Pixel(double across, double down, double steradians) {}

  private double column(int sample) {
    return box.x() + (double) box.width() * sample / samples;
  }

  private double row(int sample) {
    return box.y() + (double) box.height() * sample / samples;
  }

  private @Nullable LonLat placeAt(double column, double row) {
    return projector.placeAt(transform.xAt(column, row), transform.yAt(column, row));
  }

  /** The projection's own longitude at the valid sample that is nearest to the middle. */
  double middleLon() {
    for (int ring = 0; ring <= samples / 2; ring++) {
      for (int i = 0; i < 9; i++) {
        double column = column(samples / 2 + (i % 3 - 1) * ring);
        double row = row(samples / 2 + (i / 3 - 1) * ring);
        double[] angles =
            projector.anglesAt(transform.xAt(column, row), transform.yAt(column, row));
        if (angles != null) {
          return angles[0];
        }
      }
    }
    throw outside();
  }

  private BadInputException outside() {
    return new BadInputException(
        "lies outside what its projection, "
            + projector.name()
            + ", can show: its corner is at "
            + Numbers.rounded(transform.x(), 9)
            + ", "
            + Numbers.rounded(transform.y(), 9));
  }

  /** Measured over a square of some pixels. */
  Optional<Pixel> pixelAt(double column, double row, double side) {
    LonLat here = placeAt(column, row);
    LonLat right = placeAt(column + side, row);
    LonLat lower = placeAt(column, row + side);
    if (here == null || right == null || lower == null) {
      return Optional.empty();
    }
    double[] origin = here.direction();
    double[] a = right.direction();
    double[] b = lower.direction();
    double aa = 0;
    double ab = 0;
    double bb = 0;
    for (int axis = 0; axis < 3; axis++) {
      double across = (a[axis] - origin[axis]) / side;
      double down = (b[axis] - origin[axis]) / side;
      aa += across * across;
      ab += across * down;
      bb += down * down;
    }
    return Optional.of(new Pixel(Math.sqrt(aa), Math.sqrt(bb), Math.sqrt(aa * bb - ab * ab)))
        .filter(pixel -> pixel.steradians > 0);
  }

  Steps steps() {
    double side = Math.min(box.width(), box.height()) / 256.0;
    int steps = samples == FEW_SAMPLES ? 1 : 8;
    int points = steps + 1;
    List<Pixel> pixels =
        IntStream.range(0, points * points)
            .mapToObj(
                i ->
                    pixelAt(
                        column(i % points * samples / steps) - i % points * side / steps,
                        row(i / points * samples / steps) - side * Math.floorDiv(i, points) / steps,
                        side))
            .flatMap(Optional::stream)
            .toList();
    if (pixels.isEmpty()) {
      throw outside();
    }
    DoubleSummaryStatistics sides =
        pixels.stream()
            .flatMapToDouble(pixel -> DoubleStream.of(pixel.across, pixel.down))
            .summaryStatistics();
    double least =
        pixels.stream()
            .mapToDouble(pixel -> pixel.steradians / StrictMath.hypot(pixel.across, pixel.down))
            .min()
            .orElseThrow();
    if (sides.getMin() < 1e-12) {
      throw new BadInputException("has pixels of no size");
    }
    return new Steps(
        Math.toDegrees(sides.getMin()), Math.toDegrees(sides.getMax()), Math.toDegrees(least));
  }

  /**
   * The extent of a part of a grid, or that of the grid if the part is too near its rim to be
   * measured.
   */
  LonLatBox extentWithin(LonLatBox whole, double middleLon) {
    return leavesMap() ? whole : extent(middleLon);
  }

  boolean leavesMap() {
    return outline().contains(null);
  }

  private List<@Nullable LonLat> outline() {
    for (int i = outline.size(); i <= 4 * samples; i++) {
      int across = Math.max(0, Math.min(samples, Math.min(i, 3 * samples - i)));
      int down = Math.max(0, Math.min(samples, Math.min(i - samples, 4 * samples - i)));
      outline.add(placeAt(column(across), row(down)));
    }
    return outline;
  }

  LonLatBox extent(double middleLon) {
    List<List<@Nullable LonLat>> lines = new ArrayList<>(List.of(outline()));
    boolean whole = !leavesMap();
    for (int line = 0; !whole && line <= samples; line++) {
      List<@Nullable LonLat> along = new ArrayList<>();
      List<@Nullable LonLat> down = new ArrayList<>();
      for (int i = 0; i <= samples; i++) {
        along.add(placeAt(column(i), row(line)));
        down.add(placeAt(column(line), row(i)));
      }
      lines.addAll(List.of(along, down));
    }
    List<LonLat> places = new ArrayList<>();
    double gap = 0;
    for (List<@Nullable LonLat> line : lines) {
      LonLat before = null;
      for (LonLat place : line) {
        if (place != null) {
          places.add(place);
          gap = before == null ? gap : Math.max(gap, before.degreesTo(place));
        }
        before = place;
      }
    }
    LonLatBox sampled = around(places, middleLon);
    // Between two samples an edge bulges, and the more so against the meridians near a pole.
    double fromPole =
        90 - places.stream().mapToDouble(place -> Math.abs(place.lat())).max().orElseThrow();
    LonLatBox all =
        sampled.widened(whole ? Math.min(gap / 2, gap * gap / (2 * fromPole)) : 2 * gap);
    boolean round = all.east() - all.west() >= 360;
    return new LonLatBox(
        round ? -180 : all.west(),
        Math.max(-90, all.south()),
        round ? 180 : all.east(),
        Math.min(90, all.north()));
  }

  private LonLatBox around(List<LonLat> places, double middleLon) {
    if (places.isEmpty()) {
      throw outside();
    }
    double middle =
        Objects.requireNonNullElse(placeAt(column(samples / 2), row(samples / 2)), places.get(0))
            .lon();
    DoubleSummaryStatistics lon =
        places.stream()
            .mapToDouble(place -> LonLat.unwrap(place.lon(), middle))
            .summaryStatistics();
    DoubleSummaryStatistics lat = places.stream().mapToDouble(LonLat::lat).summaryStatistics();
    boolean north = holds(new LonLat(0, 90), middleLon);
    boolean south = holds(new LonLat(0, -90), middleLon);
    boolean round = north || south || Math.max(middle - lon.getMin(), lon.getMax() - middle) > 170;
    double turn = lon.getMin() < -180 ? 360 : 0;
    return new LonLatBox(
        round ? -180 : lon.getMin() + turn,
        south ? -90 : lat.getMin(),
        round ? 180 : lon.getMax() + turn,
        north ? 90 : lat.getMax());
  }

  private boolean holds(LonLat place, double middleLon) {
    double[] point = new double[2];
    projector.anglesOf(place.direction(), point);
    projector.project(point, middleLon);
    transform.invert(point);
    return point[0] >= box.x()
        && point[0] <= box.endX()
        && point[1] >= box.y()
        && point[1] <= box.endY();
  }
}

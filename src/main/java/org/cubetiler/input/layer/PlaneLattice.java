package org.cubetiler.input.layer;

import java.util.function.DoubleUnaryOperator;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.Affine;
import org.cubetiler.input.crs.ProjectedGrid;

/** The lattice of a projected file. */
final class PlaneLattice extends Lattice {
  /**
   * The widest span of a sheet, in radians of the projection's own longitude. Files further apart
   * may lie on both sides of its cut.
   */
  private static final double MAX_APART = 1.5;

  /** An anchored grid moves its pixels by at most 6e-8 of their size. */
  private static final int PHASE_BITS = 23;

  private final ProjectedGrid origin;

  /** The files' union, in the origin's pixels. */
  private PixelBox spanned;

  PlaneLattice(ProjectedGrid origin) {
    this.origin = origin;
    this.spanned = origin.box();
  }

  /** The position of one grid's point in the pixels of another. */
  private static double[] position(ProjectedGrid of, int column, int row, ProjectedGrid in) {
    double[] point = {of.transform().xAt(column, row), of.transform().yAt(column, row)};
    in.transform().invert(point);
    return point;
  }

  /** Where a grid lies in another that it lines up with. */
  static PixelBox boxOf(ProjectedGrid grid, ProjectedGrid in) {
    double[] corner = position(grid, 0, 0, in);
    return grid.box().moved(Math.round(corner[0]), Math.round(corner[1]));
  }

  @Override
  boolean tryAdding(PixelGrid grid) {
    if (!(grid instanceof ProjectedGrid own)
        || !own.projection().definition().equals(origin.projection().definition())) {
      return false;
    }
    PixelBox box = boxOf(own, origin);
    PixelBox union = spanned.union(box);
    for (int corner = 0; corner < 4; corner++) {
      int column = corner % 2 * own.width();
      int row = corner / 2 * own.height();
      double[] position = position(own, column, row, origin);
      if (!isAt(position[0], box.x() + column) || !isAt(position[1], box.y() + row)) {
        return false;
      }
    }
    boolean fits =
        Math.max(union.width(), union.height()) <= Grid.MAX_SIDE
            && (!own.projection().projector().hasCut()
                || Math.abs(own.middleLon() - origin.middleLon()) < MAX_APART);
    spanned = fits ? union : spanned;
    return fits;
  }

  @Override
  Sheet joined() {
    ProjectedGrid span =
        ProjectedGrid.of(
            (int) spanned.width(),
            (int) spanned.height(),
            origin.projection(),
            origin.transform().from((double) spanned.x(), (double) spanned.y()));
    return new Sheet(files, span, anchored(span));
  }

  /**
   * The same pixels, continued as far as a grid can be from a fixed place in the plane. The last
   * bits of a texel depend on every field of its grid, so each is rounded until a survey can grow
   * without changing it. A grid that would then not hold its files, or meet its cut, stays as it
   * is.
   */
  private static ProjectedGrid anchored(ProjectedGrid span) {
    Affine own = span.transform();
    double[] zero = {0, 0};
    own.invert(zero);
    double column = anchorOf(-zero[0], span.width());
    double row = anchorOf(-zero[1], span.height());
    boolean hasCut = span.projection().projector().hasCut();
    // Pixels of very different sizes lie near the projection's own pole, where its cut ends.
    boolean mayMeetCut =
        hasCut && (span.bounds().width() >= 180 || span.widestStep() > 4 * span.finestStep());
    if (Double.isNaN(column + row) || mayMeetCut) {
      return span;
    }
    return new ProjectedGrid(
        Grid.MAX_SIDE,
        Grid.MAX_SIDE,
        span.projection(),
        new Affine(0, own.xPerColumn(), own.xPerRow(), 0, own.yPerColumn(), own.yPerRow())
            .from(column, row),
        hasCut ? Math.rint(span.middleLon()) : 0,
        LonLatBox.SPHERE,
        rounded(span.finestStep(), Math::floor),
        rounded(span.widestStep(), Math::ceil),
        rounded(span.leastStep(), Math::floor));
  }

  /**
   * Where the anchored grid starts along an axis, in pixels from the plane's origin; NaN if it
   * would not hold the files, which begin at {@code start}.
   */
  private static double anchorOf(double start, int pixels) {
    double half = Grid.MAX_SIDE / 2.0;
    double first = (Math.rint((start + pixels / 2.0) / half) - 1) * half + phase(start, PHASE_BITS);
    return first <= start && start + pixels <= first + Grid.MAX_SIDE ? first : Double.NaN;
  }

  /** Rounds a step to a power of √2. The steps only bound errors, so they need not be tight. */
  private static double rounded(double step, DoubleUnaryOperator direction) {
    return StrictMath.pow(
        2, direction.applyAsDouble(2 * StrictMath.log(step) / StrictMath.log(2)) / 2);
  }
}

package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.Bicubic;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.FacePoint;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.mapping.CubeMapping;
import org.cubetiler.pyramid.query.Sampler;
import org.cubetiler.pyramid.query.TileReader;

/**
 * Paints squares of an equirectangular grid from one level. As in a build, positions come from
 * fitted patches, so a pixel costs no trigonometry. Its value is the {@link Sampler}'s. It serves
 * one thread.
 */
final class EquirectPainter implements Picture.Painter {
  private static final int PATCH_SIDE = 128;

  /** A fit would cost more than so many pixels do one by one. */
  private static final int FEW_PIXELS = 32;

  /** The error that a fitted position may have: in texels, or in pixels if those are smaller. */
  private static final double TOLERANCE = 0.001;

  private final TileReader tiles;
  private final CubeMapping mapping;
  private final Grid grid;
  private final int level;
  private final long faceSide;
  private final Sampler sampler;
  private final boolean alpha;
  private final boolean classes;
  private final CubicRows[] bands;
  private final double[][] window;
  private final CubicRows.Places places = new CubicRows.Places();
  private final double[] xs = places.xs;
  private final double[] ys = places.ys;
  private final double[] values;

  /** Where a square's pixels go. */
  private static final class Target {
    final PixelBox square;
    final double[][] planes;

    Target(PixelBox square, double[][] planes) {
      this.square = square;
      this.planes = planes;
    }

    int indexOf(long x, long y) {
      return (int) ((y - square.y()) * square.width() + x - square.x());
    }
  }

  EquirectPainter(TileReader tiles, Grid grid, int level) {
    this.tiles = tiles;
    this.grid = grid;
    this.level = level;
    this.mapping = tiles.settings().grid().mapping();
    this.faceSide = tiles.settings().grid().texelsPerSide(level);
    this.sampler = new Sampler(tiles, level);
    Bands stored = tiles.settings().encoding().bands();
    this.alpha = stored.alpha();
    this.classes = tiles.settings().resampling() == Resampling.MODE;
    this.bands = Stream.generate(CubicRows::new).limit(stored.count()).toArray(CubicRows[]::new);
    this.window = Arrays.stream(bands).map(band -> band.texels).toArray(double[][]::new);
    this.values = new double[stored.count()];
  }

  @Override
  public void paint(long left, long top, int side, double[][] planes) throws IOException {
    Target target = new Target(new PixelBox(left, top, side, side), planes);
    for (PixelBox patch :
        Objects.requireNonNull(target.square.intersection(grid.box()))
            .cut(PATCH_SIDE, PATCH_SIDE)) {
      paint(patch, target);
    }
  }

  private void paint(PixelBox patch, Target target) throws IOException {
    if (patch.area() <= FEW_PIXELS) {
      for (long y = patch.y(); y < patch.endY(); y++) {
        for (long x = patch.x(); x < patch.endX(); x++) {
          paintOne(pointAt(x + 0.5, y + 0.5), target, target.indexOf(x, y));
        }
      }
    } else if (!paintFitted(patch, target)) {
      for (PixelBox quarter : patch.cut((patch.width() + 1) / 2, (patch.height() + 1) / 2)) {
        paint(quarter, target);
      }
    }
  }

  private TexturePoint pointAt(double x, double y) {
    return TexturePoint.of(mapping, FacePoint.of(new LonLat(grid.lon(x), grid.lat(y)).direction()));
  }

  private void paintOne(TexturePoint point, Target target, int index) throws IOException {
    sampler.at(point, values);
    for (int band = 0; band < values.length; band++) {
      target.planes[band][index] = values[band];
    }
  }

  /**
   * The column and the row on a face, counted from its first texel's centre; NaN on another face.
   */
  private void locate(PixelBox patch, Face face, double a, double b, double[] position) {
    TexturePoint point =
        pointAt(patch.x() + (a + 1) / 2 * patch.width(), patch.y() + (b + 1) / 2 * patch.height());
    position[0] = point.face() == face ? (point.s() + 1) / 2 * faceSide - 0.5 : Double.NaN;
    position[1] = (point.t() + 1) / 2 * faceSide - 0.5;
  }

  private double coordinate(double position) {
    return (position + 0.5) * 2 / faceSide - 1;
  }

  /**
   * Returns false if the patch leaves its face, crosses a crease, or is not followed well enough.
   */
  private boolean paintFitted(PixelBox patch, Target target) throws IOException {
    Face face = pointAt(patch.x() + patch.width() / 2.0, patch.y() + patch.height() / 2.0).face();
    double[] exact = new double[2];
    Bicubic[] fits = Bicubic.fit((a, b, position) -> locate(patch, face, a, b, position), 2, exact);
    double[] across = fits[0].range(0, 1, 0, 1);
    double[] down = fits[1].range(0, 1, 0, 1);
    boolean inside =
        Math.min(across[0], down[0]) >= 1 && Math.max(across[1], down[1]) < faceSide - 2;
    double tolerance = TOLERANCE * Math.min(1, 4.0 * faceSide / grid.width());
    if (!inside
        || Math.max(across[1] - across[0], down[1] - down[0]) + 5 > CubicRows.SIDE
        || !isSmooth(across, down)
        || !Bicubic.passesEverywhere(
            (a, b) -> {
              locate(patch, face, a, b, exact);
              return Math.abs(fits[0].at(a, b) - exact[0]) + Math.abs(fits[1].at(a, b) - exact[1])
                  <= tolerance;
            })) {
      return false;
    }
    TexelBox box =
        TexelBox.spanning(
            level,
            new Cell(face, (long) across[0] - 1, (long) down[0] - 1),
            new Cell(face, (long) across[1] + 2, (long) down[1] + 2));
    TexelBox frame = box.part(0, 0, CubicRows.SIDE, box.height());
    boolean cubic = read(box, frame);
    for (int y = 0; y < patch.height(); y++) {
      double b = (2.0 * y + 1) / patch.height() - 1;
      fits[0].row(0.5 - patch.width() / 2.0, 2.0 / patch.width(), b, (int) patch.width(), xs);
      fits[1].row(0.5 - patch.width() / 2.0, 2.0 / patch.width(), b, (int) patch.width(), ys);
      paintRow(frame, cubic, (int) patch.width(), target, target.indexOf(patch.x(), patch.y() + y));
    }
    return true;
  }

  /** Returns whether the window may be interpolated by cubics: it has no classes, and one alpha. */
  private boolean read(TexelBox box, TexelBox frame) throws IOException {
    for (double[] plane : window) {
      Arrays.fill(plane, 0, frame.area(), Double.NaN);
    }
    tiles.copy(box, frame, window);
    double[] last = window[window.length - 1];
    boolean cubic =
        !classes
            && (!alpha
                || IntStream.range(0, frame.area())
                    .allMatch(i -> i % CubicRows.SIDE >= box.width() || last[i] == last[0]));
    for (int band = 0; cubic && band < bands.length; band++) {
      bands[band].prepare(box.height());
    }
    return cubic;
  }

  /** Every method is symmetric about both axes, so the ranges are folded into one quadrant. */
  private boolean isSmooth(double[] across, double[] down) {
    double[] s = {coordinate(across[0]), coordinate(across[1])};
    double[] t = {coordinate(down[0]), coordinate(down[1])};
    return mapping.isSmoothOver(
        Math.max(0, Math.max(s[0], -s[1])),
        Math.max(0, Math.max(t[0], -t[1])),
        Math.max(-s[0], s[1]),
        Math.max(-t[0], t[1]));
  }

  private void paintRow(TexelBox box, boolean cubic, int count, Target target, int start)
      throws IOException {
    boolean whole = cubic;
    places.weigh(box, count);
    for (int band = 0; cubic && band < window.length; band++) {
      whole &= bands[band].interpolate(places, count, target.planes[band], start);
    }
    for (int i = 0; !whole && i < count; i++) {
      int nearest = box.indexOf((long) (xs[i] + 0.5), (long) (ys[i] + 0.5));
      boolean open = false;
      for (int band = 0; band < window.length; band++) {
        double centre = window[band][nearest];
        if (classes || Double.isNaN(centre)) {
          target.planes[band][start + i] = centre;
        } else {
          open |= !cubic || Double.isNaN(target.planes[band][start + i]);
        }
      }
      if (open) {
        paintOne(
            new TexturePoint(box.face(), coordinate(xs[i]), coordinate(ys[i])), target, start + i);
      }
    }
  }
}

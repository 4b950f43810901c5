package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.Arrays;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.Bicubic;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.geometry.mapping.CubeMapping;
import org.cubetiler.pyramid.store.PyramidSettings;

/**
 * Makes images of one level, for the exports and the viewer. As in a build, an image is cut into
 * patches whose positions come from a fitted polynomial, so a pixel costs no trigonometry and no
 * search. Each patch reads its window of texels once, and {@link CubicRows} interpolates it. The
 * values are the {@link Sampler}'s, to a thousandth of a texel. An instance serves one thread.
 */
public final class Resampler {
  private static final int PATCH_SIDE = 128;

  /** A fit would cost more than so many pixels do one by one. */
  private static final int FEW_PIXELS = 32;

  /** The error that a fitted position may have: in texels, or in pixels if those are smaller. */
  private static final double TOLERANCE = 0.001;

  /** Says where an image lies on the cube. Pixel (0, 0) has its centre at (0.5, 0.5). */
  public interface Places {
    TexturePoint at(double x, double y);
  }

  /** An image that is being painted, whose planes hold the pixels of a box. */
  private static final class Image {
    final Places places;
    final PixelBox box;
    final double[][] planes;

    /** Whether a pixel is NaN wherever the texel under its centre is missing. */
    final boolean strict;

    /** Whether no pixel has had a texel near it so far. */
    boolean empty = true;

    Image(Places places, PixelBox box, double[][] planes, boolean strict) {
      this.places = places;
      this.box = box;
      this.planes = planes;
      this.strict = strict;
    }

    int indexOf(long x, long y) {
      return (int) ((y - box.y()) * box.width() + x - box.x());
    }
  }

  private final TileReader tiles;
  private final CubeMapping mapping;
  private final int level;
  private final long faceSide;
  private final double tolerance;
  private final Sampler sampler;
  private final boolean alpha;
  private final boolean classes;
  private final CubicRows[] bands;
  private final double[][] window;
  private final CubicRows.Row row = new CubicRows.Row();
  private final double[] values;

  /** Reads a level, for images that have about so many pixels along a face. */
  public Resampler(TileReader tiles, int level, double pixelsPerSide) {
    PyramidSettings settings = tiles.settings();
    this.tiles = tiles;
    this.level = level;
    this.mapping = settings.grid().mapping();
    this.faceSide = settings.grid().texelsPerSide(level);
    this.tolerance = TOLERANCE * Math.min(1, faceSide / pixelsPerSide);
    this.sampler = new Sampler(tiles, level, pixelsPerSide);
    this.alpha = settings.encoding().bands().alpha();
    this.classes = settings.resampling() == Resampling.MODE;
    this.values = new double[settings.encoding().bands().count()];
    this.bands = new CubicRows[values.length];
    Arrays.setAll(bands, band -> new CubicRows(sampler.overshoot));
    this.window = Arrays.stream(bands).map(band -> band.texels).toArray(double[][]::new);
  }

  /**
   * Reads the coarsest level, up to {@code finest}, that has a texel for each of so many pixels
   * along a node.
   */
  public static Resampler of(TileReader tiles, TileAddress node, int pixels, int finest) {
    double pixelsPerSide = Math.scalb((double) pixels, node.level());
    int level = Math.min(finest, tiles.settings().grid().levelFor(4 * pixelsPerSide));
    return new Resampler(tiles, level, pixelsPerSide);
  }

  /** A plane for each band, with NaN where the texel that holds a pixel's centre is missing. */
  public double[][] pixels(Places places, PixelBox box) throws IOException {
    return paint(places, box, true);
  }

  /** A plane for each band, with NaN only where all four texels around a place are missing. */
  public double[][] vertices(Places places, PixelBox box) throws IOException {
    return paint(places, box, false);
  }

  private double[][] paint(Places places, PixelBox box, boolean strict) throws IOException {
    Image image = new Image(places, box, new double[values.length][(int) box.area()], strict);
    paint(image, box, PATCH_SIDE, PATCH_SIDE);
    return image.planes;
  }

  /** Sets some {@link #pixels} in planes that hold a larger box. False means that all are NaN. */
  public boolean paint(Places places, PixelBox part, PixelBox held, double[][] planes)
      throws IOException {
    Image image = new Image(places, held, planes, true);
    paint(image, part, PATCH_SIDE, PATCH_SIDE);
    return !image.empty;
  }

  private void paint(Image image, PixelBox part, long width, long height) throws IOException {
    for (PixelBox patch : part.cut(width, height)) {
      if (patch.area() <= FEW_PIXELS) {
        for (long y = patch.y(); y < patch.endY(); y++) {
          for (long x = patch.x(); x < patch.endX(); x++) {
            paintOne(image.places.at(x + 0.5, y + 0.5), image, image.indexOf(x, y));
          }
        }
      } else if (!paintFitted(patch, image)) {
        paint(image, patch, (patch.width() + 1) / 2, (patch.height() + 1) / 2);
      }
    }
  }

  private void paintOne(TexturePoint point, Image image, int index) throws IOException {
    sampler.sample(point, values, image.strict);
    for (int band = 0; band < values.length; band++) {
      image.planes[band][index] = values[band];
      image.empty &= Double.isNaN(values[band]);
    }
  }

  private double coordinate(double position) {
    return (position + 0.5) * 2 / faceSide - 1;
  }

  /**
   * Returns false if the patch leaves its face, crosses a crease, or is not followed well enough.
   */
  private boolean paintFitted(PixelBox patch, Image image) throws IOException {
    Places places = image.places;
    Face face = places.at(patch.x() + patch.width() / 2.0, patch.y() + patch.height() / 2.0).face();
    // A position counts from the centre of the face's first texel, and is NaN on another face.
    Bicubic.Functions locate =
        (a, b, position) -> {
          TexturePoint point =
              places.at(
                  patch.x() + (a + 1) / 2 * patch.width(),
                  patch.y() + (b + 1) / 2 * patch.height());
          position[0] = point.face() == face ? (point.s() + 1) / 2 * faceSide - 0.5 : Double.NaN;
          position[1] = (point.t() + 1) / 2 * faceSide - 0.5;
        };
    double[] exact = new double[2];
    Bicubic[] fits = Bicubic.fit(locate, 2, exact);
    double[] across = fits[0].range(0, 1, 0, 1);
    double[] down = fits[1].range(0, 1, 0, 1);
    boolean inside =
        Math.min(across[0], down[0]) >= 1 && Math.max(across[1], down[1]) < faceSide - 2;
    if (!inside
        || Math.max(across[1] - across[0], down[1] - down[0]) + 5 > CubicRows.SIDE
        || !isSmooth(across, down)
        || !Bicubic.passesEverywhere(
            (a, b) -> {
              locate.at(a, b, exact);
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
    for (double[] plane : window) {
      Arrays.fill(plane, 0, frame.area(), Double.NaN);
    }
    tiles.copy(box, frame, window);
    boolean empty = Arrays.stream(window).allMatch(plane -> isAll(Double.NaN, plane, box));
    image.empty &= empty;
    double[] last = window[window.length - 1];
    boolean cubic = !classes && (!alpha || isAll(last[0], last, box));
    int count = (int) patch.width();
    for (int y = 0; y < patch.height(); y++) {
      int start = image.indexOf(patch.x(), patch.y() + y);
      if (empty) {
        for (double[] plane : image.planes) {
          Arrays.fill(plane, start, start + count, Double.NaN);
        }
      } else {
        double b = (2.0 * y + 1) / patch.height() - 1;
        fits[0].row(0.5 - count / 2.0, 2.0 / count, b, count, row.xs);
        fits[1].row(0.5 - count / 2.0, 2.0 / count, b, count, row.ys);
        paintRow(frame, cubic, count, image, start);
      }
    }
    return true;
  }

  /** Whether all texels of a box have one value, in a plane of the window. */
  private static boolean isAll(double value, double[] plane, TexelBox box) {
    for (int start = 0; start < box.height() * CubicRows.SIDE; start += CubicRows.SIDE) {
      for (int i = start; i < start + box.width(); i++) {
        if (Double.isNaN(value) ? !Double.isNaN(plane[i]) : plane[i] != value) {
          return false;
        }
      }
    }
    return true;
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

  /** Without {@code cubic}, or next to a gap, the sampler gives a pixel its value. */
  private void paintRow(TexelBox frame, boolean cubic, int count, Image image, int start)
      throws IOException {
    boolean whole = cubic;
    row.weigh(frame, count);
    for (int band = 0; cubic && band < window.length; band++) {
      whole &= bands[band].interpolate(row, count, image.planes[band], start);
    }
    for (int i = 0; !whole && i < count; i++) {
      int nearest = frame.indexOf((long) (row.xs[i] + 0.5), (long) (row.ys[i] + 0.5));
      boolean open = false;
      for (int band = 0; band < window.length; band++) {
        double centre = window[band][nearest];
        if (Double.isNaN(centre) ? image.strict : classes) {
          image.planes[band][start + i] = centre;
        } else {
          open |= !cubic || Double.isNaN(image.planes[band][start + i]);
        }
      }
      if (open) {
        paintOne(
            new TexturePoint(frame.face(), coordinate(row.xs[i]), coordinate(row.ys[i])),
            image,
            start + i);
      }
    }
  }
}

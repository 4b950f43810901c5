package org.cubetiler.use.analysis;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.PngWriter;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.pyramid.colour.Drape;
import org.cubetiler.pyramid.colour.Ramp;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.jspecify.annotations.Nullable;

/**
 * Pictures of a method, as PNG: its two distortions with their legends, and faces with a graticule.
 */
public record MethodPictures(Method method) {
  /** The pixels along a face. */
  public static final int SIDE = Drape.SIDE;

  private static final int LEGEND_HEIGHT = 34;
  private static final int BAR_TOP = 6;
  private static final int BAR_HEIGHT = 10;
  private static final int[] BOTH_WAYS = {0x2166ac, 0x92c5de, 0xf7f7f7, 0xf4a582, 0xb2182b};
  private static final int[] UPWARD = {0xf7f7f7, 0xf4a582, 0xb2182b};
  private static final int WHITE = 0xffffff;
  private static final int INK = 0x202020;
  private static final double GRATICULE_DEGREES = 10;

  /** D_A, over the survey's range. */
  public byte[] area() {
    return map(Tissot::area, BOTH_WAYS, 0.625, 0.8, 1, 1.25, 1.6);
  }

  /** D_I, over the survey's range. */
  public byte[] angle() {
    return map(Tissot::angle, UPWARD, 1, 1.2, 1.4, 1.6);
  }

  /** The scale is logarithmic, and runs from the first tick to the last. */
  private byte[] map(ToDoubleFunction<Tissot> measure, int[] stops, double... ticks) {
    DoubleUnaryOperator share =
        value -> Math.log(value / ticks[0]) / Math.log(ticks[ticks.length - 1] / ticks[0]);
    int[] pixels = new int[SIDE * (SIDE + LEGEND_HEIGHT)];
    Arrays.fill(pixels, WHITE);
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        Tissot point =
            Tissot.at(method.mapping(), (2.0 * x + 1) / SIDE - 1, (2.0 * y + 1) / SIDE - 1);
        pixels[y * SIDE + x] =
            Ramp.blend(stops, share.applyAsDouble(measure.applyAsDouble(point)), 1);
      }
    }
    int bar = SIDE + BAR_TOP;
    for (int i = 0; i < SIDE * BAR_HEIGHT; i++) {
      pixels[bar * SIDE + i] = Ramp.blend(stops, (i % SIDE + 0.5) / SIDE, 1);
    }
    for (double tick : ticks) {
      int x = (int) Math.round(share.applyAsDouble(tick) * (SIDE - 1));
      IntStream.range(BAR_HEIGHT - 2, BAR_HEIGHT + 3)
          .forEach(y -> pixels[(bar + y) * SIDE + x] = INK);
      String label = Numbers.exact(tick);
      int width = Digits.widthOf(label);
      Digits.draw(
          label,
          Math.max(0, Math.min(SIDE - width, x - width / 2)),
          bar + BAR_HEIGHT + 5,
          pixels,
          SIDE,
          INK);
    }
    return toPng(pixels);
  }

  /** A face with a line every ten degrees, over the colours of a pyramid if there is one. */
  public byte[] face(Face face, @Nullable Pyramid pyramid) throws IOException {
    TileAddress whole = new TileAddress(face, 0, 0, 0);
    ByteBuffer under =
        ByteBuffer.wrap(
            pyramid == null
                ? new byte[4 * SIDE * SIDE]
                : new Drape(new TileReader(pyramid), method).rgba(whole, 0));
    int[] pixels = new int[SIDE * SIDE];
    for (int i = 0; i < pixels.length; i++) {
      int rgba = under.getInt();
      int colour = Ramp.blend(new int[] {0xe8ecf1, rgba >>> 8}, (rgba & 255) / 255.0, 1);
      pixels[i] =
          Ramp.blend(
              new int[] {colour, pyramid == null ? INK : WHITE},
              0.6 * onGraticule(whole, i % SIDE, i / SIDE),
              1);
    }
    return toPng(pixels);
  }

  /** How much of a pixel a line of one pixel's width covers. */
  private double onGraticule(TileAddress face, int x, int y) {
    LonLat here = placeAt(face, x + 0.5, y + 0.5);
    LonLat right = placeAt(face, x + 0.51, y + 0.5);
    LonLat below = placeAt(face, x + 0.5, y + 0.51);
    double lonPerPixel =
        100
            * Math.hypot(
                LonLat.unwrap(right.lon() - here.lon(), 0),
                LonLat.unwrap(below.lon() - here.lon(), 0));
    double latPerPixel = 100 * Math.hypot(right.lat() - here.lat(), below.lat() - here.lat());
    // Meridians stop short of the pole, where they would merge.
    double toMeridian =
        Math.abs(here.lat()) > 90 - GRATICULE_DEGREES
            ? 1
            : Math.abs(Math.IEEEremainder(here.lon(), GRATICULE_DEGREES)) / lonPerPixel;
    return Math.max(
        0,
        1
            - Math.min(
                toMeridian,
                Math.abs(Math.IEEEremainder(here.lat(), GRATICULE_DEGREES)) / latPerPixel));
  }

  private LonLat placeAt(TileAddress face, double x, double y) {
    return TexturePoint.within(face, x / SIDE, y / SIDE).gnomonic(method.mapping()).lonLat();
  }

  private static byte[] toPng(int[] pixels) {
    byte[] rgb = new byte[3 * pixels.length];
    for (int i = 0; i < rgb.length; i++) {
      rgb[i] = (byte) (pixels[i / 3] >> (16 - 8 * (i % 3)));
    }
    return PngWriter.encode(rgb, SIDE, pixels.length / SIDE, 3, DataType.UINT8, List.of());
  }
}

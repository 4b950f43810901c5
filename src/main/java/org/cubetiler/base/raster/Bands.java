package org.cubetiler.base.raster;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * What the samples of a pixel are. A band's physical value is stored value × scale + offset.
 *
 * @param rgb whether the first three bands are red, green and blue
 * @param alpha whether the last band is opacity, not multiplied into the others
 * @param nodata the stored value that marks a missing sample
 * @param palette the ARGB colour of each class, if the one band holds classes
 * @param deepSrgb whether its 16-bit colour is sRGB, as 8-bit colour always is
 */
public record Bands(
    DataType type,
    int count,
    boolean rgb,
    boolean alpha,
    @Nullable Double nodata,
    List<Double> scale,
    List<Double> offset,
    List<Integer> palette,
    boolean deepSrgb)
    implements Serializable {
  public static final int MAX_COUNT = 256;

  public Bands {
    requireCount(count);
    scale = List.copyOf(scale);
    deepSrgb = deepSrgb && rgb && type == DataType.UINT16;
    offset = List.copyOf(offset);
    palette = List.copyOf(palette);
    if (count < (rgb ? 3 : 1) + (alpha ? 1 : 0)
        || (!palette.isEmpty() && (count > 1 || type.min() < 0))) {
      throw new BadInputException(
          "has " + count + " bands of " + type + ", which do not suit its colour model");
    }
    for (int band = 0; band < count; band++) {
      if (scale.get(band) == 0 || !Double.isFinite(scale.get(band) + offset.get(band))) {
        throw new BadInputException(
            "scale " + scale.get(band) + " and offset " + offset.get(band) + " are not usable");
      }
    }
  }

  /** Bands of plain numbers. */
  public static Bands of(DataType type, long count) {
    requireCount(count);
    List<Double> ones = Collections.nCopies((int) count, 1.0);
    List<Double> zeros = Collections.nCopies((int) count, 0.0);
    return new Bands(type, (int) count, false, false, null, ones, zeros, List.of(), false);
  }

  private static void requireCount(long count) {
    if (count < 1 || count > MAX_COUNT) {
      throw new BadInputException("has " + count + " bands; 1 to " + MAX_COUNT + " are supported");
    }
  }

  /** A palette belongs to its own type, and is dropped with it. */
  public Bands withType(DataType newType) {
    return new Bands(
        newType,
        count,
        rgb,
        alpha,
        nodata,
        scale,
        offset,
        newType == type ? palette : List.of(),
        deepSrgb);
  }

  public Bands withColour(boolean isRgb, boolean hasAlpha) {
    return new Bands(type, count, isRgb, hasAlpha, nodata, scale, offset, palette, deepSrgb);
  }

  public Bands withNodata(@Nullable Double value) {
    return new Bands(type, count, rgb, alpha, value, scale, offset, palette, deepSrgb);
  }

  public Bands withScale(List<Double> scales, List<Double> offsets) {
    return new Bands(type, count, rgb, alpha, nodata, scales, offsets, palette, deepSrgb);
  }

  public Bands withScale(double everyScale, double everyOffset) {
    return withScale(
        Collections.nCopies(count, everyScale), Collections.nCopies(count, everyOffset + 0.0));
  }

  public Bands withPalette(List<Integer> colours) {
    return new Bands(type, count, rgb, alpha, nodata, scale, offset, colours, deepSrgb);
  }

  public static int argb(int alpha, int red, int green, int blue) {
    return alpha << 24 | (red & 255) << 16 | (green & 255) << 8 | (blue & 255);
  }

  /** The ARGB of a class; black for one that the palette lacks. */
  public int colourOf(int index) {
    return index < palette.size() ? palette.get(index) : 0xff000000;
  }

  public int pixelBytes() {
    return count * type.bytes();
  }

  /** Takes 16-bit colour as sRGB, or as linear light. Other bands stay as they are. */
  public Bands withDeepSrgb(boolean srgb) {
    return new Bands(type, count, rgb, alpha, nodata, scale, offset, palette, srgb);
  }

  public boolean isSrgb() {
    return deepSrgb || isByteColour();
  }

  public boolean isByteColour() {
    return rgb && type == DataType.UINT8;
  }

  /** The stored sRGB codes for each 8-bit one. */
  public double codesPerByte() {
    return deepSrgb ? 257 : 1;
  }

  /** Takes a stored sRGB code to linear light from 0 to 1. */
  public double toLight(double code) {
    return Srgb.toLinear(deepSrgb ? code / 257 : code);
  }

  /** Takes a run of stored sRGB codes to linear light, in place. */
  public void toLight(double[] codes, int count) {
    for (int i = 0; deepSrgb && i < count; i++) {
      codes[i] /= 257;
    }
    Srgb.toLinear(codes, count);
  }

  public void toCodes(double[] lights, double[] codes, int count) {
    Srgb.toCodes(lights, codes, count);
    for (int i = 0; deepSrgb && i < count; i++) {
      codes[i] *= 257;
    }
  }

  public double toCode(double light) {
    return codesPerByte() * Srgb.toCode(light);
  }

  public boolean isScaled() {
    return scale.stream().anyMatch(value -> value != 1)
        || offset.stream().anyMatch(value -> value != 0);
  }

  public boolean isScaledLike(Bands other, int band) {
    return scale.get(band).equals(other.scale.get(band))
        && offset.get(band).equals(other.offset.get(band));
  }

  /** The alpha of a fully opaque pixel. */
  public double opaque() {
    return type.isFloat() ? 1 : type.max();
  }

  public double physical(int band, double stored) {
    return stored * scale.get(band) + offset.get(band);
  }

  public double stored(int band, double physical) {
    return (physical - offset.get(band)) / scale.get(band);
  }

  /** For messages, as in "3 bands of uint8 (RGB)". */
  public String describe() {
    String kind =
        (deepSrgb ? "sRGB" : rgb ? "RGB" : palette.isEmpty() ? "" : "palette")
            + (alpha ? " alpha" : "");
    return count
        + (count == 1 ? " band of " : " bands of ")
        + type
        + (kind.isEmpty() ? "" : " (" + kind.strip().replace(" ", " and ") + ")");
  }

  /** The bands other than alpha. */
  public int colours() {
    return count - (alpha ? 1 : 0);
  }

  /** Whether these are the 8-bit codes of a picture in grey or colour. */
  public boolean isBytePicture() {
    return type == DataType.UINT8 && !isScaled() && palette.isEmpty() && colours() == (rgb ? 3 : 1);
  }
}

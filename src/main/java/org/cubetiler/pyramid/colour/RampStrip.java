package org.cubetiler.pyramid.colour;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.codec.PngWriter;

/** A ramp as an image of one row, in which a byte finds the colour of a value. */
public final class RampStrip {
  private static final int WIDTH = 256;

  /** The image of the last ramp, which every mesh of a tileset asks for. */
  private static final RecentlyUsed<Ramp, byte[]> IMAGES = RecentlyUsed.holding(1);

  private RampStrip() {}

  /** From 0 to 255. The halves meet at the ramp's pivot, so a coast stays sharp. */
  public static int placeOf(Ramp ramp, double value) {
    double share =
        (value - ramp.pivot())
            / (value < ramp.pivot() ? ramp.pivot() - ramp.low() : ramp.high() - ramp.pivot());
    return (int)
        Math.max(
            0,
            Math.min(WIDTH - 1, Math.floor(WIDTH / 2.0 * (1 + (Double.isNaN(share) ? 0 : share)))));
  }

  /** The colours, as 0xRRGGBB. */
  public static int[] colours(Ramp ramp) {
    return IntStream.range(-WIDTH / 2, WIDTH / 2)
        .map(
            step ->
                ramp.colour(
                    ramp.pivot()
                        + (step + 0.5)
                            / (WIDTH / 2.0)
                            * (step < 0 ? ramp.pivot() - ramp.low() : ramp.high() - ramp.pivot()),
                    1))
        .toArray();
  }

  public static byte[] png(Ramp ramp) {
    return IMAGES.get(ramp, () -> encode(ramp));
  }

  private static byte[] encode(Ramp ramp) {
    ByteBuffer rgba = ByteBuffer.allocate(4 * WIDTH);
    Arrays.stream(colours(ramp)).forEach(rgb -> rgba.putInt(rgb << 8 | 255));
    return PngWriter.encodeRgba(rgba.array(), WIDTH, 1);
  }
}

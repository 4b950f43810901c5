package org.cubetiler.use.export.request;

import java.io.Serializable;
import org.cubetiler.base.text.Numbers;

/**
 * How far a texel of a leaf may lie from its mesh.
 *
 * @param metres 0 for {@code auto}, which follows the size of the leaf's texels
 */
public record MaxError(double metres) implements Serializable {
  public static final MaxError AUTO = new MaxError(0);

  /** Reads a positive number, or "auto". */
  public static MaxError parse(String text) {
    return new MaxError(Numbers.positiveOrAuto(text).orElse(0));
  }

  /** The error in metres, for texels of so many metres. */
  public double at(double texelSize) {
    return metres > 0 ? metres : texelSize / 100;
  }
}

package org.cubetiler.base.raster;

import java.util.Locale;

/** How a finest texel gets its value from the source. */
public enum Resampling {
  AUTO,
  NEAREST,
  BILINEAR,
  CUBIC,
  AVERAGE,
  MODE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

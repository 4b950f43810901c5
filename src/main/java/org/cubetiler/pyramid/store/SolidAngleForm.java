package org.cubetiler.pyramid.store;

import java.util.Locale;

/** How a pyramid records solid angles, beside the sum for each tile that its index has. */
public enum SolidAngleForm {
  /** A table with a float for each texel. */
  TEXELS,
  /** A table with a polynomial for each tile position, which gives each texel's value. */
  FIT,
  /** No table. */
  TILES;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

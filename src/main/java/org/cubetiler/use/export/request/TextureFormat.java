package org.cubetiler.use.export.request;

import java.util.Locale;

/** What {@code --format} takes for a cube map. */
public enum TextureFormat {
  /** 16 unsigned bits over the range of the values. */
  R16,
  /** Half floats. */
  F16,
  /** Basis Universal's blocks of 4 × 4 texels, which a GPU takes as BC7 or ASTC. */
  UASTC;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

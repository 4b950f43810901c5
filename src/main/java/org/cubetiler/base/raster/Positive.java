package org.cubetiler.base.raster;

import java.util.Locale;

/** The direction in which values grow: up for heights, and down for depths. */
public enum Positive {
  UP,
  DOWN;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

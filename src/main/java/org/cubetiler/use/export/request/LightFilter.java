package org.cubetiler.use.export.request;

import java.util.Locale;

/** What {@code --filter} takes: the ways to blur a sky for lighting a scene. */
public enum LightFilter {
  IRRADIANCE,
  SPECULAR;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

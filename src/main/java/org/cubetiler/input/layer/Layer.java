package org.cubetiler.input.layer;

import java.io.Serializable;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.LonLatBox;
import org.jspecify.annotations.Nullable;

/**
 * A mosaic with its place in a planet.
 *
 * @param maxLevel the deepest level that it asks for, if it is capped
 * @param blend the angle over which it fades into what lies below, in degrees; 0 if it does not
 */
public record Layer(
    String name,
    @Nullable String credit,
    Source source,
    @Nullable Integer maxLevel,
    Resampling resampling,
    double blend)
    implements Serializable {
  Layer with(Source other) {
    return new Layer(name, credit, other, maxLevel, resampling, blend);
  }

  public Layer with(Resampling other) {
    return new Layer(name, credit, source, maxLevel, other, blend);
  }

  public Layer withBlend(double degrees) {
    return new Layer(name, credit, source, maxLevel, resampling, degrees);
  }

  /** Whether its files, or its blend, can bear on the texels of an area. */
  public boolean isNear(LonLatBox area) {
    return source.isNear(blend == 0 ? area : area.widened(blend));
  }
}

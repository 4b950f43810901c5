package org.cubetiler.input.crs;

import java.io.Serializable;
import org.cubetiler.input.crs.projection.Projector;

/**
 * A projection with its datum, but without false origin and unit.
 *
 * @param title what the file or the registry calls it; empty if nothing
 * @param definition a PROJ string with no other keys than {@link Projector#KEYS}, once {@link
 *     ShiftChoice} has settled it
 * @param shift the name and accuracy of the datum's shift; empty unless it is the registry's
 */
public record Projection(String title, String definition, String shift) implements Serializable {
  /** Degrees, for a grid that is rotated in them. */
  static final Projection GEOGRAPHIC = new Projection("", "+proj=longlat", "");

  public Projector projector() {
    return Projector.of(definition);
  }

  /** Whether it is longitude and latitude, on whatever datum. */
  public boolean isGeographic() {
    return definition.startsWith("+proj=longlat");
  }

  /** For people, as in "transverse Mercator: WGS 84 / UTM zone 18S (EPSG:32718)". */
  public String describe() {
    return projector().name() + ": " + (title.isEmpty() ? definition : title);
  }
}

package org.cubetiler.input.crs;

import java.util.Optional;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Vertical;

/** What well-known text says of heights. */
final class WktVertical {
  private WktVertical() {}

  static Vertical of(WktNode root) {
    Optional<WktNode> system = root.first("VERT_?CS|VERTCRS");
    if (system.isEmpty()) {
      return root.all("AXIS")
          .filter(axis -> axis.plainName().startsWith("ellipsoidalheight"))
          .findFirst()
          .map(axis -> in(axis).above(Heights.ELLIPSOID, null))
          .orElse(Vertical.UNKNOWN);
    }
    WktNode vertical = system.get();
    // ESRI names a geodetic datum, and version 1 gives the datum the type 2002.
    boolean ellipsoidal =
        vertical.first("SPHEROID").isPresent()
            || vertical.all("VERT_DATUM").anyMatch(datum -> datum.text(1).equals("2002"));
    boolean unnamed =
        vertical.all("V(ERT_)?DATUM").anyMatch(datum -> datum.plainName().equals("unknown"));
    boolean down =
        vertical.all("AXIS").anyMatch(axis -> axis.text(1).equalsIgnoreCase("down"))
            || vertical.parameters().stream()
                .anyMatch(each -> each.plainName().equals("direction") && each.number(1) < 0);
    Vertical own = in(vertical).counted(down ? Positive.DOWN : null);
    return unnamed && !ellipsoidal
        ? own
        : own.above(ellipsoidal ? Heights.ELLIPSOID : Heights.GEOID, surfaceOf(vertical.text(0)));
  }

  /** The surface that a vertical system is named after: "NAVD88" for "NAVD88 height (ftUS)". */
  static String surfaceOf(String name) {
    return name.replaceFirst("(?i)( geoid)? (height|depth).*", "");
  }

  private static Vertical in(WktNode node) {
    return Vertical.UNKNOWN.withUnit(
        LengthUnit.ofSize(node.unit(0))
            .map(LengthUnit::toString)
            .orElse(node.first(".*UNIT").map(unit -> unit.text(0)).orElse("")));
  }
}

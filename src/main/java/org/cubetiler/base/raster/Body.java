package org.cubetiler.base.raster;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;

/** The planet or moon that a raster shows. Radii are in metres, and are only metadata. */
public record Body(String name, double equatorialRadius, double polarRadius)
    implements Serializable {
  /** The unit sphere, for a raster that does not say what it shows. */
  public static final Body UNKNOWN = new Body("unknown", 1, 1);

  public static final Body EARTH = new Body("earth", 6378137, 6356752.314245179);

  /** WGS 84 for the Earth; the IAU's figures, or mean radii, for the rest. */
  private static final List<Body> KNOWN =
      List.of(
          EARTH,
          sphere("moon", 1737400),
          new Body("mars", 3396190, 3376200),
          sphere("mercury", 2439400),
          sphere("venus", 6051800),
          sphere("io", 1821490),
          sphere("europa", 1560800),
          sphere("ganymede", 2631200),
          sphere("callisto", 2410300),
          sphere("titan", 2575000),
          sphere("enceladus", 252100),
          sphere("ceres", 470000),
          sphere("pluto", 1188300));

  /** How far the radii of one body's reference figures may differ. */
  private static final double RADIUS_TOLERANCE = 0.006;

  private static Body sphere(String name, double radius) {
    return new Body(name, radius, radius);
  }

  public static Optional<Body> named(String name) {
    return KNOWN.stream().filter(body -> body.name.equalsIgnoreCase(name.strip())).findFirst();
  }

  /** A body with these radii, named after the known one that they fit. */
  public static Body withRadii(double equatorial, double polar) {
    if (!(equatorial > 0 && polar > 0 && equatorial + polar < 1e13)) {
      throw new BadInputException(
          "radii of "
              + Numbers.exact(equatorial)
              + " and "
              + Numbers.exact(polar)
              + " m are not possible");
    }
    Body unnamed = new Body("other", equatorial, polar);
    return KNOWN.stream()
        .filter(unnamed::isSameAs)
        .findFirst()
        .map(known -> new Body(known.name, equatorial, polar))
        .orElse(unnamed);
  }

  public static Body withFlattening(double equatorial, double inverseFlattening) {
    return withRadii(
        equatorial, inverseFlattening == 0 ? equatorial : equatorial * (1 - 1 / inverseFlattening));
  }

  /** Reads a body's name, or a radius in metres. */
  public static Body parse(String text) {
    Optional<Body> known = named(text);
    if (known.isPresent()) {
      return known.get();
    }
    try {
      double radius = Numbers.parse(text, "the radius");
      return withRadii(radius, radius);
    } catch (BadInputException e) {
      throw new BadInputException(
          "give a radius in metres, or one of "
              + KNOWN.stream().map(Body::name).collect(Collectors.joining(", ")));
    }
  }

  public boolean isSameAs(Body other) {
    return Math.abs(equatorialRadius / other.equatorialRadius - 1) < RADIUS_TOLERANCE;
  }

  /** What latitude means on this figure, where a file does not say. */
  public Latitude usualLatitude() {
    return equatorialRadius == polarRadius ? Latitude.PLANETOCENTRIC : Latitude.GEODETIC;
  }
}

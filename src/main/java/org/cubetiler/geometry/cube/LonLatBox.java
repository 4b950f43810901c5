package org.cubetiler.geometry.cube;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * A range of longitude and latitude, in degrees. West is never above east: a box that crosses the
 * antimeridian runs past 180.
 */
public record LonLatBox(double west, double south, double east, double north)
    implements Serializable {
  public static final LonLatBox SPHERE = new LonLatBox(-180, -90, 180, 90);

  public boolean intersects(LonLatBox other) {
    double apart = (west + east - other.west - other.east) / 2;
    return south <= other.north
        && other.south <= north
        && Math.abs(apart - 360 * Math.rint(apart / 360))
            <= (east - west + other.east - other.west) / 2;
  }

  /** This box, grown on each side by a share of its own size. */
  public LonLatBox grown(double share) {
    double dx = (east - west) * share;
    double dy = (north - south) * share;
    return new LonLatBox(west - dx, south - dy, east + dx, north + dy);
  }

  /** A box that holds every place within an angle of this one, over a pole too. */
  public LonLatBox widened(double degrees) {
    double farthest = Math.max(north, -south) + degrees;
    double across = farthest < 90 ? degrees / StrictMath.cos(Math.toRadians(farthest)) : 180;
    return across < 180
        ? new LonLatBox(west - across, south - degrees, east + across, north + degrees)
        : new LonLatBox(-180, south - degrees, 180, north + degrees);
  }

  public static LonLatBox at(LonLat place) {
    return new LonLatBox(place.lon(), place.lat(), place.lon(), place.lat());
  }

  /** This box, grown by so many degrees of longitude and of latitude on each side. */
  public LonLatBox padded(double across, double down) {
    return new LonLatBox(west - across, south - down, east + across, north + down);
  }

  /** The same box, moved by whole turns to lie nearest to a longitude. */
  public LonLatBox near(double lon) {
    double turns = 360 * Math.rint((lon - (west + east) / 2) / 360);
    return new LonLatBox(west + turns, south, east + turns, north);
  }

  /** The smallest box that holds this one and another as it lies, without moving it by a turn. */
  public LonLatBox union(LonLatBox other) {
    return new LonLatBox(
        Math.min(west, other.west),
        Math.min(south, other.south),
        Math.max(east, other.east),
        Math.max(north, other.north));
  }

  public boolean contains(LonLatBox other) {
    LonLatBox inner = other.near((west + east) / 2);
    return south <= inner.south
        && inner.north <= north
        && (east - west >= 360 || (west <= inner.west && inner.east <= east));
  }

  /**
   * The area that this box shares with another, in degrees of longitude times those of latitude.
   */
  public double overlap(LonLatBox other) {
    LonLatBox moved = other.near((west + east) / 2);
    double across = 0;
    for (int turn = -360; turn <= 360; turn += 360) {
      across += Math.max(0, Math.min(east, moved.east + turn) - Math.max(west, moved.west + turn));
    }
    return across * Math.max(0, Math.min(north, other.north) - Math.max(south, other.south));
  }

  /** A box that holds all that this one shares with another, which must overlap it. */
  public LonLatBox clippedTo(LonLatBox other) {
    LonLatBox moved = other.near((west + east) / 2);
    LonLatBox narrower = width() <= other.width() ? this : moved;
    // Two wide boxes may meet at both ends.
    boolean twice = width() + other.width() > 360;
    return new LonLatBox(
        twice ? narrower.west : Math.max(west, moved.west),
        Math.max(south, other.south),
        twice ? narrower.east : Math.min(east, moved.east),
        Math.min(north, other.north));
  }

  public double width() {
    return east - west;
  }

  public double height() {
    return north - south;
  }

  /** The latitude nearest to the equator, without its sign. */
  public double fromEquator() {
    return Math.max(0, Math.max(south, -north));
  }

  /** The longer side, in degrees of arc. */
  public double side() {
    return Math.max(height(), width() * StrictMath.cos(Math.toRadians(fromEquator())));
  }

  /** The edges as --bounds takes them, rounded outwards to about ten metres on the Earth. */
  public String edges() {
    return DoubleStream.of(
            Math.floor(west * 1e4 + 1e-6),
            Math.floor(south * 1e4 + 1e-6),
            Math.ceil(east * 1e4 - 1e-6),
            Math.ceil(north * 1e4 - 1e-6))
        .mapToObj(edge -> BigDecimal.valueOf((long) edge, 4).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(","));
  }
}

package org.cubetiler.use.export.map;

import org.cubetiler.use.export.mesh.Vector3;

/**
 * Takes places in a geographic tile to directions, and back. A tile has thousands of points, so
 * their angles are counted from its centre, where a short series stands in for trigonometry.
 */
final class TileFrame {
  /** Up to this angle in radians, or tangent, the series err by less than 2e-16. */
  private static final double SMALL = 0.04;

  /** The tile's side, in radians. */
  private final double side;

  private final double cosLon;
  private final double sinLon;
  private final double cosLat;
  private final double sinLat;

  TileFrame(MapTile tile) {
    side = Math.toRadians(GeographicTiling.degrees(tile.zoom()));
    double lambda = Math.toRadians(GeographicTiling.lon(tile, 0.5));
    double phi = Math.toRadians(GeographicTiling.lat(tile, 0.5));
    cosLon = Math.cos(lambda);
    sinLon = Math.sin(lambda);
    cosLat = Math.cos(phi);
    sinLat = Math.sin(phi);
  }

  /** The unit vector at shares of the tile's side, from its south-west corner. */
  Vector3 up(double across, double north) {
    double cosEast = cos((across - 0.5) * side);
    double sinEast = sin((across - 0.5) * side);
    double cosNorth = cos((north - 0.5) * side);
    double sinNorth = sin((north - 0.5) * side);
    double fromAxis = cosLat * cosNorth - sinLat * sinNorth;
    return new Vector3(
        fromAxis * (cosLon * cosEast - sinLon * sinEast),
        fromAxis * (sinLon * cosEast + cosLon * sinEast),
        sinLat * cosNorth + cosLat * sinNorth);
  }

  /** The share of the tile's side at which a direction lies, from the west. */
  double across(Vector3 up) {
    return 0.5 + atan2(up.y() * cosLon - up.x() * sinLon, up.x() * cosLon + up.y() * sinLon) / side;
  }

  /** The share of the tile's side at which a direction lies, from the south. */
  double north(Vector3 up) {
    double fromAxis = Math.sqrt(up.x() * up.x() + up.y() * up.y());
    return 0.5
        + atan2(up.z() * cosLat - fromAxis * sinLat, fromAxis * cosLat + up.z() * sinLat) / side;
  }

  private static double sin(double angle) {
    double square = angle * angle;
    return Math.abs(angle) > SMALL
        ? Math.sin(angle)
        : angle * (1 - square * (1.0 / 6 - square * (1.0 / 120 - square * (1.0 / 5040))));
  }

  private static double cos(double angle) {
    double square = angle * angle;
    return Math.abs(angle) > SMALL
        ? Math.cos(angle)
        : 1 - square * (0.5 - square * (1.0 / 24 - square * (1.0 / 720)));
  }

  private static double atan2(double y, double x) {
    double tangent = y / x;
    double square = tangent * tangent;
    return Math.abs(y) >= SMALL * x
        ? Math.atan2(y, x)
        : tangent
            * (1 - square * (1.0 / 3 - square * (0.2 - square * (1.0 / 7 - square * (1.0 / 9)))));
  }
}

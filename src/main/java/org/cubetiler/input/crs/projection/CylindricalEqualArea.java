package org.cubetiler.input.crs.projection;

/**
 * Lambert's cylindrical equal-area projection, as of EASE-Grid 2, with its scale on the equator.
 */
record CylindricalEqualArea(Ellipsoid figure, double scale) implements Formula {
  @Override
  public void forward(double lon, double lat, double[] xy) {
    xy[0] = figure.a() * scale * lon;
    xy[1] = figure.a() * figure.zone(lat) / (2 * scale);
  }

  @Override
  public void inverse(double x, double y, double[] lonLat) {
    lonLat[0] = x / (figure.a() * scale);
    lonLat[1] = figure.latitudeOfZone(2 * scale * y / figure.a());
  }
}

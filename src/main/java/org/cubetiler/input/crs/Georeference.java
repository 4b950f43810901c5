package org.cubetiler.input.crs;

import java.io.Serializable;
import java.util.List;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.geometry.cube.LonLatBox;
import org.jspecify.annotations.Nullable;

/**
 * Where a file says that its pixels lie.
 *
 * @param transform from the outer corner of the first pixel, to degrees or to the projection's
 *     plane
 * @param projection null if the grid is equirectangular
 * @param point whether the file gives the positions of pixel centres, not of pixel edges
 * @param rows empty if the transform places them
 */
public record Georeference(
    Affine transform,
    @Nullable Projection projection,
    boolean point,
    @Nullable Body body,
    @Nullable Latitude latitude,
    List<Double> rows)
    implements Serializable {
  public Georeference(
      Affine transform,
      @Nullable Projection projection,
      boolean point,
      @Nullable Body body,
      @Nullable Latitude latitude) {
    this(transform, projection, point, body, latitude, List.of());
  }

  /**
   * With the latitude of each row, in the file's order. No coordinate is then moved to fit the
   * sphere.
   */
  public Georeference withRows(List<Double> latitudes) {
    return new Georeference(transform, projection, point, body, latitude, List.copyOf(latitudes));
  }

  /**
   * An equirectangular grid. The steps are signed: a north-up raster has a negative {@code
   * latStep}.
   */
  public static Georeference ofDegrees(
      double cornerLon,
      double cornerLat,
      double lonStep,
      double latStep,
      boolean point,
      @Nullable Body body,
      @Nullable Latitude latitude) {
    return new Georeference(
        new Affine(cornerLon, lonStep, 0, cornerLat, 0, latStep), null, point, body, latitude);
  }

  public static Georeference spanning(LonLatBox bounds, int width, int height) {
    return ofDegrees(
        bounds.west(),
        bounds.north(),
        (bounds.east() - bounds.west()) / width,
        (bounds.south() - bounds.north()) / height,
        false,
        null,
        null);
  }

  /** The same grid, counted from another pixel. */
  public Georeference from(double column, double row) {
    return new Georeference(transform.from(column, row), projection, point, body, latitude);
  }

  /** A grid from the same corner whose pixels are this many times as wide and as high. */
  public Georeference scaled(double across, double down) {
    return new Georeference(transform.scaled(across, down), projection, point, body, latitude);
  }

  public boolean isSouthUp() {
    return transform.yPerRow() > 0;
  }

  /** The same area with its rows in the opposite order. */
  public Georeference upsideDown(int height) {
    return from(0, height).scaled(1, -1);
  }

  public Georeference on(@Nullable Body newBody, @Nullable Latitude newLatitude) {
    return new Georeference(transform, projection, point, newBody, newLatitude, rows);
  }

  Georeference in(@Nullable Projection plane) {
    return new Georeference(transform, plane, point, body, latitude, rows);
  }
}

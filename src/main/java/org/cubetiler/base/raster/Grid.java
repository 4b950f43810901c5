package org.cubetiler.base.raster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;

/**
 * An equirectangular grid, north up and east right. Pixel (i, j) spans x from i to i + 1 and y from
 * j to j + 1. West and north are the outer edges of the first pixel; all angles are in degrees.
 *
 * @param rows if they are not evenly spaced, the latitudes of the northern edge, of each row's
 *     centre and of the southern edge, between which latitude is linear; {@code latStep} is then
 *     the least step. Otherwise empty.
 */
public record Grid(
    int width,
    int height,
    double west,
    double north,
    double lonStep,
    double latStep,
    List<Double> rows)
    implements PixelGrid {
  /** Pixels by which two positions may differ and still count as the same. */
  public static final double SAME_POSITION = 1e-3;

  /** The most pixels a side that a source may have: 2.4 m pixels on the Earth. */
  public static final int MAX_SIDE = 1 << 24;

  public Grid(int width, int height, double west, double north, double lonStep, double latStep) {
    this(width, height, west, north, lonStep, latStep, List.of());
  }

  /**
   * This grid with its rows at some latitudes, from the north. An outer row that is nearer to a
   * pole than to the next row reaches that pole.
   */
  public Grid withRowsAt(List<Double> centres) {
    int last = centres.size() - 1;
    double first = centres.get(0) - centres.get(1);
    double end = centres.get(last - 1) - centres.get(last);
    List<Double> all = new ArrayList<>(centres);
    all.add(
        0, centres.get(0) < 90 && centres.get(0) + first >= 90 ? 90 : centres.get(0) + first / 2);
    all.add(
        centres.get(last) > -90 && centres.get(last) - end <= -90
            ? -90
            : centres.get(last) - end / 2);
    double least =
        IntStream.range(0, last)
            .mapToDouble(row -> centres.get(row) - centres.get(row + 1))
            .min()
            .orElseThrow();
    return new Grid(width, height, west, all.get(0), lonStep, least, List.copyOf(all));
  }

  private double yOfNode(int node) {
    return Math.max(0, Math.min(height, node - 0.5));
  }

  private double slope(int node) {
    return (rows.get(node) - rows.get(node + 1)) / (yOfNode(node + 1) - yOfNode(node));
  }

  private int nodeAbove(double y) {
    return (int) Math.max(0, Math.min(height, Math.floor(y + 0.5)));
  }

  /** The degrees between rows, at a position. */
  public double latStepAt(double y) {
    return rows.isEmpty() ? latStep : slope(nodeAbove(y));
  }

  public static Grid sphere(int width, int height) {
    return new Grid(width, height, -180, 90, 360.0 / width, 180.0 / height);
  }

  public double x(double lon) {
    return (lon - west) / lonStep;
  }

  public double y(double lat) {
    if (rows.isEmpty()) {
      return (north - lat) / latStep;
    }
    int found = Collections.binarySearch(rows, lat, Comparator.reverseOrder());
    int node = Math.max(0, Math.min(height, found < 0 ? -found - 2 : found));
    return yOfNode(node) + (rows.get(node) - lat) / slope(node);
  }

  public double lon(double x) {
    return west + x * lonStep;
  }

  public double lat(double y) {
    return rows.isEmpty()
        ? north - y * latStep
        : rows.get(nodeAbove(y)) - (y - yOfNode(nodeAbove(y))) * latStepAt(y);
  }

  public double pixelsPerTurn() {
    return 360 / lonStep;
  }

  /** Whether the last column is followed by the first. */
  public boolean wraps() {
    return Math.abs(pixelsPerTurn() - width) < SAME_POSITION;
  }

  public boolean reachesNorthPole() {
    return y(90) > -SAME_POSITION;
  }

  public boolean reachesSouthPole() {
    return y(-90) < height + SAME_POSITION;
  }

  @Override
  public boolean coversSphere() {
    return wraps() && reachesNorthPole() && reachesSouthPole();
  }

  @Override
  public boolean mayReach(PixelBox pixels, LonLatBox area) {
    return true;
  }

  @Override
  public double finestStep() {
    return Math.min(lonStep, latStep);
  }

  @Override
  public double widestStep() {
    return Math.max(
        lonStep,
        IntStream.range(0, rows.size() - 1).mapToDouble(this::slope).max().orElse(latStep));
  }

  @Override
  public LonLat placeAt(double x, double y) {
    return new LonLat(lon(x), lat(y));
  }

  @Override
  public double solidAngle(long column, long row) {
    return Math.toRadians(lonStep) * (sineAt(row) - sineAt(row + 1));
  }

  private double sineAt(long row) {
    return StrictMath.sin(Math.toRadians(Math.max(-90, Math.min(90, lat((double) row)))));
  }

  @Override
  public double density(double lat) {
    return 1 / (lonStep * latStep);
  }

  /** The outer edges of some pixels. A row on a pole reaches past it. */
  @Override
  public LonLatBox extent(PixelBox pixels) {
    return new LonLatBox(
        lon((double) pixels.x()),
        lat((double) pixels.endY()),
        lon((double) pixels.endX()),
        lat((double) pixels.y()));
  }
}

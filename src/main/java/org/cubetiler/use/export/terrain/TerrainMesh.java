package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.Resampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.use.export.mesh.Globe;
import org.cubetiler.use.export.mesh.OrientedBox;
import org.cubetiler.use.export.mesh.Vector3;

/**
 * A node's heights as a regular grid on the body's ellipsoid. A vertex is row · VERTICES + column.
 */
final class TerrainMesh {
  static final int SEGMENTS = 64;
  static final int VERTICES = SEGMENTS + 1;

  /** The vertices a side with a ring of the neighbours', so that normals agree along edges. */
  private static final int RINGED = VERTICES + 2;

  private final Vector3[] ups = new Vector3[RINGED * RINGED];
  private final Vector3[] positions = new Vector3[ups.length];
  private final double[] heights = new double[ups.length];

  /** Reads the coarsest level, up to {@code finest}, that has a texel for each segment. */
  TerrainMesh(TileReader tiles, TileAddress node, int finest) throws IOException {
    PyramidSettings settings = tiles.settings();
    Resampler.Places places =
        (x, y) -> TexturePoint.within(node, (x - 0.5) / SEGMENTS, (y - 0.5) / SEGMENTS);
    double[] values =
        Resampler.of(tiles, node, SEGMENTS, finest)
            .vertices(places, new PixelBox(-1, -1, RINGED, RINGED))[0];
    Globe globe = new Globe(settings.body(), settings.figure().latitude());

    for (int i = 0; i < ups.length; i++) {
      int row = i / RINGED;
      TexturePoint point = places.at(i % RINGED - 0.5, row - 0.5);
      double[] direction = point.gnomonic(settings.grid().mapping()).direction();
      heights[i] = values[i] * tiles.pyramid().manifest().vertical().heightPerUnit();
      ups[i] = Vector3.along(direction);
      positions[i] = globe.position(ups[i], Double.isNaN(heights[i]) ? 0 : heights[i]);
    }
  }

  private static int ringed(int vertex) {
    return (vertex / VERTICES + 1) * RINGED + vertex % VERTICES + 1;
  }

  boolean has(int vertex) {
    return !Double.isNaN(height(vertex));
  }

  double height(int vertex) {
    return heights[ringed(vertex)];
  }

  Vector3 position(int vertex) {
    return positions[ringed(vertex)];
  }

  Vector3 up(int vertex) {
    return ups[ringed(vertex)];
  }

  Vector3 normal(int vertex) {
    int i = ringed(vertex);
    return difference(i, RINGED).cross(difference(i, 1)).unit();
  }

  /** The vector between the vertices on either side. A missing one counts as level with this. */
  private Vector3 difference(int i, int step) {
    return beside(i + step, i).minus(beside(i - step, i));
  }

  private Vector3 beside(int neighbour, int i) {
    return Double.isNaN(heights[neighbour])
        ? positions[neighbour].plus(ups[neighbour].times(heights[i]))
        : positions[neighbour];
  }

  int centre() {
    return VERTICES * VERTICES / 2;
  }

  /** Unit axes along the grid's rows, across them and up, at its centre. */
  List<Vector3> axes() {
    return OrientedBox.axes(up(centre()), up(centre() + 1).minus(up(centre() - 1)));
  }

  /** About the length of a segment. */
  double spacing() {
    return up(centre() + 1).minus(up(centre())).length() * position(centre()).length();
  }

  static boolean isOnEdge(int vertex) {
    return vertex % VERTICES % SEGMENTS == 0 || vertex / VERTICES % SEGMENTS == 0;
  }

  /** The vertices around the edge, clockwise from outside, ending with the first again. */
  static int[] outline() {
    return IntStream.rangeClosed(0, 4 * SEGMENTS)
        .map(
            i -> {
              int along = i % SEGMENTS;
              return switch (i / SEGMENTS % 4) {
                case 0 -> along;
                case 1 -> along * VERTICES + SEGMENTS;
                case 2 -> VERTICES * VERTICES - 1 - along;
                default -> (SEGMENTS - along) * VERTICES;
              };
            })
        .toArray();
  }

  /**
   * How far a neighbour that is two levels coarser may pass from this edge, by slope and by sag.
   */
  double edgeGap() {
    int[] outline = outline();
    double step =
        IntStream.range(1, outline.length)
            .mapToDouble(i -> Math.abs(height(outline[i]) - height(outline[i - 1])))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    return 2 * step + spacing() * (0.02 + 3 * spacing() / position(centre()).length());
  }

  /**
   * The largest distance of a child's vertex from its place on this mesh; NaN if this has a hole
   * there. The child's triangles lie within this mesh's, so no point between is farther.
   */
  double distanceTo(TerrainMesh child, int quadrant) {
    double farthest = 0;
    for (int vertex = 0; vertex < VERTICES * VERTICES; vertex++) {
      int column = vertex % VERTICES + quadrant % 2 * SEGMENTS;
      int row = vertex / VERTICES + quadrant / 2 * SEGMENTS;
      int before = row / 2 * VERTICES + column / 2;
      int after = (row + 1) / 2 * VERTICES + (column + 1) / 2;
      if (child.has(vertex)) {
        farthest =
            Math.max(
                farthest,
                has(before) && has(after)
                    ? position(before)
                        .plus(position(after))
                        .times(0.5)
                        .minus(child.position(vertex))
                        .length()
                    : Double.NaN);
      }
    }
    return farthest;
  }

  /**
   * The largest distance of an edge vertex from its place on the mesh of an ancestor of this node.
   */
  double edgeDistanceTo(TerrainMesh ancestor, TileAddress node, int depth) {
    int steps = node.level() - depth;
    double farthest = 0;
    for (int vertex : outline()) {
      int ownRow = vertex / VERTICES;
      double x =
          Math.scalb((double) (node.x() % (1 << steps)) * SEGMENTS + vertex % VERTICES, -steps);
      double y = Math.scalb((double) (node.y() % (1 << steps)) * SEGMENTS + ownRow, -steps);
      int column = Math.min(SEGMENTS - 1, (int) x);
      int row = Math.min(SEGMENTS - 1, (int) y);
      Vector3 place = Vector3.ZERO;
      for (int corner = 0; corner < 4; corner++) {
        int right = corner % 2;
        int lower = corner / 2;
        double weight = (1 - Math.abs(x - column - right)) * (1 - Math.abs(y - row - lower));
        place =
            place.plus(ancestor.position((row + lower) * VERTICES + column + right).times(weight));
      }
      farthest =
          has(vertex) ? Math.max(farthest, place.minus(position(vertex)).length()) : farthest;
    }
    return farthest;
  }
}

package org.cubetiler.use.export.map;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.base.raster.Body;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.IndexedTriangles;
import org.cubetiler.use.export.mesh.OrientedBox;
import org.cubetiler.use.export.mesh.Simplifier;
import org.cubetiler.use.export.mesh.Vector3;

/**
 * A tile in Cesium's quantized-mesh 1.0 format, with normals. Tiles of different zooms put a cliff,
 * as at a gap, in different places, by more than Cesium's skirts close. So a tile there has walls
 * of its own under its border.
 */
final class QuantizedMesh {
  /** The highest value of a vertex's longitude, latitude and height within its tile. */
  static final int STEPS = 32767;

  private static final int HEADER_BYTES = 88;
  private static final byte NORMALS = 1;
  private static final byte METADATA = 4;

  /** A distance in radii that is so far out that only the body itself hides a point there. */
  private static final double FAR = 1e6;

  private final TileGround points;
  private final Ground ground;

  private final IndexedTriangles indexed;

  /** The corners of the triangles that are not walls. */
  private final int surfaceCorners;

  QuantizedMesh(TileGround points, Simplifier simplifier) {
    this.points = points;
    this.ground = points.ground;
    simplifier.fit(ground, points.tolerance);
    int[] surface = simplifier.mesh.cornersOf(triangle -> true);
    this.surfaceCorners = surface.length;
    this.indexed =
        points.relief.cliffs()
            ? new IndexedTriangles(ground.withWalls(surface, points::needsWall), 2 * ground.count())
            : new IndexedTriangles(surface, ground.count());
  }

  private boolean isFoot(int vertex) {
    return indexed.points[vertex] >= ground.count();
  }

  /** The ground's point that a vertex is, or that it lies under as the foot of a wall. */
  private int pointOf(int vertex) {
    return indexed.points[vertex] - (isFoot(vertex) ? ground.count() : 0);
  }

  /** The metadata is JSON, or empty. */
  byte[] encode(Body body, byte[] metadata) throws IOException {
    int count = indexed.points.length;
    ByteBuffer out =
        ByteBuffer.allocate(
                HEADER_BYTES + 64 + 16 * count + 4 * indexed.indices.length + metadata.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    putHeader(out, body);
    out.putInt(count);
    int[][] coordinates = new int[3][count];
    for (int vertex = 0; vertex < count; vertex++) {
      coordinates[0][vertex] = ground.x(pointOf(vertex));
      coordinates[1][vertex] = ground.y(pointOf(vertex));
      coordinates[2][vertex] = isFoot(vertex) ? 0 : points.heightStep(pointOf(vertex));
    }
    for (int[] steps : coordinates) {
      putChanges(out, steps);
    }
    out.position(out.position() + (isWide() ? -out.position() & 3 : 0));
    putTriangles(out);
    // West, south, east and north.
    for (int side = 0; side < 4; side++) {
      putEdge(out, coordinates[side % 2], side / 2 * STEPS);
    }
    putNormals(out.put(NORMALS).putInt(2 * count));
    if (metadata.length > 0) {
      out.put(METADATA)
          .putInt(Integer.BYTES + metadata.length)
          .putInt(metadata.length)
          .put(metadata);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void putChanges(ByteBuffer out, int[] steps) {
    int previous = 0;
    for (int step : steps) {
      int change = step - previous;
      out.putShort((short) ((change << 1) ^ (change >> 31)));
      previous = step;
    }
  }

  private boolean isWide() {
    return indexed.points.length > 1 << Short.SIZE;
  }

  private void putIndex(ByteBuffer out, int index) {
    if (isWide()) {
      out.putInt(index);
    } else {
      out.putShort((short) index);
    }
  }

  private void putTriangles(ByteBuffer out) {
    out.putInt(indexed.indices.length / 3);
    int highest = 0;
    for (int index : indexed.indices) {
      putIndex(out, highest - index);
      highest = Math.max(highest, index + 1);
    }
  }

  /** Lists the vertices that have a coordinate of {@code border}. */
  private void putEdge(ByteBuffer out, int[] steps, int border) {
    int start = out.position();
    int count = 0;
    out.putInt(0);
    for (int vertex = 0; vertex < steps.length; vertex++) {
      if (steps[vertex] == border && !isFoot(vertex)) {
        putIndex(out, vertex);
        count++;
      }
    }
    out.putInt(start, count);
  }

  private void putHeader(ByteBuffer out, Body body) {
    List<Vector3> positions = new ArrayList<>(indexed.points.length);
    for (int vertex = 0; vertex < indexed.points.length; vertex++) {
      positions.add(
          isFoot(vertex) ? points.footOf(pointOf(vertex)) : ground.storedPosition(pointOf(vertex)));
    }
    Vector3 centre = OrientedBox.around(positions, Vector3.AXES, 0).centre();
    Vector3 axis = inRadii(centre, body).unit();
    double radiusSquared = 0;
    double leastCos = 1;
    for (Vector3 position : positions) {
      double squared = position.minus(centre).dot(position.minus(centre));
      double cos = cosToOcclusion(axis, inRadii(position, body));
      radiusSquared = squared > radiusSquared ? squared : radiusSquared;
      leastCos = cos < leastCos ? cos : leastCos;
    }
    put(out, centre).putFloat(points.low).putFloat(points.high);
    put(out, centre).putDouble(Math.sqrt(radiusSquared));
    put(out, axis.times(1 / Math.max(1 / FAR, leastCos)));
  }

  private static Vector3 inRadii(Vector3 position, Body body) {
    double perRadius = 1 / body.equatorialRadius();
    return new Vector3(
        position.x() * perRadius, position.y() * perRadius, position.z() / body.polarRadius());
  }

  /**
   * One over the distance at which a point on an axis is seen from wherever a position is, above
   * the unit sphere.
   */
  private static double cosToOcclusion(Vector3 axis, Vector3 position) {
    double length = position.length();
    double cosToHorizon = 1 / Math.max(1, length);
    return (position.dot(axis) * cosToHorizon
            - position.cross(axis).length() * Math.sqrt(1 - cosToHorizon * cosToHorizon))
        / length;
  }

  private static ByteBuffer put(ByteBuffer out, Vector3 vector) {
    return out.putDouble(vector.x()).putDouble(vector.y()).putDouble(vector.z());
  }

  private void putNormals(ByteBuffer out) throws IOException {
    float[] sums = indexed.normals(ground, surfaceCorners);
    for (int vertex = 0; vertex < indexed.points.length; vertex++) {
      putNormal(
          out,
          points.normalOf(
              pointOf(vertex),
              new Vector3(sums[4 * vertex], sums[4 * vertex + 1], sums[4 * vertex + 2])));
    }
  }

  /** A normal is stored as a point of an octahedron, whose lower half is folded outwards. */
  private static void putNormal(ByteBuffer out, Vector3 vector) {
    Vector3 normal =
        vector.times(1 / (Math.abs(vector.x()) + Math.abs(vector.y()) + Math.abs(vector.z())));
    double x = normal.z() < 0 ? Math.copySign(1 - Math.abs(normal.y()), normal.x()) : normal.x();
    double y = normal.z() < 0 ? Math.copySign(1 - Math.abs(normal.x()), normal.y()) : normal.y();
    out.put((byte) (int) (127.5 * x + 128)).put((byte) (int) (127.5 * y + 128));
  }
}

package org.cubetiler.use.export.map;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.Body;
import org.cubetiler.use.export.mesh.DrawOrder;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.Simplifier;
import org.cubetiler.use.export.mesh.Vector3;

/** A tile in Cesium's quantized-mesh 1.0 format, with normals. */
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
  private final int[] triangles;
  private final DrawOrder order;

  QuantizedMesh(TileGround points) {
    this.points = points;
    this.ground = points.ground;
    this.triangles = new Simplifier(ground, points.tolerance).mesh.cornersOf(triangle -> true);
    this.order = new DrawOrder(triangles, ground.count());
  }

  /** The metadata is JSON, or empty. */
  byte[] encode(Body body, byte[] metadata) throws IOException {
    int count = order.points.length;
    ByteBuffer out =
        ByteBuffer.allocate(HEADER_BYTES + 64 + 16 * count + 4 * triangles.length + metadata.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    putHeader(out, body);
    out.putInt(count);
    for (IntUnaryOperator coordinate :
        List.<IntUnaryOperator>of(ground::x, ground::y, points::heightStep)) {
      int previous = 0;
      for (int point : order.points) {
        int change = coordinate.applyAsInt(point) - previous;
        out.putShort((short) ((change << 1) ^ (change >> 31)));
        previous += change;
      }
    }
    boolean wide = count > 1 << Short.SIZE;
    IntConsumer putIndex = wide ? out::putInt : index -> out.putShort((short) index);
    out.position(out.position() + (wide ? -out.position() & 3 : 0)).putInt(triangles.length / 3);
    int highest = 0;
    for (int index : order.indices) {
      putIndex.accept(highest - index);
      highest = Math.max(highest, index + 1);
    }
    // West, south, east and north.
    for (int side = 0; side < 4; side++) {
      IntUnaryOperator coordinate = side % 2 == 0 ? ground::x : ground::y;
      int border = side / 2 * STEPS;
      int[] vertices =
          IntStream.range(0, count)
              .filter(vertex -> coordinate.applyAsInt(order.points[vertex]) == border)
              .toArray();
      out.putInt(vertices.length);
      Arrays.stream(vertices).forEach(putIndex);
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

  private void putHeader(ByteBuffer out, Body body) {
    List<Vector3> positions = Arrays.stream(order.points).mapToObj(ground::storedPosition).toList();
    Vector3 centre =
        new Vector3(
            middle(positions, Vector3::x),
            middle(positions, Vector3::y),
            middle(positions, Vector3::z));
    put(out, centre).putFloat(points.low).putFloat(points.high);
    put(out, centre)
        .putDouble(
            positions.stream()
                .mapToDouble(position -> position.minus(centre).length())
                .max()
                .orElseThrow());
    UnaryOperator<Vector3> inRadii =
        position ->
            new Vector3(
                position.x() / body.equatorialRadius(),
                position.y() / body.equatorialRadius(),
                position.z() / body.polarRadius());
    Vector3 axis = inRadii.apply(centre).unit();
    put(
        out,
        axis.times(
            positions.stream()
                .map(inRadii)
                .mapToDouble(position -> occlusionDistance(axis, position))
                .max()
                .orElseThrow()));
  }

  /**
   * Where on an axis a point must lie to be seen from wherever a position is, above the unit
   * sphere.
   */
  private static double occlusionDistance(Vector3 axis, Vector3 position) {
    double cosToHorizon = 1 / Math.max(1, position.length());
    Vector3 direction = position.unit();
    double cos =
        direction.dot(axis) * cosToHorizon
            - direction.cross(axis).length() * Math.sqrt(1 - cosToHorizon * cosToHorizon);
    return 1 / Math.max(1 / FAR, cos);
  }

  private static double middle(List<Vector3> positions, ToDoubleFunction<Vector3> coordinate) {
    DoubleSummaryStatistics range = positions.stream().mapToDouble(coordinate).summaryStatistics();
    return (range.getMin() + range.getMax()) / 2;
  }

  private static ByteBuffer put(ByteBuffer out, Vector3 vector) {
    return out.putDouble(vector.x()).putDouble(vector.y()).putDouble(vector.z());
  }

  /** A normal is stored as a point of an octahedron, whose lower half is folded outwards. */
  private void putNormals(ByteBuffer out) throws IOException {
    Vector3[] sums = ground.normals(triangles);
    for (int point : order.points) {
      Vector3 normal = ground.isOnBorder(point) ? points.normalOnBorder(point) : sums[point];
      normal =
          normal.times(1 / (Math.abs(normal.x()) + Math.abs(normal.y()) + Math.abs(normal.z())));
      double x = normal.z() < 0 ? Math.copySign(1 - Math.abs(normal.y()), normal.x()) : normal.x();
      double y = normal.z() < 0 ? Math.copySign(1 - Math.abs(normal.x()), normal.y()) : normal.y();
      out.put((byte) Math.round((x + 1) * 127.5)).put((byte) Math.round((y + 1) * 127.5));
    }
  }
}

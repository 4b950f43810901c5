package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Ramp;
import org.cubetiler.pyramid.colour.RampStrip;
import org.cubetiler.use.export.mesh.DrawOrder;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.Vector3;
import org.jspecify.annotations.Nullable;

/** An adaptive mesh with its skirt, as quantised and compressed glTF. */
final class AdaptiveModel {
  /** Each vertex's position, on the lattice. */
  final List<Vector3> positions = new ArrayList<>();

  private final NodeGround points;
  private final Ground ground;
  private final double step;

  /** The draw order of the ground's points, and then again of those at the foot of the skirt. */
  private final DrawOrder order;

  private final float[] normals;

  AdaptiveModel(
      NodeHeights heights, TileAddress node, NodeGround points, int[] triangles, Skirt skirt)
      throws IOException {
    this.points = points;
    this.ground = points.ground;
    this.step = heights.scales.step(node.level());
    this.order = new DrawOrder(withSkirt(triangles), 2 * ground.count());
    this.normals = new float[4 * order.points.length];
    Vector3[] sums = ground.normals(triangles);
    for (int vertex = 0; vertex < order.points.length; vertex++) {
      int point = pointOf(vertex);
      double across = points.across(point);
      double down = points.down(point);
      positions.add(
          order.points[vertex] == point
              ? ground.storedPosition(point)
              : ground.position(point).plus(skirt.fall(across, down)).roundedTo(step));
      double[] normal =
          (ground.isOnBorder(point)
                  ? heights.normal(node, across, down, ground.height(point))
                  : sums[point])
              .unit()
              .yUp();
      for (int axis = 0; axis < 3; axis++) {
        normals[4 * vertex + axis] = (float) normal[axis];
      }
    }
  }

  private int pointOf(int vertex) {
    return order.points[vertex] % ground.count();
  }

  private int[] withSkirt(int[] triangles) {
    IntStream.Builder skirt = IntStream.builder();
    for (int corner = 0; corner < triangles.length; corner++) {
      int from = triangles[corner];
      int to = triangles[corner % 3 == 2 ? corner - 2 : corner + 1];
      if ((ground.x(from) == ground.x(to) && ground.x(to) % ground.side == 0)
          || (ground.y(from) == ground.y(to) && ground.y(to) % ground.side == 0)) {
        int foot = from + ground.count();
        IntStream.of(to, from, foot, to, foot, to + ground.count()).forEach(skirt);
      }
    }
    return IntStream.concat(Arrays.stream(triangles), skirt.build()).toArray();
  }

  byte[] toGlb(byte @Nullable [] jpeg, Ramp ramp, String credits) {
    List<double[]> places = positions.stream().map(Vector3::yUp).toList();
    double[] origin = new double[3];
    Arrays.setAll(
        origin, axis -> places.stream().mapToDouble(place -> place[axis]).min().orElseThrow());
    int[] steps = new int[3 * places.size()];
    for (int i = 0; i < steps.length; i++) {
      long count = Math.round((places.get(i / 3)[i % 3] - origin[i % 3]) / step);
      if (count > PackedGlb.MAX_STEPS) {
        throw new BadInputException(
            "a mesh is too tall for steps of "
                + Numbers.rounded(step, 2)
                + " m; give a larger --max-error");
      }
      steps[i] = (int) count;
    }
    PackedGlb packed = new PackedGlb(origin, step);
    if (!credits.isEmpty()) {
      packed.glb.copyright(credits);
    }
    packed.positions(steps);
    packed.normals(normals);
    int[] texture = new int[2 * places.size()];
    for (int vertex = 0; vertex < places.size(); vertex++) {
      int point = pointOf(vertex);
      texture[2 * vertex] =
          jpeg == null
              ? RampStrip.placeOf(ramp, ground.height(point))
              : (int) Math.round(65535 * points.across(point));
      texture[2 * vertex + 1] = jpeg == null ? 0 : (int) Math.round(65535 * points.down(point));
    }
    packed.textureCoordinates(texture, jpeg != null);
    packed.glb.texture(
        jpeg == null ? RampStrip.png(ramp) : jpeg,
        jpeg == null ? "image/png" : "image/jpeg",
        jpeg != null);
    packed.triangles(order.indices, places.size());
    return packed.glb.toBytes();
  }
}

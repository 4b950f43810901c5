package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Ramp;
import org.cubetiler.pyramid.colour.RampStrip;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.IndexedTriangles;
import org.cubetiler.use.export.mesh.Vector3;
import org.jspecify.annotations.Nullable;

/** An adaptive mesh with its skirt, as quantised and compressed glTF. */
final class AdaptiveModel {
  /** Each vertex's position, on the lattice. */
  final List<Vector3> positions;

  private final NodeGround points;
  private final Ground ground;
  private final double step;

  /** The triangles count the ground's points, and then each of those again at the skirt's foot. */
  private final IndexedTriangles indexed;

  private final float[] normals;

  AdaptiveModel(
      NodeHeights heights, TileAddress node, NodeGround points, int[] triangles, Skirt skirt)
      throws IOException {
    this.points = points;
    this.ground = points.ground;
    this.step = heights.scales.step(node.level());
    this.indexed =
        new IndexedTriangles(ground.withWalls(triangles, point -> true), 2 * ground.count());
    this.normals = indexed.normals(ground, triangles.length);
    this.positions = new ArrayList<>(indexed.points.length);
    for (int point : indexed.points) {
      if (point < ground.count() && !ground.isOnBorder(point)) {
        addInner(point);
      } else {
        addOnBorder(point, heights, node, skirt);
      }
    }
  }

  private void addInner(int point) {
    int at = 4 * positions.size();
    setNormal(positions.size(), new Vector3(normals[at], normals[at + 1], normals[at + 2]));
    positions.add(ground.storedPosition(point));
  }

  /** The foot of the skirt comes after its top, and is lit like it. */
  private void addOnBorder(int point, NodeHeights heights, TileAddress node, Skirt skirt)
      throws IOException {
    int vertex = positions.size();
    int top = pointOf(vertex);
    double across = points.across(top);
    double down = points.down(top);
    if (point == top) {
      setNormal(vertex, heights.normal(node, across, down, ground.height(top)));
      positions.add(ground.storedPosition(top));
    } else {
      System.arraycopy(normals, 4 * indexed.vertexOf(top), normals, 4 * vertex, 3);
      positions.add(ground.position(top).plus(skirt.fall(across, down)).roundedTo(step));
    }
  }

  private void setNormal(int vertex, Vector3 direction) {
    Vector3 normal = direction.unit();
    for (int axis = 0; axis < 3; axis++) {
      normals[4 * vertex + axis] = (float) normal.yUp(axis);
    }
  }

  private int pointOf(int vertex) {
    int point = indexed.points[vertex];
    return point < ground.count() ? point : point - ground.count();
  }

  byte[] toGlb(byte @Nullable [] jpeg, Ramp ramp, String credits) {
    // The origin is the least corner along glTF's axes, the last of which is the body's -y.
    double[] origin = new Vector3(rangeOf(0)[0], rangeOf(1)[1], rangeOf(2)[0]).yUp();
    PackedGlb packed = new PackedGlb(origin, step);
    if (!credits.isEmpty()) {
      packed.glb.copyright(credits);
    }
    packed.positions(stepsFrom(origin));
    packed.normals(normals);
    packed.textureCoordinates(jpeg == null ? placesOn(ramp) : placesInImage(), jpeg != null);
    packed.glb.texture(
        jpeg == null ? RampStrip.png(ramp) : jpeg,
        jpeg == null ? "image/png" : "image/jpeg",
        jpeg != null);
    packed.triangles(indexed.indices, positions.size());
    return packed.glb.toBytes();
  }

  private double[] rangeOf(int axis) {
    return Vector3.AXES.get(axis).rangeOf(positions);
  }

  private int[] stepsFrom(double[] origin) {
    int[] steps = new int[3 * positions.size()];
    double perStep = 1 / step;
    for (int vertex = 0; vertex < positions.size(); vertex++) {
      for (int axis = 0; axis < 3; axis++) {
        double count = Math.rint((positions.get(vertex).yUp(axis) - origin[axis]) * perStep);
        if (count > PackedGlb.MAX_STEPS) {
          throw new BadInputException(
              "a mesh is too tall for steps of "
                  + Numbers.rounded(step, 2)
                  + " m; give a larger --max-error");
        }
        steps[3 * vertex + axis] = (int) count;
      }
    }
    return steps;
  }

  private int[] placesOn(Ramp ramp) {
    int[] places = new int[2 * positions.size()];
    for (int vertex = 0; vertex < positions.size(); vertex++) {
      places[2 * vertex] = RampStrip.placeOf(ramp, ground.height(pointOf(vertex)));
    }
    return places;
  }

  private int[] placesInImage() {
    int[] places = new int[2 * positions.size()];
    for (int vertex = 0; vertex < positions.size(); vertex++) {
      places[2 * vertex] = (int) Math.round(65535 * points.across(pointOf(vertex)));
      places[2 * vertex + 1] = (int) Math.round(65535 * points.down(pointOf(vertex)));
    }
    return places;
  }
}

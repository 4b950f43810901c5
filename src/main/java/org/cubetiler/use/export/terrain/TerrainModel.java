package org.cubetiler.use.export.terrain;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.Srgb;
import org.cubetiler.pyramid.colour.Ramp;
import org.cubetiler.use.export.mesh.Vector3;
import org.jspecify.annotations.Nullable;

/**
 * A mesh's triangles, with a skirt that hangs from its edge and hides the gaps to its neighbours.
 */
final class TerrainModel {
  private static final int GRID = TerrainMesh.VERTICES * TerrainMesh.VERTICES;

  /** Edges reach this much past their place, as rounding to floats would open a slit along them. */
  private static final double OVERLAP = 2e-6;

  private final TerrainMesh mesh;
  private final double skirt;

  /** The vertices in use. GRID plus a vertex is the one that hangs below it. */
  private final int[] vertices;

  private final int[] indices;

  TerrainModel(TerrainMesh mesh, double skirt) {
    this.mesh = mesh;
    this.skirt = skirt;
    IntStream.Builder corners = IntStream.builder();
    for (int row = 0; row < TerrainMesh.SEGMENTS; row++) {
      for (int column = 0; column < TerrainMesh.SEGMENTS; column++) {
        int first = row * TerrainMesh.VERTICES + column;
        addQuad(
            corners,
            first,
            first + TerrainMesh.VERTICES,
            first + TerrainMesh.VERTICES + 1,
            first + 1);
      }
    }
    int[] outline = TerrainMesh.outline();
    for (int i = 1; i < outline.length; i++) {
      addQuad(corners, outline[i], outline[i] + GRID, outline[i - 1] + GRID, outline[i - 1]);
    }
    int[] all = corners.build().toArray();
    this.vertices = Arrays.stream(all).sorted().distinct().toArray();
    this.indices =
        Arrays.stream(all).map(vertex -> Arrays.binarySearch(vertices, vertex)).toArray();
  }

  /** Two triangles, anticlockwise. One with a missing corner is a hole. */
  private void addQuad(IntStream.Builder corners, int a, int b, int c, int d) {
    for (int[] triangle : new int[][] {{a, b, c}, {a, c, d}}) {
      if (Arrays.stream(triangle).allMatch(vertex -> mesh.has(vertex % GRID))) {
        Arrays.stream(triangle).forEach(corners);
      }
    }
  }

  boolean isEmpty() {
    return indices.length == 0;
  }

  private Vector3 position(int vertex) {
    Vector3 top = mesh.position(vertex % GRID);
    if (TerrainMesh.isOnEdge(vertex % GRID)) {
      top = top.plus(top.minus(mesh.position(mesh.centre())).times(OVERLAP));
    }
    return vertex < GRID ? top : top.minus(mesh.up(vertex - GRID).times(skirt));
  }

  /** Every valid vertex, and the skirt's. */
  List<Vector3> points() {
    return IntStream.concat(
            IntStream.range(0, GRID).filter(mesh::has),
            Arrays.stream(vertices).filter(vertex -> vertex >= GRID))
        .mapToObj(this::position)
        .toList();
  }

  /** The glTF file: with an image if there is one, and otherwise coloured by height. */
  byte[] toGlb(byte @Nullable [] jpeg, Ramp ramp, String credits) {
    Vector3 origin = position(vertices[vertices.length / 2]);
    GlbWriter glb = new GlbWriter(origin.yUp());
    if (!credits.isEmpty()) {
      glb.copyright(credits);
    }
    glb.floats("POSITION", 3, perVertex(vertex -> position(vertex).minus(origin).yUp()));
    glb.floats("NORMAL", 3, perVertex(vertex -> mesh.normal(vertex % GRID).yUp()));
    if (jpeg == null) {
      glb.colours(
          Arrays.stream(vertices)
              .map(vertex -> ramp.colour(mesh.height(vertex % GRID), 1))
              .flatMap(rgb -> IntStream.of(rgb >> 16, rgb >> 8 & 255, rgb & 255, 255))
              .map(code -> (int) Math.round(65535 * Srgb.toLinear(code)))
              .toArray());
    } else {
      glb.floats(
          "TEXCOORD_0",
          2,
          perVertex(
              vertex ->
                  IntStream.of(vertex % TerrainMesh.VERTICES, vertex % GRID / TerrainMesh.VERTICES)
                      .mapToDouble(step -> (double) step / TerrainMesh.SEGMENTS)
                      .toArray()));
      glb.texture(jpeg, "image/jpeg", true);
    }
    glb.triangles(indices);
    return glb.toBytes();
  }

  private float[] perVertex(IntFunction<double[]> attribute) {
    double[] values =
        Arrays.stream(vertices).mapToObj(attribute).flatMapToDouble(Arrays::stream).toArray();
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }
}

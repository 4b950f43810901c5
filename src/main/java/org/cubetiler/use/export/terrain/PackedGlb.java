package org.cubetiler.use.export.terrain;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.use.export.mesh.Meshopt;

/** Fills a glTF mesh with KHR_mesh_quantization and EXT_meshopt_compression. */
final class PackedGlb {
  private static final String MESHOPT = "EXT_meshopt_compression";
  private static final int BYTE = 5120;
  private static final int UNSIGNED_BYTE = 5121;
  private static final int UNSIGNED_INT = 5125;

  /** Floats hold every whole number up to here. */
  static final int MAX_STEPS = 1 << 24;

  final GlbWriter glb;

  /** The buffer that a reader decodes into. It has no bytes in the file. */
  private final ObjectNode decoded;

  /** A vertex lies at {@code origin} plus {@code step} times its whole coordinates. */
  PackedGlb(double[] origin, double step) {
    glb = new GlbWriter(origin);
    glb.json.withArray("/nodes/0/scale").add(step).add(step).add(step);
    for (String list : List.of("extensionsUsed", "extensionsRequired")) {
      glb.json.putArray(list).add("KHR_mesh_quantization").add(MESHOPT);
    }
    decoded = glb.json.withArray("/buffers").addObject().put("byteLength", 0);
    decoded.putObject("extensions").putObject(MESHOPT).put("fallback", true);
  }

  /**
   * Takes three coordinates a vertex, up to {@link #MAX_STEPS}, of which the least along each axis
   * is 0. They take 16 bits if they fit.
   */
  void positions(int[] steps) {
    int[] most = new int[3];
    for (int i = 0; i < steps.length; i++) {
      most[i % 3] = Math.max(most[i % 3], steps[i]);
    }
    boolean small = (most[0] | most[1] | most[2]) <= Character.MAX_VALUE;
    int stride = small ? 8 : 12;
    byte[] packed = new byte[steps.length / 3 * stride];

    for (int i = 0; i < steps.length; i++) {
      if (small) {
        Samples.putShort(packed, i / 3 * stride + i % 3 * Short.BYTES, steps[i]);
      } else {
        Samples.putInt(packed, i * Float.BYTES, Float.floatToRawIntBits((float) steps[i]));
      }
    }
    ObjectNode accessor =
        attribute(
            "POSITION",
            packed,
            stride,
            small ? GlbWriter.UNSIGNED_SHORT : GlbWriter.FLOAT,
            "VEC3",
            "NONE");
    for (int axis = 0; axis < 3; axis++) {
      accessor.withArray("/min").add(0);
      accessor.withArray("/max").add(most[axis]);
    }
  }

  /** Takes four floats a vertex, of which the last is 0. */
  void normals(float[] vectors) {
    attribute("NORMAL", Meshopt.octahedral(vectors), 4, BYTE, "VEC3", "OCTAHEDRAL")
        .put("normalized", true);
  }

  /** Takes two numbers a vertex: up to 65535 if they are {@code wide}, and otherwise up to 255. */
  void textureCoordinates(int[] values, boolean wide) {
    byte[] bytes = new byte[2 * values.length];
    for (int i = 0; i < values.length; i += 2) {
      Samples.putInt(bytes, 2 * i, values[i] | values[i + 1] << (wide ? Short.SIZE : Byte.SIZE));
    }
    attribute(
            "TEXCOORD_0", bytes, 4, wide ? GlbWriter.UNSIGNED_SHORT : UNSIGNED_BYTE, "VEC2", "NONE")
        .put("normalized", true);
  }

  void triangles(int[] indices, int vertices) {
    // The highest index of a type is reserved.
    boolean small = vertices <= Character.MAX_VALUE;
    ObjectNode view =
        view(
            Meshopt.encodeTriangles(indices, vertices),
            indices.length,
            small ? 2 : 4,
            "TRIANGLES",
            "NONE");
    view.put("target", GlbWriter.INDEX_BUFFER);
    glb.indices(
        glb.accessorOfLastView(
            small ? GlbWriter.UNSIGNED_SHORT : UNSIGNED_INT, indices.length, "SCALAR"));
  }

  private ObjectNode attribute(
      String name, byte[] bytes, int stride, int componentType, String type, String filter) {
    view(
            Meshopt.encodeAttribute(bytes, stride),
            bytes.length / stride,
            stride,
            "ATTRIBUTES",
            filter)
        .put("byteStride", stride)
        .put("target", GlbWriter.VERTEX_BUFFER);
    return glb.attribute(name, glb.accessorOfLastView(componentType, bytes.length / stride, type));
  }

  private ObjectNode view(byte[] encoded, int count, int stride, String mode, String filter) {
    int offset = decoded.get("byteLength").asInt();
    decoded.put("byteLength", offset + (count * stride + 3) / 4 * 4);
    ObjectNode view =
        glb.json
            .withArray("/bufferViews")
            .addObject()
            .put("buffer", 1)
            .put("byteOffset", offset)
            .put("byteLength", count * stride);
    glb.append(encoded, view.putObject("extensions").putObject(MESHOPT))
        .put("byteStride", stride)
        .put("count", count)
        .put("mode", mode)
        .put("filter", filter);
    return view;
  }
}

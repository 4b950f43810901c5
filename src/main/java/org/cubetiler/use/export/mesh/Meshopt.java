package org.cubetiler.use.export.mesh;

import java.nio.ByteBuffer;
import org.cubetiler.base.failure.BadInputException;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.util.meshoptimizer.MeshOptimizer;

/** The native meshoptimizer library, in the versions of its formats that glTF's extension names. */
public final class Meshopt {
  private static final int VERTEX_VERSION = 0;
  private static final int INDEX_VERSION = 1;

  /** Memory outside the heap, which is freed at once and not when the collector next runs. */
  private record Native(ByteBuffer bytes) implements AutoCloseable {
    static Native of(long length) {
      return new Native(
          MemoryUtil.memCalloc(Math.toIntExact(Math.max(1, length))).limit((int) length));
    }

    static Native of(int[] values) {
      Native memory = of((long) Integer.BYTES * values.length);
      memory.bytes.asIntBuffer().put(values);
      return memory;
    }

    byte[] first(long length) {
      byte[] copy = new byte[(int) length];
      bytes.get(0, copy);
      return copy;
    }

    @Override
    public void close() {
      MemoryUtil.memFree(bytes);
    }
  }

  private Meshopt() {}

  /** Refuses to go on where the library does not load. */
  public static void requireLibrary() {
    try {
      MeshOptimizer.meshopt_encodeIndexVersion(INDEX_VERSION);
    } catch (LinkageError e) {
      throw new BadInputException(
          "--as 3d-tiles with --max-error needs meshoptimizer's native library, which does not load"
              + " on this machine ("
              + e.getMessage()
              + "); without --max-error it does not, and nor does --as quantized-mesh");
    }
  }

  public static byte[] encodeTriangles(int[] indices, int vertices) {
    MeshOptimizer.meshopt_encodeIndexVersion(INDEX_VERSION);
    try (Native in = Native.of(indices);
        Native out =
            Native.of(MeshOptimizer.meshopt_encodeIndexBufferBound(indices.length, vertices))) {
      return out.first(MeshOptimizer.meshopt_encodeIndexBuffer(out.bytes, in.bytes.asIntBuffer()));
    }
  }

  public static byte[] encodeAttribute(byte[] values, int stride) {
    int count = values.length / stride;
    try (Native in = Native.of(values.length);
        Native out = Native.of(MeshOptimizer.meshopt_encodeVertexBufferBound(count, stride))) {
      in.bytes.put(0, values);
      return out.first(
          MeshOptimizer.meshopt_encodeVertexBufferLevel(
              out.bytes, in.bytes, count, stride, 2, VERTEX_VERSION));
    }
  }

  /** Takes four floats for each unit vector, and gives the four bytes of the octahedral filter. */
  public static byte[] octahedral(float[] vectors) {
    try (Native in = Native.of((long) Float.BYTES * vectors.length);
        Native out = Native.of(vectors.length)) {
      in.bytes.asFloatBuffer().put(vectors);
      MeshOptimizer.meshopt_encodeFilterOct(
          out.bytes, vectors.length / 4, 4, Byte.SIZE, in.bytes.asFloatBuffer());
      return out.first(vectors.length);
    }
  }
}

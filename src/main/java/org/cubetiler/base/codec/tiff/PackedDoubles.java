package org.cubetiler.base.codec.tiff;

import com.github.luben.zstd.Zstd;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Compresses doubles without loss. As under TIFF's predictor for floats, their like bytes are put
 * together first, and heights then lose about a third of their size.
 */
public final class PackedDoubles {
  private PackedDoubles() {}

  public static byte[] pack(double[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    byte[] planes = new byte[bytes.capacity()];
    BytePlanes.split(bytes.array(), planes, 0, Double.BYTES);
    return values.length == 0 ? planes : Zstd.compress(planes, 1);
  }

  public static double[] unpack(byte[] packed, int count) {
    byte[] planes = count == 0 ? packed : Zstd.decompress(packed, Double.BYTES * count);
    byte[] bytes = new byte[planes.length];
    BytePlanes.join(planes, bytes, 0, Double.BYTES);
    double[] values = new double[count];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values);
    return values;
  }
}

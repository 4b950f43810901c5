package org.cubetiler.kernels;

import java.nio.ByteOrder;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.cubetiler.base.codec.Lanes;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.base.raster.Srgb;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The inner loops of a build as they are, and with the Vector API, over a row of a tile. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Kernels.ROW)
public class Kernels {
  static final int ROW = 512;

  private static final int STRIDE = 700;
  private static final int CELLS = 8191;
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_256;
  private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_256;
  private static final VectorShuffle<Double> SWAP = VectorShuffle.fromValues(DOUBLES, 1, 0, 3, 2);
  private static final VectorShuffle<Double> EVENS = VectorShuffle.fromValues(DOUBLES, 0, 2, 0, 2);

  private final double[] values = new Random(1).doubles(CELLS + 1).toArray();
  private final double[] results = new double[ROW + 4];
  private final int[] indices = new int[ROW];
  private final int[] cells = new int[4];
  private final byte[] bytes = new byte[2 * ROW + 2];
  private final byte[] differences = new byte[2 * ROW];

  @Setup
  public void place() {
    for (int i = 0; i < ROW; i++) {
      indices[i] = i * 5 / 4 + i / 100 * STRIDE;
    }
  }

  @Benchmark
  public double[] interpolateScalar() {
    for (int i = 0; i < ROW; i++) {
      int at = indices[i];
      double upper = values[at] + values[i] * (values[at + 1] - values[at]);
      double lower =
          values[at + STRIDE] + values[i] * (values[at + STRIDE + 1] - values[at + STRIDE]);
      results[i] = upper + values[ROW + i] * (lower - upper);
    }
    return results;
  }

  @Benchmark
  public double[] interpolateVector() {
    for (int i = 0; i < ROW; i += 4) {
      DoubleVector across = DoubleVector.fromArray(DOUBLES, values, i);
      DoubleVector a = DoubleVector.fromArray(DOUBLES, values, 0, indices, i);
      DoubleVector c = DoubleVector.fromArray(DOUBLES, values, STRIDE, indices, i);
      DoubleVector upper =
          DoubleVector.fromArray(DOUBLES, values, 1, indices, i).sub(a).mul(across).add(a);
      DoubleVector lower =
          DoubleVector.fromArray(DOUBLES, values, STRIDE + 1, indices, i).sub(c).mul(across).add(c);
      lower
          .sub(upper)
          .mul(DoubleVector.fromArray(DOUBLES, values, ROW + i))
          .add(upper)
          .intoArray(results, i);
    }
    return results;
  }

  @Benchmark
  public double[] reduceScalar() {
    for (int i = 0; i < ROW; i += 2) {
      double a = values[2 * ROW + i];
      double b = values[2 * ROW + i + 1];
      double c = values[3 * ROW + i];
      double d = values[3 * ROW + i + 1];
      results[i / 2] =
          (a * values[i] + b * values[i + 1] + c * values[ROW + i] + d * values[ROW + i + 1])
              / (a + b + c + d);
    }
    return results;
  }

  @Benchmark
  public double[] reduceVector() {
    for (int i = 0; i < ROW; i += 4) {
      DoubleVector upper = DoubleVector.fromArray(DOUBLES, values, 2 * ROW + i);
      DoubleVector lower = DoubleVector.fromArray(DOUBLES, values, 3 * ROW + i);
      DoubleVector sums =
          upper
              .mul(DoubleVector.fromArray(DOUBLES, values, i))
              .add(lower.mul(DoubleVector.fromArray(DOUBLES, values, ROW + i)));
      DoubleVector weights = upper.add(lower);
      sums.add(sums.rearrange(SWAP))
          .div(weights.add(weights.rearrange(SWAP)))
          .rearrange(EVENS)
          .intoArray(results, i / 2);
    }
    return results;
  }

  @Benchmark
  public byte[] roundScalar() {
    for (int i = 0; i < ROW; i++) {
      Samples.putShort(bytes, 2 * i, Samples.lowBits(values[i]));
    }
    return bytes;
  }

  @Benchmark
  public byte[] roundVector() {
    for (int i = 0; i < ROW; i += 4) {
      DoubleVector.fromArray(DOUBLES, values, i)
          .add(Samples.INTEGER_SHIFT)
          .reinterpretAsLongs()
          .convertShape(VectorOperators.L2S, ShortVector.SPECIES_64, 0)
          .intoByteArray(bytes, 2 * i, ByteOrder.LITTLE_ENDIAN);
    }
    return bytes;
  }

  @Benchmark
  public byte[] predictScalar() {
    for (int at = 0; at < 2 * ROW; at += 8) {
      Samples.putLong(
          differences,
          at,
          Lanes.subtract(
              Samples.getLong(bytes, at + 2), Samples.getLong(bytes, at), Lanes.topsOf(2)));
    }
    return differences;
  }

  @Benchmark
  public byte[] predictVector() {
    for (int at = 0; at < 2 * ROW; at += 32) {
      ShortVector.fromByteArray(SHORTS, bytes, at + 2, ByteOrder.LITTLE_ENDIAN)
          .sub(ShortVector.fromByteArray(SHORTS, bytes, at, ByteOrder.LITTLE_ENDIAN))
          .intoByteArray(differences, at, ByteOrder.LITTLE_ENDIAN);
    }
    return differences;
  }

  @Benchmark
  public double[] srgbScalar() {
    Srgb.toCodes(values, results, ROW);
    return results;
  }

  /** The same sum over four tables, of which the values stand in for each. */
  @Benchmark
  public double[] srgbVector() {
    for (int i = 0; i < ROW; i += 4) {
      DoubleVector light = DoubleVector.fromArray(DOUBLES, values, i);
      ((IntVector)
              light
                  .mul(CELLS)
                  .add(Samples.INTEGER_SHIFT)
                  .reinterpretAsLongs()
                  .convertShape(VectorOperators.L2I, IntVector.SPECIES_128, 0))
          .and(CELLS / 2)
          .intoArray(cells, 0);
      DoubleVector beyond = light.sub(DoubleVector.fromArray(DOUBLES, values, 0, cells, 0));
      DoubleVector.fromArray(DOUBLES, values, 1, cells, 0)
          .mul(beyond)
          .add(DoubleVector.fromArray(DOUBLES, values, 2, cells, 0).mul(beyond.abs()))
          .add(DoubleVector.fromArray(DOUBLES, values, 3, cells, 0))
          .intoArray(results, i);
    }
    return results;
  }
}

package org.cubetiler.tiling.spark;

import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.DoubleAccumulator;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Spread;
import scala.Tuple2;

/** A Spark context, on any cluster. */
public record SparkEngine(JavaSparkContext spark) implements Engine {
  private record Sum(DoubleAccumulator accumulator) implements Tally {
    @Override
    public void add(double amount) {
      accumulator.add(amount);
    }

    @Override
    public double sum() {
      return accumulator.sum();
    }
  }

  @Override
  public <T> Spread<T> spread(List<T> values, int tasks) {
    return new SparkSpread<>(spark.parallelize(values.stream().map(Parcel::new).toList(), tasks));
  }

  /**
   * Spark sends a spread's values again with each task that descends from them, up to the next
   * shuffle. A later task that joins many would get them all, so large ones pass through a shuffle.
   */
  @Override
  public <T> Spread<T> deal(List<T> values, int messages) {
    if (messages == 1) {
      return spread(values, values.size());
    }
    List<Tuple2<Integer, Parcel<T>>> numbered =
        IntStream.range(0, values.size())
            .mapToObj(task -> new Tuple2<>(task, new Parcel<>(values.get(task))))
            .toList();
    return new SparkSpread<>(
        spark
            .parallelizePairs(numbered, Math.min(messages, values.size()))
            .partitionBy(new HashPartitioner(values.size()))
            .values());
  }

  @Override
  public <T> Shared<T> share(T value, Storage storage) {
    return new SparkShared<>(spark, value, storage);
  }

  @Override
  public Tally tally() {
    return new Sum(spark.sc().doubleAccumulator());
  }

  @Override
  public Jobs track() {
    String tag = "cubetiler-" + UUID.randomUUID();
    spark.addJobTag(tag);
    return new Jobs() {
      @Override
      public void cancel() {
        spark.cancelJobsWithTag(tag);
      }

      @Override
      public void close() {
        spark.removeJobTag(tag);
      }
    };
  }

  @Override
  public void awaitTasks() {
    RunningTasks.await(spark);
  }
}

package org.cubetiler.tiling.spark;

import java.util.List;
import java.util.UUID;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.DoubleAccumulator;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Spread;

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

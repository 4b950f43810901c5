package org.cubetiler.tiling.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.cubetiler.base.parallel.Spread;

/** An RDD that works with any serializer. */
record SparkSpread<T>(JavaRDD<Parcel<T>> rdd) implements Spread<T> {
  @Override
  public <R> Spread<R> flatMap(Function<T, List<R>> function) {
    return new SparkSpread<>(rdd.flatMap(parcel -> packed(function.apply(parcel.open()))));
  }

  @Override
  public <R> Spread<R> mapTasksWith(Starter<T, R> starter) {
    return new SparkSpread<>(
        rdd.mapPartitionsWithIndex(
            (task, parcels) -> packed(starter.start().apply(task, opened(parcels))), false));
  }

  @Override
  public Spread<List<T>> groupBy(Function<T, String> key, int tasks) {
    return new SparkSpread<>(
        rdd.groupBy(parcel -> key.apply(parcel.open()), tasks)
            .map(group -> new Parcel<>(opened(group._2().iterator()))));
  }

  @Override
  public Spread<T> sendTo(Function<T, Integer> task, int tasks) {
    return new SparkSpread<>(
        rdd.keyBy(parcel -> task.apply(parcel.open()))
            .partitionBy(new HashPartitioner(tasks))
            .values());
  }

  @Override
  public Spread<T> union(Spread<T> other) {
    return new SparkSpread<>(rdd.union(((SparkSpread<T>) other).rdd));
  }

  @Override
  public Spread<T> inAtMost(int tasks) {
    return new SparkSpread<>(rdd.coalesce(tasks));
  }

  @Override
  public List<T> collect() {
    return opened(rdd.collect().iterator());
  }

  @Override
  public List<T> take(int count) {
    return opened(rdd.take(count).iterator());
  }

  @Override
  public long count() {
    return rdd.count();
  }

  /** Keeps the values on the executors' disks. */
  @Override
  public Runnable keep() {
    rdd.persist(StorageLevel.DISK_ONLY());
    return () -> rdd.unpersist(false);
  }

  private static <T> Iterator<Parcel<T>> packed(List<T> values) {
    return values.stream().map(Parcel::new).iterator();
  }

  private static <T> List<T> opened(Iterator<Parcel<T>> parcels) {
    List<T> values = new ArrayList<>();
    parcels.forEachRemaining(parcel -> values.add(parcel.open()));
    return values;
  }
}

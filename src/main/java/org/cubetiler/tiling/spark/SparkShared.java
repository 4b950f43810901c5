package org.cubetiler.tiling.spark;

import java.io.Serializable;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.TaskCompletionListener;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.Traffic;
import org.cubetiler.base.parallel.Engine;

/** A broadcast value, whose tasks report what they ask of its storage. */
final class SparkShared<T> implements Engine.Shared<T> {
  private static final long serialVersionUID = 1;

  /** The value and its storage travel together, so that the value's own storage is counted. */
  private record Sent<T>(T value, Storage storage) implements Serializable {}

  private final Broadcast<Parcel<Sent<T>>> broadcast;
  private final CollectionAccumulator<Traffic> reports;
  private final transient Sent<T> original;

  SparkShared(JavaSparkContext spark, T value, Storage storage) {
    this.original = new Sent<>(value, storage);
    this.broadcast = spark.broadcast(new Parcel<>(original));
    this.reports = spark.sc().collectionAccumulator();
  }

  @Override
  public T onDriver() {
    return original.value;
  }

  /** When the task ends, it reports what its executor has not yet reported. */
  @Override
  public T inTask() {
    Sent<T> sent = broadcast.value().open();
    TaskCompletionListener report = task -> reports.add(sent.storage.traffic().drain());
    TaskContext.get().addTaskCompletionListener(report);
    return sent.value;
  }

  @Override
  public void stopIfCancelled() {
    if (TaskContext.get().isInterrupted()) {
      throw new TaskKilledException();
    }
  }

  @Override
  public void close() {
    reports.value().forEach(original.storage.traffic()::add);
  }
}

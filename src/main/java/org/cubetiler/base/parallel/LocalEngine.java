package org.cubetiler.base.parallel;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.DoubleAdder;
import org.cubetiler.base.files.Storage;

/** This JVM's threads. Nothing spills to disk, so it is for jobs whose results fit in memory. */
public final class LocalEngine implements Engine {
  private final AtomicBoolean cancelled = new AtomicBoolean();

  private record Value<T>(T onDriver, AtomicBoolean cancelled) implements Shared<T> {
    @Override
    public T inTask() {
      return onDriver;
    }

    @Override
    public void stopIfCancelled() {
      if (cancelled.get()) {
        throw new CancellationException("the job was cancelled");
      }
    }

    @Override
    public void close() {}
  }

  private record Sum(DoubleAdder adder) implements Tally {
    @Override
    public void add(double amount) {
      adder.add(amount);
    }

    @Override
    public double sum() {
      return adder.sum();
    }
  }

  @Override
  public <T> Spread<T> spread(List<T> values, int tasks) {
    return LocalSpread.of(values, tasks);
  }

  @Override
  public <T> Shared<T> share(T value, Storage storage) {
    return new Value<>(value, cancelled);
  }

  @Override
  public Tally tally() {
    return new Sum(new DoubleAdder());
  }

  /** A task costs next to nothing here, so even a small load is shared among all cores. */
  @Override
  public int tasksFor(Load load) {
    return Math.min(
        load.pieces(), Math.max(2 * Runtime.getRuntime().availableProcessors(), load.tasks()));
  }

  @Override
  public Jobs track() {
    return new Jobs() {
      @Override
      public void cancel() {
        cancelled.set(true);
      }

      @Override
      public void close() {}
    };
  }

  /** A step returns only when all of its threads have ended. */
  @Override
  public void awaitTasks() {}
}

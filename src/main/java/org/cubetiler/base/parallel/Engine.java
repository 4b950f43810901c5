package org.cubetiler.base.parallel;

import java.io.Serializable;
import java.util.List;
import org.cubetiler.base.files.Storage;

/** Where the stages of a job run: on Spark, or on this JVM's threads. The results are the same. */
public interface Engine {
  /** Gives an engine when there is work for one, as Spark takes seconds to start. */
  interface Choice {
    /** The engine for work that takes the time and the memory of so many texels of one band. */
    Engine forTexels(double texels);

    /** Whether it is known that even Spark's tasks would run in this JVM. */
    default boolean isEmbedded() {
      return false;
    }
  }

  /** A sum that tasks add to, and that the driver may read from any thread. */
  interface Tally extends Serializable {
    void add(double amount);

    double sum();
  }

  /** A value that is sent to each executor once. */
  interface Shared<T> extends Serializable, AutoCloseable {
    T onDriver();

    T inTask();

    /** Throws if the task's job has been given up. A long task calls it now and then. */
    void stopIfCancelled();

    /** Adds what the tasks asked of its storage to the driver's counts. */
    @Override
    void close();
  }

  /** The jobs that a thread starts until it closes this. */
  interface Jobs extends AutoCloseable {
    /** Any thread may call it. */
    void cancel();

    @Override
    void close();
  }

  <T> Spread<T> spread(List<T> values, int tasks);

  /**
   * Gives each value to a task of its own, and to no later one.
   *
   * @param messages into how many the values are cut on their way
   */
  default <T> Spread<T> deal(List<T> values, int messages) {
    return spread(values, values.size());
  }

  <T> Shared<T> share(T value, Storage storage);

  Tally tally();

  /** Into how many tasks to cut a load. */
  default int tasksFor(Load load) {
    return load.tasks();
  }

  Jobs track();

  /**
   * After a failure: waits for the job's other tasks, so that none writes or reports after the end.
   */
  void awaitTasks();
}

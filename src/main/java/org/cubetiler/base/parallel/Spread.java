package org.cubetiler.base.parallel;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * Values that are spread over the tasks of an engine: an RDD on Spark, and lists on threads. It is
 * all that an {@link Engine} must implement. A function may run at once, or only when a result is
 * asked for.
 */
public interface Spread<T> {
  /** A function that is serialised, and sent to where the values are. */
  interface Function<T, R> extends Serializable {
    R apply(T value) throws IOException;
  }

  /** Takes a task's number, and all of its values. */
  interface TaskFunction<T, R> extends Serializable {
    List<R> apply(int task, List<T> values) throws IOException;
  }

  <R> Spread<R> flatMap(Function<T, List<R>> function) throws IOException;

  default <R> Spread<R> map(Function<T, R> function) throws IOException {
    return flatMap(value -> List.of(function.apply(value)));
  }

  /** Makes a function that may keep state, as it serves only one thread. */
  interface Starter<T, R> extends Serializable {
    TaskFunction<T, R> start() throws IOException;
  }

  <R> Spread<R> mapTasksWith(Starter<T, R> starter) throws IOException;

  default <R> Spread<R> mapTasks(TaskFunction<T, R> function) throws IOException {
    return mapTasksWith(() -> function);
  }

  /** The key is text, as the hash code of an enum, and so of an address, differs between JVMs. */
  Spread<List<T>> groupBy(Function<T, String> key, int tasks) throws IOException;

  /** Sends each value to the task with the number that the function gives. */
  Spread<T> sendTo(Function<T, Integer> task, int tasks) throws IOException;

  /** Joins this spread's values with those of another, which must be of the same engine. */
  Spread<T> union(Spread<T> other);

  Spread<T> inAtMost(int tasks);

  List<T> collect();

  List<T> take(int count);

  long count();

  /** Keeps the spread's values, so that they are computed only once. Returns what frees them. */
  Runnable keep();
}

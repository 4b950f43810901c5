package org.cubetiler.base.parallel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.files.Transfers;

/** A list of values for each task, in memory. Each function runs at once, on all cores. */
record LocalSpread<T>(List<List<T>> tasks) implements Spread<T> {
  /** Cuts the values into so many tasks of even length. */
  static <T> LocalSpread<T> of(List<T> values, int count) {
    return new LocalSpread<>(
        IntStream.range(0, count)
            .mapToObj(
                task ->
                    values.subList(
                        (int) ((long) values.size() * task / count),
                        (int) (values.size() * (task + 1L) / count)))
            .toList());
  }

  @Override
  public <R> Spread<R> flatMap(Function<T, List<R>> function) throws IOException {
    return mapTasks(
        (task, values) -> {
          List<R> results = new ArrayList<>();
          for (T value : values) {
            results.addAll(function.apply(value));
          }
          return results;
        });
  }

  /** The tasks begin in their order, as a caller may have put the heavy ones first. */
  @Override
  public <R> Spread<R> mapTasks(TaskFunction<T, R> function) throws IOException {
    AtomicInteger next = new AtomicInteger();
    return run(() -> function, thread -> next.getAndIncrement());
  }

  @Override
  public <R> Spread<R> mapTasksWith(Starter<T, R> starter) throws IOException {
    return run(starter, new Stretches(tasks.size(), threadCount())::take);
  }

  private int threadCount() {
    return Math.min(Runtime.getRuntime().availableProcessors(), tasks.size());
  }

  /** {@code nextTask} gives each thread its tasks, and then a number beyond the last. */
  private <R> Spread<R> run(Starter<T, R> starter, IntUnaryOperator nextTask) throws IOException {
    List<List<R>> results = new ArrayList<>(Collections.nCopies(tasks.size(), List.of()));
    AtomicBoolean ending = new AtomicBoolean();
    List<RunnableFuture<?>> threads = new ArrayList<>();
    while (threads.size() < threadCount()) {
      int number = threads.size();
      RunnableFuture<?> thread =
          Transfers.task(
              () -> {
                try {
                  TaskFunction<T, R> function = starter.start();
                  while (!ending.get()) {
                    int task = nextTask.applyAsInt(number);
                    if (task >= tasks.size()) {
                      break;
                    }
                    results.set(task, function.apply(task, tasks.get(task)));
                  }
                } finally {
                  // After a failure the other threads begin nothing new.
                  ending.set(true);
                }
              });
      threads.add(thread);
      new Thread(thread, "cubetiler-worker").start();
    }
    for (RunnableFuture<?> thread : threads) {
      Transfers.settle(thread);
    }
    for (RunnableFuture<?> thread : threads) {
      Transfers.await(thread);
    }
    return new LocalSpread<>(results);
  }

  /** Groups keep the order of their first values, so neighbours stay in one task. */
  @Override
  public Spread<List<T>> groupBy(Function<T, String> key, int count) throws IOException {
    Map<String, List<T>> groups = new LinkedHashMap<>();
    for (T value : collect()) {
      groups.computeIfAbsent(key.apply(value), absent -> new ArrayList<>()).add(value);
    }
    return of(List.copyOf(groups.values()), count);
  }

  @Override
  public Spread<T> sendTo(Function<T, Integer> task, int count) throws IOException {
    List<List<T>> sent = Stream.<List<T>>generate(ArrayList::new).limit(count).toList();
    for (T value : collect()) {
      sent.get(task.apply(value)).add(value);
    }
    return new LocalSpread<>(sent);
  }

  @Override
  public Spread<T> union(Spread<T> other) {
    return new LocalSpread<>(
        Stream.concat(tasks.stream(), ((LocalSpread<T>) other).tasks.stream()).toList());
  }

  @Override
  public Spread<T> inAtMost(int count) {
    return of(collect(), Math.min(count, tasks.size()));
  }

  @Override
  public List<T> collect() {
    return tasks.stream().flatMap(List::stream).toList();
  }

  @Override
  public List<T> take(int count) {
    return tasks.stream().flatMap(List::stream).limit(count).toList();
  }

  @Override
  public long count() {
    return tasks.stream().mapToLong(List::size).sum();
  }

  @Override
  public Runnable keep() {
    return () -> {};
  }
}

package org.cubetiler.base.parallel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.cubetiler.base.files.Transfers;

/** Runs jobs on this machine's cores. */
public final class LocalRunner implements Workers.Runner {
  private final AtomicLong finished = new AtomicLong();

  @Override
  public long finished() {
    return finished.get();
  }

  @Override
  public <R> List<R> run(Workers.Job<R> job, int first, Load load) throws IOException {
    int cores = Runtime.getRuntime().availableProcessors();
    int tasks = Math.min(load.pieces(), Math.max(2 * cores, load.tasks()));
    List<List<R>> results = new ArrayList<>(Collections.nCopies(tasks, List.of()));
    AtomicInteger next = new AtomicInteger();
    Transfers.Transfer takeTasks =
        () -> {
          try {
            Workers.Worker<R> worker = job.start();
            for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
              results.set(task, worker.runTask(task, tasks, first, first + load.pieces()));
              finished.addAndGet(results.get(task).size());
            }
          } finally {
            // After a failure the other threads begin nothing new.
            next.set(tasks);
          }
        };
    List<RunnableFuture<?>> threads = new ArrayList<>();
    while (threads.size() < Math.min(cores, tasks)) {
      RunnableFuture<?> thread = Transfers.task(takeTasks);
      threads.add(thread);
      new Thread(thread, "cubetiler-worker").start();
    }
    for (RunnableFuture<?> thread : threads) {
      Transfers.settle(thread);
    }
    for (RunnableFuture<?> thread : threads) {
      Transfers.await(thread);
    }
    return results.stream().flatMap(List::stream).toList();
  }
}

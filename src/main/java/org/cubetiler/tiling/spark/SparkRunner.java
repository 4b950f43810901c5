package org.cubetiler.tiling.spark;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;

/** Runs jobs on Spark's executors. */
final class SparkRunner implements Workers.Runner {
  private final SparkEngine engine;
  private final Storage storage;
  private final Engine.Tally finished;

  SparkRunner(SparkEngine engine, Storage storage) {
    this.engine = engine;
    this.storage = storage;
    this.finished = engine.tally();
  }

  @Override
  public long finished() {
    return (long) finished.sum();
  }

  @Override
  public <R> List<R> run(Workers.Job<R> job, int first, Load load) throws IOException {
    Engine.Tally count = finished;
    int tasks = load.tasks();
    int end = first + load.pieces();
    try (Engine.Shared<Workers.Job<R>> shared = engine.share(job, storage)) {
      return engine
          .spread(IntStream.range(0, tasks).boxed().toList(), tasks)
          .map(
              task -> {
                List<R> results = shared.inTask().start().runTask(task, tasks, first, end);
                count.add(results.size());
                return results;
              })
          .collect()
          .stream()
          .flatMap(List::stream)
          .toList();
    }
  }
}

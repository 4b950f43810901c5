package org.cubetiler.base.parallel;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cubetiler.base.files.Storage;

/** Asks for an engine only when there is a job, and for one that suits its size. */
final class ChoosingRunner implements Workers.Runner {
  private final Engine.Choice engines;
  private final Storage storage;
  private final Map<Engine, Workers.Runner> runners = new ConcurrentHashMap<>();

  ChoosingRunner(Engine.Choice engines, Storage storage) {
    this.engines = engines;
    this.storage = storage;
  }

  @Override
  public <R> List<R> run(Workers.Job<R> job, int first, Load load) throws IOException {
    return runners
        .computeIfAbsent(
            engines.forTexels(load.pieces() * load.texelsEach()), engine -> engine.runner(storage))
        .run(job, first, load);
  }

  @Override
  public long finished() {
    return runners.values().stream().mapToLong(Workers.Runner::finished).sum();
  }
}

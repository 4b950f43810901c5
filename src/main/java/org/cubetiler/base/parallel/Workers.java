package org.cubetiler.base.parallel;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.Transfers;

/**
 * Runs numbered pieces of work, and hands their results to the driver in order. It is a {@link
 * Spread} of one step, which also picks the engine, shows progress and bounds the driver's memory.
 *
 * <pre>{@code
 * workers.stage("check", "files").collect(Load.ofRequests(files.size(), 1), () -> i -> check(files.get(i)));
 * }</pre>
 */
public final class Workers {
  private static final double BATCH_BYTES = 128 << 20;

  /** Does pieces on one thread, and may keep what the next piece needs. */
  public interface Worker<R> {
    R run(int piece) throws IOException;
  }

  /** Is sent to each executor once, and starts the workers there. */
  public interface Job<R> extends Serializable {
    Worker<R> start() throws IOException;
  }

  /** Takes each result on the caller's thread. */
  public interface Sink<R> {
    void accept(R result) throws IOException;
  }

  /** Starts a function of pieces of any kind, which may keep state on its one thread. */
  private interface Start<T, R> extends Serializable {
    Spread.Function<T, R> start() throws IOException;
  }

  /**
   * The pieces of the stage's earlier jobs, of this job's finished batches, and of its running
   * batch.
   */
  private record Done(long before, long ofJob, DoubleSupplier running, int pieces) {}

  private Engine.Choice engines;
  private final Storage storage;
  private final Progress progress;
  private volatile Done done = new Done(0, 0, () -> 0, 1);
  private Transfers.Transfer check = () -> {};

  public Workers(Engine.Choice engines, Storage storage, Progress progress) {
    this.engines = engines;
    this.storage = storage;
    this.progress = progress;
  }

  /** Workers on this JVM's threads, which show no progress. */
  public static Workers onThreads() {
    return new Workers(texels -> new LocalEngine(), new Storage(Map.of()), Progress.NONE);
  }

  /** Workers on the same engines, for a caller that shows the progress by itself. */
  public Workers silent() {
    return new Workers(engines, storage, Progress.NONE);
  }

  /** Workers with the same progress on this JVM's threads, whatever engine the user has named. */
  public Workers here() {
    return new Workers(texels -> new LocalEngine(), storage, progress);
  }

  /** For small results of light work, which an embedded Spark would only serialize. */
  public Workers onThreadsIfEmbedded() {
    return engines.isEmbedded() ? here() : this;
  }

  public Progress progress() {
    return progress;
  }

  /** Runs all the jobs that follow on the engine that suits so much work. */
  public Workers forTexels(double texels) {
    Engine engine = engines.forTexels(texels);
    engines = anySize -> engine;
    return this;
  }

  /** Shows the jobs that follow as one stage, whose pieces are called {@code unit}. */
  public Workers stage(String name, String unit) {
    done = new Done(0, 0, () -> 0, 1);
    progress.stage(
        name,
        unit,
        () -> (done.ofJob + done.running.getAsDouble()) / done.pieces,
        () -> done.before + done.ofJob + (long) done.running.getAsDouble());
    return this;
  }

  /**
   * From now on a job fails if {@code afterEachJob} does, before its caller can use the results.
   */
  public Workers checking(Transfers.Transfer afterEachJob) {
    check = afterEachJob;
    return this;
  }

  /** Runs a job in batches, so that results of {@code bytesEach} never fill the memory. */
  public <R> void forEach(Load load, double bytesEach, Job<R> job, Sink<R> sink)
      throws IOException {
    this.<Integer, R>forEach(load, bytesEach, piece -> piece, () -> job.start()::run, sink);
  }

  private <T, R> void forEach(
      Load load, double bytesEach, IntFunction<T> pieceAt, Start<T, R> job, Sink<R> sink)
      throws IOException {
    long before = done.before + done.ofJob + (long) done.running.getAsDouble();
    long size = (long) Math.max(1, BATCH_BYTES / bytesEach);
    for (long first = 0; first < load.pieces(); first += size) {
      Load batch = new Load((int) Math.min(size, load.pieces() - first), load.texelsEach());
      Engine engine = engines.forTexels(batch.pieces() * batch.texelsEach());
      Engine.Tally finished = engine.tally();
      done = new Done(before, first, finished::sum, load.pieces());
      List<T> pieces =
          IntStream.range((int) first, (int) first + batch.pieces()).mapToObj(pieceAt).toList();
      try (Engine.Shared<Start<T, R>> shared = engine.share(job, storage)) {
        for (R result : run(engine.spread(pieces, engine.tasksFor(batch)), shared, finished)) {
          sink.accept(result);
        }
      }
    }
    check.run();
  }

  private static <T, R> List<R> run(
      Spread<T> pieces, Engine.Shared<Start<T, R>> job, Engine.Tally finished) throws IOException {
    return pieces
        .<R>mapTasksWith(
            () -> {
              Spread.Function<T, R> worker = job.inTask().start();
              return (task, own) -> {
                List<R> results = new ArrayList<>();
                for (T piece : own) {
                  results.add(worker.apply(piece));
                }
                finished.add(own.size());
                return results;
              };
            })
        .collect();
  }

  /** Sends each task only its own pieces, which suits those that are too many for one executor. */
  public <T, R> List<R> map(List<T> pieces, double texelsEach, Spread.Function<T, R> work)
      throws IOException {
    List<R> results = new ArrayList<>();
    this.<T, R>forEach(
        new Load(pieces.size(), texelsEach), 1, pieces::get, () -> work, results::add);
    return results;
  }

  /** Runs a job whose results are all needed at once. */
  public <R> List<R> collect(Load load, Job<R> job) throws IOException {
    List<R> results = new ArrayList<>();
    forEach(load, 1, job, results::add);
    return results;
  }
}

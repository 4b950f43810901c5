package org.cubetiler.base.parallel;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.files.Transfers;

/** Runs numbered pieces of work, here or on a cluster, and hands their results over in order. */
public final class Workers {
  private static final double BATCH_BYTES = 128 << 20;

  /** Does pieces on one thread, and may keep what the next needs. */
  public interface Worker<R> {
    R run(int piece) throws IOException;

    /** Runs one of the tasks that share the pieces from {@code first} to {@code end} evenly. */
    default List<R> runTask(int task, int tasks, int first, int end) throws IOException {
      List<R> results = new ArrayList<>();
      long count = (long) end - first;
      for (long piece = count * task / tasks; piece < count * (task + 1) / tasks; piece++) {
        results.add(run(first + (int) piece));
      }
      return results;
    }
  }

  /** Is sent to where the work is done. */
  public interface Job<R> extends Serializable {
    Worker<R> start() throws IOException;
  }

  /** Takes each result on the caller's thread. */
  public interface Sink<R> {
    void accept(R result) throws IOException;
  }

  /** Where jobs run. */
  public interface Runner {
    /** Runs the pieces of a load, which are numbered from {@code first} on. */
    <R> List<R> run(Job<R> job, int first, Load load) throws IOException;

    /** How many pieces it has finished, of all jobs. Any thread may ask. */
    long finished();
  }

  private final Runner runner;
  private volatile long finishedBefore;
  private volatile int pieces = 1;
  private Transfers.Transfer check = () -> {};

  public Workers(Runner runner) {
    this.runner = runner;
    this.finishedBefore = runner.finished();
  }

  /** Starts a stage that shows the progress of each job of the workers. */
  public static Workers inStage(String name, String unit, Runner runner, Progress progress) {
    Workers workers = new Workers(runner);
    long start = runner.finished();
    progress.stage(
        name,
        unit,
        () -> (double) (runner.finished() - workers.finishedBefore) / workers.pieces,
        () -> runner.finished() - start);
    return workers;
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
    finishedBefore = runner.finished();
    pieces = Math.max(1, load.pieces());
    long batch = (long) Math.max(1, BATCH_BYTES / bytesEach);
    for (long first = 0; first < load.pieces(); first += batch) {
      for (R result :
          runner.run(
              job,
              (int) first,
              new Load((int) Math.min(batch, load.pieces() - first), load.texelsEach()))) {
        sink.accept(result);
      }
    }
    check.run();
  }

  /** Runs a job whose results are all needed at once. */
  public <R> List<R> collect(Load load, Job<R> job) throws IOException {
    List<R> results = new ArrayList<>();
    forEach(load, 1, job, results::add);
    return results;
  }
}

package org.cubetiler.tiling.output;

import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cubetiler.base.files.FileStore;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.Transfers;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.jspecify.annotations.Nullable;

/**
 * The right to write to an output. Its file is changed only by compare and swap. A run counts as
 * dead when another has watched the file stand still, so no two clocks are compared.
 */
public final class Lease implements AutoCloseable {
  public static final int DEFAULT_SECONDS = 30;
  public static final int MAX_SECONDS = LeaseHolder.MAX_SECONDS;

  private static final int RENEWALS_PER_TERM = 10;
  private static final int MAX_ATTEMPTS = 5;
  private static final long POLL_MILLIS = 250;

  /** Without conditional writes, the time in which a rival's write is expected to show. */
  private static final long SETTLE_MILLIS = 2000;

  private final String output;
  private final Storage storage;
  private final String location;
  private final LeaseHolder self;
  private final CountDownLatch closed = new CountDownLatch(1);
  private long renewals;
  private volatile @Nullable String loss;
  private volatile Runnable onLoss = () -> {};

  /** Lets an executor check that its driver still has the lease. */
  record Proof(Storage storage, String output, String location, String run)
      implements Serializable {
    void require() throws IOException {
      if (storage
          .snapshot(location)
          .filter(now -> LeaseHolder.parse(now.text(), DEFAULT_SECONDS).run().equals(run))
          .isEmpty()) {
        throw new OutputHeldException("this run no longer holds " + output);
      }
    }
  }

  private Lease(Storage storage, String output, String location, int seconds) {
    this.output = output;
    this.storage = storage;
    this.location = location;
    this.self = LeaseHolder.thisProcess(seconds);
  }

  /** Takes the lease of a pyramid. */
  public static Lease take(PyramidFolder folder, int seconds, Consumer<String> notes)
      throws IOException {
    return take(
        folder.storage(), folder.location(), folder.locate(PyramidPaths.LEASE), seconds, notes);
  }

  /**
   * Takes the lease of an output, whose file is at {@code location}, waiting out that of a dead
   * run.
   *
   * @throws OutputHeldException if a live run has it
   */
  public static Lease take(
      Storage storage, String output, String location, int seconds, Consumer<String> notes)
      throws IOException {
    Lease lease = new Lease(storage, output, location, seconds);
    boolean tookOver = lease.acquire(notes);
    FileStore.Atomicity atomic =
        storage.atomicity(lease.location, lease.self.toBytes(lease.renewals));
    if (atomic == FileStore.Atomicity.NOWHERE) {
      notes.accept(
          "warning: "
              + output
              + " has no conditional create with this store and Hadoop version, so two runs that"
              + " start within seconds may both write");
    }
    if (atomic == FileStore.Atomicity.NOWHERE
        || (atomic == FileStore.Atomicity.ON_CREATE && tookOver)) {
      Transfers.pause(SETTLE_MILLIS);
      lease.renew();
    }
    Thread renewer = new Thread(lease::keepAlive, "cubetiler-lease");
    renewer.setDaemon(true);
    renewer.start();
    return lease;
  }

  /** Returns whether it replaced another run's lease. */
  private boolean acquire(Consumer<String> notes) throws IOException {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      Snapshot existing = storage.snapshot(location).orElse(null);
      if ((existing == null || outwait(existing, notes))
          && storage.swap(location, existing, self.toBytes(0))) {
        return existing != null;
      }
    }
    throw new OutputHeldException(output + " is held by one run after another");
  }

  /** Returns true if the holder is dead, and false if it has let go. */
  private boolean outwait(Snapshot seen, Consumer<String> notes) throws IOException {
    LeaseHolder holder = holderOf(seen);
    if (!holder.isKnownDead()) {
      notes.accept(
          "note: watching for up to "
              + holder.seconds()
              + " s whether "
              + holder.describe()
              + ", still runs");
      long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(holder.seconds());
      while (end - System.nanoTime() > 0) {
        Transfers.pause(POLL_MILLIS);
        Optional<Snapshot> now = storage.snapshot(location);
        if (now.isEmpty()) {
          return false;
        }
        if (!now.get().text().equals(seen.text())) {
          throw new OutputHeldException(
              output + " is held by another run: " + holderOf(now.get()).describe());
        }
      }
    }
    notes.accept("note: taking over from " + holder.describe() + ", which has ended");
    return true;
  }

  private LeaseHolder holderOf(Snapshot file) {
    return LeaseHolder.parse(file.text(), self.seconds());
  }

  private void keepAlive() {
    long interval = 1000L * self.seconds() / RENEWALS_PER_TERM;
    try {
      while (!closed.await(interval, TimeUnit.MILLISECONDS) && loss == null) {
        try {
          renew();
        } catch (IOException | RuntimeException e) {
          // A failed renewal harms nothing until another run takes over, which the next one sees.
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Proves that the lease is still this run's, and starts its term again. */
  public synchronized void renew() throws IOException {
    for (int attempt = 0; loss == null && closed.getCount() > 0; attempt++) {
      Snapshot now = storage.snapshot(location).orElse(null);
      if (now == null || !holderOf(now).run().equals(self.run())) {
        loss =
            now == null
                ? "its lease was removed"
                : "it was taken over by " + holderOf(now).describe();
        onLoss.run();
      } else if (storage.swap(location, now, self.toBytes(++renewals))) {
        return;
      } else if (attempt == MAX_ATTEMPTS) {
        throw new IOException(location + ": the store refuses to renew the lease");
      }
    }
    requireHeld();
  }

  /** Refuses to go on if the last renewal found the lease gone. */
  public void requireHeld() throws OutputHeldException {
    if (loss != null) {
      throw new OutputHeldException("this run no longer holds " + output + ": " + loss);
    }
  }

  Proof proof() {
    return new Proof(storage, output, location, self.run());
  }

  /** Sets what to do, on any thread, when the lease turns out to be lost. */
  public void onLoss(Runnable action) {
    onLoss = action;
  }

  /** Lets go. If that fails, the lease runs out by itself. */
  @Override
  public synchronized void close() {
    closed.countDown();
    try {
      if (storage
          .snapshot(location)
          .filter(now -> holderOf(now).run().equals(self.run()))
          .isPresent()) {
        storage.deleteSwapped(location);
      }
    } catch (IOException e) {
      // The run's own outcome matters more.
    }
  }
}

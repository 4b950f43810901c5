package org.cubetiler.base.files;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.RunnableFuture;

/** Runs one thread's transfers beside it, a bounded number at a time. Local ones run in place. */
public final class TransferQueue implements Closeable {
  private static final int IN_FLIGHT = 16;

  private final Deque<RunnableFuture<?>> running = new ArrayDeque<>();
  private final int inFlight;

  public TransferQueue() {
    this(IN_FLIGHT);
  }

  private TransferQueue(int inFlight) {
    this.inFlight = inFlight;
  }

  /** A queue for small requests that nothing else runs beside. */
  public static TransferQueue wide() {
    return new TransferQueue(Transfers.MAX_THREADS);
  }

  public void add(String location, Transfers.Transfer transfer) throws IOException {
    if (Locations.isLocal(location)) {
      transfer.run();
      return;
    }
    if (running.size() == inFlight) {
      Transfers.await(running.remove());
    }
    running.add(Transfers.start(transfer));
  }

  /**
   * Waits for every transfer, also after one has failed or the thread was interrupted, so that none
   * outlives its task.
   */
  @Override
  public void close() throws IOException {
    if (!running.isEmpty()) {
      boolean interrupted = Thread.interrupted();
      // The first failure is thrown, and later ones are added to it.
      try (this) {
        try {
          Transfers.await(running.remove());
        } finally {
          if (interrupted) {
            Thread.currentThread().interrupt();
          }
        }
      }
    }
  }
}

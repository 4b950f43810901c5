package org.cubetiler.base.files;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The JVM's threads for requests that would otherwise leave a core waiting. */
public final class Transfers {
  /**
   * The most transfer threads in a JVM. With one more request a core, they fit S3A's connections.
   */
  static final int MAX_THREADS = 64;

  private static final Executor THREADS = startThreads();

  /** Work that waits on a file system. */
  public interface Transfer {
    void run() throws IOException;
  }

  private Transfers() {}

  private static Executor startThreads() {
    ThreadPoolExecutor threads =
        new ThreadPoolExecutor(
            MAX_THREADS,
            MAX_THREADS,
            30,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> {
              Thread thread = new Thread(work, "cubetiler-transfer");
              thread.setDaemon(true);
              return thread;
            });
    threads.allowCoreThreadTimeOut(true);
    return threads;
  }

  /** Queues a transfer. Callers bound how many they have waiting. */
  public static RunnableFuture<?> start(Transfer transfer) {
    RunnableFuture<?> task = task(transfer);
    THREADS.execute(task);
    return task;
  }

  /** A transfer that has not been given to any thread. */
  public static RunnableFuture<?> task(Transfer transfer) {
    return new FutureTask<>(
        () -> {
          transfer.run();
          return true;
        });
  }

  /** Waits for a transfer whose outcome does not matter. */
  public static void settle(RunnableFuture<?> transfer) throws InterruptedIOException {
    try {
      await(transfer);
    } catch (IOException | RuntimeException unneeded) {
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException();
      }
    }
  }

  /**
   * Waits for a transfer, and throws what it threw. One that is still queued runs on the caller's
   * thread, so a transfer may wait for another.
   */
  public static void await(RunnableFuture<?> transfer) throws IOException {
    transfer.run();
    try {
      transfer.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a transfer");
    } catch (ExecutionException e) {
      throw rethrown(e);
    }
  }

  /** Throws the cause of a wrapper if that is unchecked, and otherwise returns it. */
  static IOException rethrown(Exception wrapper) {
    if (wrapper.getCause() instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (wrapper.getCause() instanceof Error error) {
      throw error;
    }
    return wrapper.getCause() instanceof IOException io ? io : new IOException(wrapper.getCause());
  }

  public static void pause(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the store");
    }
  }
}

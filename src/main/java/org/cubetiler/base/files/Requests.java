package org.cubetiler.base.files;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** The file operations that this JVM has under way, so that a stage that stalls can name them. */
public final class Requests {

  private record Request(String verb, String location, long startNanos) {}

  private static final Map<Object, Request> UNDER_WAY = new ConcurrentHashMap<>();
  private static final LongAdder FINISHED = new LongAdder();

  private Requests() {}

  static <T> T call(String verb, String location, FileCall<T> call) throws IOException {
    T result = callInBackground(verb, location, call);
    FINISHED.increment();
    return result;
  }

  static void run(String verb, String location, Transfers.Transfer action) throws IOException {
    call(
        verb,
        location,
        () -> {
          action.run();
          return true;
        });
  }

  /** Makes a call that is no progress, as a lease's renewals go on while the work stalls. */
  static <T> T callInBackground(String verb, String location, FileCall<T> call) throws IOException {
    Object key = new Object();
    UNDER_WAY.put(key, new Request(verb, location, System.nanoTime()));
    try {
      return call.run();
    } finally {
      UNDER_WAY.remove(key);
    }
  }

  /** Records that a long operation has got further. */
  static void advanced() {
    FINISHED.increment();
  }

  /** Rises for as long as the stores answer. */
  public static long finished() {
    return FINISHED.sum();
  }

  /** What is under way, for people. */
  public static Optional<String> describe() {
    List<Request> requests = List.copyOf(UNDER_WAY.values());
    long now = System.nanoTime();
    return requests.stream()
        .max(Comparator.comparingLong(request -> now - request.startNanos))
        .map(
            oldest ->
                "the store to "
                    + oldest.verb
                    + " "
                    + WebAddresses.withoutQuery(oldest.location)
                    + " (asked "
                    + TimeUnit.NANOSECONDS.toSeconds(now - oldest.startNanos)
                    + " s ago"
                    + (requests.size() > 1
                        ? ", the oldest of " + requests.size() + " requests)"
                        : ")"));
  }
}

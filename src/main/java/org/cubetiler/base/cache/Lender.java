package org.cubetiler.base.cache;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Lends costly values to the threads of a JVM, and loads each only once. A value that is on loan is
 * never disposed of; one that has come back waits in a {@link RecentlyUsed} cache.
 */
public final class Lender<K, V> {
  /** The use of one value, which all its borrowers share. Each of them closes it once. */
  public final class Loan implements AutoCloseable {
    private final K key;
    private volatile @Nullable V value;
    private int borrowers;

    private Loan(K key) {
      this.key = key;
      this.value = idle.take(key);
    }

    /** Threads that want the same value wait for the first; if that one fails, the next tries. */
    private synchronized Loan load(RecentlyUsed.Loader<V, IOException> loader) throws IOException {
      value = value == null ? loader.load() : value;
      return this;
    }

    public V value() {
      return Objects.requireNonNull(value);
    }

    @Override
    public void close() {
      synchronized (lent) {
        if (--borrowers == 0) {
          lent.remove(key);
          Optional.ofNullable(value).ifPresent(loaded -> idle.put(key, loaded));
        }
      }
    }
  }

  private final Map<K, Loan> lent = new HashMap<>();
  private final RecentlyUsed<K, V> idle;

  public Lender(RecentlyUsed<K, V> idle) {
    this.idle = idle;
  }

  public Loan borrow(K key, RecentlyUsed.Loader<V, IOException> loader) throws IOException {
    Loan loan;
    synchronized (lent) {
      loan = lent.computeIfAbsent(key, Loan::new);
      loan.borrowers++;
    }
    try {
      return loan.load(loader);
    } catch (Exception | Error e) {
      loan.close();
      throw e;
    }
  }

  /** Asking counts as a use, so that a value that is about to be borrowed is not the next to go. */
  public boolean holds(K key) {
    synchronized (lent) {
      return lent.containsKey(key) || idle.find(key) != null;
    }
  }
}

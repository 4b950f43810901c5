package org.cubetiler.base.cache;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.util.Collection;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A cache that drops the least recently used values. Any thread may use it.
 *
 * <p>It is Guava's cache, from Spark's own class path. Spark 3.5 ships Guava 14, so this class
 * calls nothing newer, which {@code LinkageIT} checks.
 */
public final class RecentlyUsed<K, V> {
  /** Guava weighs in whole numbers, of which a full cache has so many. */
  private static final int FULL = 1 << 24;

  /** Makes a value that the cache lacks. It may ask the cache for others. */
  public interface Loader<V, E extends Exception> {
    V load() throws E;
  }

  /** Frees a value that has made way for others. */
  public interface Disposal<V> {
    void dispose(V value) throws IOException;
  }

  private final Cache<K, V> values;

  /**
   * {@code share} says how much of the whole cache a value takes, from 0 to 1. The newest always
   * stays.
   */
  public RecentlyUsed(ToDoubleFunction<V> share, Disposal<V> disposal) {
    values =
        CacheBuilder.newBuilder()
            // With more segments, each would drop its own oldest values.
            .concurrencyLevel(1)
            .maximumWeight(FULL)
            .<K, V>weigher(
                (key, value) -> (int) Math.max(1, Math.min(1, share.applyAsDouble(value)) * FULL))
            .<K, V>removalListener(
                removal -> {
                  try {
                    if (removal.wasEvicted()) {
                      disposal.dispose(Objects.requireNonNull(removal.getValue()));
                    }
                  } catch (IOException e) {
                    // A cached value is only read from, so nothing is lost.
                  }
                })
            .build();
  }

  /** A cache of so many values, which need no disposal. */
  public static <K, V> RecentlyUsed<K, V> holding(int count) {
    return new RecentlyUsed<>(value -> 1.0 / count, value -> {});
  }

  /** Two threads that miss the same key at once both load it. */
  public <E extends Exception> V get(K key, Loader<V, E> loader) throws E {
    V value = find(key);
    if (value == null) {
      value = loader.load();
      put(key, value);
    }
    return value;
  }

  public @Nullable V find(K key) {
    return values.getIfPresent(key);
  }

  public void put(K key, V value) {
    values.put(key, value);
  }

  /** Hands a value over to the caller, without disposing of it. */
  public @Nullable V take(K key) {
    return values.asMap().remove(key);
  }

  public Collection<V> values() {
    return values.asMap().values();
  }
}

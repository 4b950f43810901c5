package org.cubetiler.base.parallel;

import java.util.ArrayList;
import java.util.List;

/** Values that are read more than once, kept until a job is done. */
public final class KeptSpreads implements AutoCloseable {
  private final List<Runnable> releases = new ArrayList<>();

  public <T> Spread<T> keep(Spread<T> values) {
    releases.add(values.keep());
    return values;
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}

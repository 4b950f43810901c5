package org.cubetiler.base.failure;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Spark and Hadoop wrap what is thrown, so a fault is looked for along the causes. */
public final class Causes {
  /** A chain of causes can be a ring. */
  private static final int MAX_DEPTH = 50;

  private Causes() {}

  /** From the outermost on. */
  public static List<Throwable> of(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).limit(MAX_DEPTH).toList();
  }
}

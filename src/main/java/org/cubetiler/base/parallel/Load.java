package org.cubetiler.base.parallel;

import java.io.Serializable;

/**
 * How much work a stage is. It decides the number of tasks, which never follows the cluster's size:
 * executors may come late, and dynamic allocation asks for them only if tasks are waiting.
 *
 * @param texelsEach the time that a piece takes, in that of a texel
 */
public record Load(int pieces, double texelsEach) implements Serializable {
  public static final int MAX_TASKS = 20_000;

  /** A request to an object store, with a few others under way beside it. */
  public static final double REQUEST = 1 << 18;

  /** The memory of a tile's row of the index, in that of the results of a texel. */
  public static final double INDEX_ROW = 20_000;

  /** The least work of a task, in texels: some tenths of a second, which dwarf its start. */
  private static final double TASK = 1 << 23;

  public static Load ofRequests(int pieces, double requestsEach) {
    return new Load(pieces, requestsEach * REQUEST);
  }

  public int tasks() {
    return (int)
        Math.max(1, Math.min(Math.min(pieces, MAX_TASKS), Math.ceil(pieces * texelsEach / TASK)));
  }
}

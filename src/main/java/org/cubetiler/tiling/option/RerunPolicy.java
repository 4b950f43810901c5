package org.cubetiler.tiling.option;

import java.time.Duration;

/**
 * What a build does with a pyramid that is already there.
 *
 * @param retention how long the files that a packed update replaces are kept
 */
public record RerunPolicy(boolean overwrite, boolean repair, Duration retention) {
  public static final Duration DEFAULT_RETENTION = Duration.ofHours(24);
}

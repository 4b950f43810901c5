package org.cubetiler.tiling.plan;

import java.util.Map;
import java.util.Objects;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.tiling.output.Lease;
import org.jspecify.annotations.Nullable;

/**
 * The {@code spark.cubetiler} settings, none of which changes a tile.
 *
 * @param blockDepth overrides the planner's choice of how many levels a block has below its root
 * @param leaseSeconds how long a run's lease outlives the run
 * @param stallSeconds after how long without progress a stage says what it waits for
 * @param driverFiles how many files of the output the driver lists by itself
 */
public record Tunables(
    @Nullable Integer blockDepth,
    int leaseSeconds,
    int stallSeconds,
    @Nullable Integer driverFiles) {
  public static final String PREFIX = "spark.cubetiler.";

  public static Tunables of(Map<String, String> settings) {
    return new Tunables(
        read(settings, "blockDepth", 0, 9),
        Objects.requireNonNullElse(
            read(settings, "leaseSeconds", 1, Lease.MAX_SECONDS), Lease.DEFAULT_SECONDS),
        Objects.requireNonNullElse(read(settings, "stallSeconds", 1, 86_400), 60),
        read(settings, "driverFiles", 0, 999_999_999));
  }

  /** How many files of a folder the driver lists by itself: by default, a few seconds' worth. */
  public long driverFilesIn(String folder) {
    return Objects.requireNonNullElse(driverFiles, Locations.isLocal(folder) ? 500_000 : 50_000);
  }

  private static @Nullable Integer read(
      Map<String, String> settings, String key, int min, int max) {
    String text = settings.getOrDefault(PREFIX + key, "");
    if (text.isEmpty()) {
      return null;
    }
    if (!text.matches("[0-9]{1,9}")
        || Integer.parseInt(text) < min
        || Integer.parseInt(text) > max) {
      throw new BadInputException(
          "--conf " + PREFIX + key + " must be from " + min + " to " + max + ", not " + text);
    }
    return Integer.valueOf(text);
  }
}

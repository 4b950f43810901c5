package org.cubetiler.base.parallel;

import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** Hears of each stage of a job as it starts. The suppliers may be asked from any thread. */
public interface Progress {
  Progress NONE =
      new Progress() {
        @Override
        public void stage(String name, String unit, DoubleSupplier share, LongSupplier count) {}

        @Override
        public void note(String text) {}
      };

  /**
   * Ends the stage before, if any.
   *
   * @param unit what {@code count} counts
   * @param share how much of the stage is done, from 0 to 1
   */
  void stage(String name, String unit, DoubleSupplier share, LongSupplier count);

  /** Says something that the user should know, beginning with "note:" or "warning:". */
  void note(String text);
}

package org.cubetiler.tiling.spark;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.spark.SparkExecutorInfo;
import org.apache.spark.api.java.JavaSparkContext;

/** After a job fails, its other tasks run on until they notice that they were cancelled. */
public final class RunningTasks {
  private static final int POLL_MILLIS = 20;
  private static final int MAX_POLLS = 1500;

  private RunningTasks() {}

  /** Waits for them, for up to half a minute, so that none writes or reports after the end. */
  public static void await(JavaSparkContext spark) {
    for (int poll = 0; poll < MAX_POLLS && !spark.sc().isStopped() && anyRuns(spark); poll++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
  }

  /** What Spark's jobs are waiting for, if any is running. */
  public static Optional<String> describe(JavaSparkContext spark) {
    if (spark.sc().isStopped() || spark.statusTracker().getActiveJobIds().length == 0) {
      return Optional.empty();
    }
    List<SparkExecutorInfo> busy =
        Arrays.stream(spark.sc().statusTracker().getExecutorInfos())
            .filter(executor -> executor.numRunningTasks() > 0)
            .toList();
    int tasks = busy.stream().mapToInt(SparkExecutorInfo::numRunningTasks).sum();
    return Optional.of(
        tasks == 0
            ? "an executor: the cluster has given none that is free; check its workers' cores and"
                + " memory"
            : tasks
                + (tasks == 1 ? " task on " : " tasks on ")
                + busy.stream()
                    .map(SparkExecutorInfo::host)
                    .distinct()
                    .limit(5)
                    .collect(Collectors.joining(", ")));
  }

  private static boolean anyRuns(JavaSparkContext spark) {
    // Spark 4.0's Java status tracker lacks this.
    return Arrays.stream(spark.sc().statusTracker().getExecutorInfos())
        .anyMatch(executor -> executor.numRunningTasks() > 0);
  }
}

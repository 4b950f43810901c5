package org.cubetiler.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.cubetiler.base.files.Secrets;
import org.cubetiler.base.files.Traffic;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.tiling.stage.BuildOutcome;
import org.jspecify.annotations.Nullable;

/** The JSON that tells a scheduler how a build went. It also times the stages. */
final class RunReport implements Progress {
  private final Progress shown;
  private final Instant started = Instant.now();
  private final long startNanos = System.nanoTime();
  private final ArrayNode stages = JsonNodeFactory.instance.arrayNode();
  private final ArrayNode notes = JsonNodeFactory.instance.arrayNode();
  private String stage = "plan";
  private long stageNanos = startNanos;

  RunReport(Progress shown) {
    this.shown = shown;
  }

  @Override
  public void stage(String name, String unit, DoubleSupplier share, LongSupplier count) {
    endStage();
    stage = name;
    shown.stage(name, unit, share, count);
  }

  @Override
  public void note(String text) {
    notes.add(Secrets.hide(text));
    shown.note(text);
  }

  private void endStage() {
    stages.addObject().put("name", stage).put("seconds", secondsSince(stageNanos));
    stageNanos = System.nanoTime();
  }

  double seconds() {
    return secondsSince(startNanos);
  }

  private static double secondsSince(long nanos) {
    return Math.round((System.nanoTime() - nanos) / 1e6) / 1e3;
  }

  byte[] of(BuildOutcome outcome, String output, Traffic traffic) {
    ObjectNode json = begin(outcome.changed() ? "built" : "up-to-date", 0, output);
    json.putObject("tiles")
        .put("total", outcome.manifest().tiles())
        .put("written", outcome.tilesWritten())
        .put("kept", outcome.tilesKept())
        .put("removed", outcome.tilesRemoved());
    json.putObject("blocks")
        .put("computed", outcome.blocksComputed())
        .put("kept", outcome.blocksKept());
    json.put("faultsRepaired", outcome.faults());
    json.putObject("bytes").put("tiles", outcome.manifest().bytes());
    return end(json, traffic);
  }

  byte[] of(Failures.Failure failure, @Nullable String output, Traffic traffic) {
    String status =
        switch (failure.code()) {
          case Failures.BAD_INPUT -> "bad-input";
          case Failures.HELD -> "held";
          default -> "failed";
        };
    return end(begin(status, failure.code(), output).put("message", failure.message()), traffic);
  }

  private ObjectNode begin(String status, int exitCode, @Nullable String output) {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("status", status).put("exitCode", exitCode);
    json.put("output", output == null ? null : Secrets.hide(output));
    return json.put("started", started.truncatedTo(ChronoUnit.SECONDS).toString())
        .put("seconds", seconds());
  }

  private byte[] end(ObjectNode json, Traffic traffic) {
    json.withObject("/bytes")
        .put("read", traffic.get(Traffic.Measure.BYTES_READ))
        .put("written", traffic.get(Traffic.Measure.BYTES_WRITTEN));
    ObjectNode requests = json.putObject("requests");
    EnumSet.range(Traffic.Measure.LOOKUPS, Traffic.Measure.DELETES)
        .forEach(kind -> requests.put(kind.name().toLowerCase(Locale.ROOT), traffic.get(kind)));
    endStage();
    json.set("stages", stages);
    json.set("notes", notes);
    return (json.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8);
  }

  /** Whether the first bytes of a file have the keys that every report begins with. */
  static boolean isReport(byte[] head) {
    return new String(head, StandardCharsets.ISO_8859_1)
        .matches("(?s)\\{\\s*\"status\".*\"exitCode\".*\"output\".*\"started\".*\"seconds\".*");
  }
}

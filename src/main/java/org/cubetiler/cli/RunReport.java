package org.cubetiler.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileCall;
import org.cubetiler.base.files.ForeignFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Secrets;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.Traffic;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.tiling.stage.BuildOutcome;
import org.cubetiler.use.export.Exports;
import org.cubetiler.use.export.record.Journal;
import org.jspecify.annotations.Nullable;

/** The JSON that tells a scheduler how a build or an export went. It also times the stages. */
final class RunReport implements Progress {
  private final Progress shown;
  private final Storage storage;
  private final @Nullable String file;
  private final ArrayNode exports = JsonNodeFactory.instance.arrayNode();
  private final Instant started = Instant.now();
  private final long startNanos = System.nanoTime();
  private final ArrayNode stages = JsonNodeFactory.instance.arrayNode();
  private final ArrayNode notes = JsonNodeFactory.instance.arrayNode();
  private String stage = "plan";
  private long stageNanos = startNanos;

  /** With a null {@code file} nothing is written. */
  RunReport(Progress shown, Storage storage, @Nullable String file) {
    this.shown = shown;
    this.storage = storage;
    this.file = file;
  }

  /** The location that --report names. Refuses one in the pyramid, and a file that is no report. */
  static @Nullable String fileOf(@Nullable String report, PyramidFolder pyramid)
      throws IOException {
    if (report == null) {
      return null;
    }
    String location = Locations.of(report);
    if (pyramid.contains(location)) {
      throw new BadInputException("--report must lie outside the pyramid's folder").in(location);
    }
    return replaceable(location, pyramid.storage());
  }

  static String replaceable(String location, Storage storage) throws IOException {
    try {
      ForeignFiles.requireReplaceable(storage, location, "--report", RunReport::isReport);
    } catch (AccessDeniedException unseen) {
      // A remote report may be allowed to be written, but not to be looked up.
    }
    return location;
  }

  /** Runs some work, and writes the report if that fails. */
  <T> T reportingFailure(@Nullable String output, FileCall<T> work) throws IOException {
    try {
      return work.run();
    } catch (Exception | OutOfMemoryError e) {
      Failures.Failure failure = Failures.of(e);
      String status =
          switch (failure.code()) {
            case Failures.BAD_INPUT -> "bad-input";
            case Failures.HELD -> "held";
            default -> "failed";
          };
      try {
        end(begin(status, failure.code(), output).put("message", failure.message()));
      } catch (IOException unwritten) {
        e.addSuppressed(unwritten);
      }
      throw e;
    }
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

  void write(BuildOutcome outcome, String output) throws IOException {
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
    end(json);
  }

  /** Writes the report of an export alone. */
  void write(Exports.Result result) throws IOException {
    ObjectNode json = begin("", 0, result.request().output());
    end(json.setAll(toJson(result)));
  }

  /** Adds an export to the report of its build, which has it also if a later one fails. */
  void add(Exports.Result result) {
    exports.add(toJson(result));
  }

  private static ObjectNode toJson(Exports.Result result) {
    Journal.Changes changes = result.outcome().changes();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("status", result.export() == null ? "up-to-date" : "exported")
            .put("as", result.request().form().toString())
            .put("output", Secrets.hide(result.request().output()))
            .put("allListed", changes.complete());
    changes.written().forEach(json.putArray("written")::add);
    changes.removed().forEach(json.putArray("removed")::add);
    return json;
  }

  private ObjectNode begin(String status, int exitCode, @Nullable String output) {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("status", status).put("exitCode", exitCode);
    json.put("output", output == null ? null : Secrets.hide(output));
    return json.put("started", started.truncatedTo(ChronoUnit.SECONDS).toString())
        .put("seconds", seconds());
  }

  private void end(ObjectNode json) throws IOException {
    if (file == null) {
      return;
    }
    if (!exports.isEmpty()) {
      json.set("exports", exports);
    }
    Traffic traffic = storage.traffic();
    json.withObject("/bytes")
        .put("read", traffic.get(Traffic.Measure.BYTES_READ))
        .put("written", traffic.get(Traffic.Measure.BYTES_WRITTEN));
    ObjectNode requests = json.putObject("requests");
    EnumSet.range(Traffic.Measure.LOOKUPS, Traffic.Measure.DELETES)
        .forEach(kind -> requests.put(kind.name().toLowerCase(Locale.ROOT), traffic.get(kind)));
    endStage();
    json.set("stages", stages);
    json.set("notes", notes);
    storage.write(file, (json.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** Whether the first bytes of a file have the keys that every report begins with. */
  private static boolean isReport(byte[] head) {
    return new String(head, StandardCharsets.ISO_8859_1)
        .matches("(?s)\\{\\s*\"status\".*\"exitCode\".*\"output\".*\"started\".*\"seconds\".*");
  }
}

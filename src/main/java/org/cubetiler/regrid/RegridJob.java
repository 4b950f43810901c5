package org.cubetiler.regrid;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.NetCdfHeader;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Cleanup;
import org.cubetiler.base.files.Concatenation;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.tiling.composite.Summariser;
import org.cubetiler.tiling.output.Lease;
import org.cubetiler.use.export.job.FileInParts;

/**
 * Runs a {@link RegridPlan}. Tasks leave the arrays of each strip in a scratch folder beside the
 * output. Other tasks join those behind a header, so the driver sees only lengths, and the file
 * appears whole.
 */
public final class RegridJob {
  private final RegridPlan plan;
  private final Storage storage;
  private final Workers workers;
  private final WorkShares shares;
  private final ScratchFolder scratch;
  private final WaitingArrays arrays;
  private long mostGaps;
  private boolean hasData;

  private RegridJob(RegridPlan plan, Workers workers, ScratchFolder scratch) {
    this.plan = plan;
    this.storage = plan.storage;
    this.scratch = scratch;
    this.shares = new WorkShares(plan);
    this.workers =
        workers.forTexels(
            shares.batches.stream().mapToDouble(shares::costOf).sum() + geometryCost());
    this.arrays = new WaitingArrays(plan.outputs(), shares.strips);
  }

  public static RegridOutcome run(RegridPlan plan, Workers workers, int leaseSeconds)
      throws IOException {
    ScratchFolder scratch = new ScratchFolder(plan.storage, plan.locations());
    RegridJob job = new RegridJob(plan, workers, scratch);
    try (scratch;
        Lease lease =
            Lease.take(
                plan.storage,
                plan.options.outputLocation(),
                scratch.lease(),
                leaseSeconds,
                workers.progress()::note)) {
      workers.checking(lease::requireHeld);
      scratch.clear();
      // Another run may have finished while this one waited.
      plan.requireFreeOutput();
      return Cleanup.always(
          job::write,
          () -> {
            lease.requireHeld();
            scratch.clear();
          });
    }
  }

  private RegridOutcome write() throws IOException {
    for (int batch = 0; batch < shares.batches.size(); batch++) {
      measure(
          shares.batches.get(batch),
          shares.batches.size() == 1
              ? "regrid"
              : "regrid " + (batch + 1) + " of " + shares.batches.size());
    }
    if (!hasData && !plan.sources.isEmpty()) {
      throw new BadInputException("found no data: every pixel is missing")
          .in(plan.sources.get(0).first().name());
    }
    ModelFile file = new ModelFile(plan, arrays.classes());
    describeCells(file);
    join(file);
    return RegridOutcome.of(plan, file.header(), mostGaps);
  }

  private void measure(List<WorkShares.Step> batch, String stage) throws IOException {
    List<StripMeasurer.Column> columns = new ArrayList<>();
    int planes = 0;
    for (WorkShares.Step step : batch) {
      for (OutputVariable output : plan.outputs()) {
        if (output.source() == step.source()) {
          columns.add(
              new StripMeasurer.Column(
                  output.name(), step.step(), planes + output.band(), output.statistic()));
        }
      }
      planes += plan.sources.get(step.source()).bands();
    }
    Summariser.Settings settings = plan.settingsOf(plan.sources.get(batch.get(0).source()));
    List<LayerStack> stacks =
        scratch.partitioned(
            batch.stream().map(step -> plan.sources.get(step.source()).at(step.step())).toList(),
            workers);
    StripMeasurer measurer =
        new StripMeasurer(
            plan.grid(), settings, columns, plan.layout().missing(), storage, scratch.location);
    List<StripMeasurer.Result> results =
        workers
            .stage(stage, "strips")
            .map(
                shares.piecesOf(stacks, settings),
                shares.costOf(batch) / shares.strips.size(),
                measurer::measure);
    arrays.add(results.stream().map(StripMeasurer.Result::arrays).toList());
    for (int plane : IntStream.range(0, planes).toArray()) {
      long gaps = results.stream().mapToLong(result -> result.gaps().get(plane)).sum();
      mostGaps = Math.max(mostGaps, gaps);
      hasData |= gaps < plan.grid().cells();
    }
    scratch.clearCopies();
  }

  private double geometryCost() {
    return 16.0 * plan.grid().cells();
  }

  private void describeCells(ModelFile file) throws IOException {
    // The work is sent to the executors, and so must not refer to this job.
    ModelGrid grid = plan.grid();
    double radius = plan.radius();
    Map<String, StripGeometry.Field> fields = file.fields;
    Set<String> integers = file.integers();
    Storage store = storage;
    String folder = scratch.location;
    arrays.add(
        workers
            .stage("grid", "strips")
            .map(
                shares.strips,
                geometryCost() / shares.strips.size(),
                strip -> {
                  StripGeometry geometry = new StripGeometry(grid, strip);
                  Map<StripArrays.Key, double[]> own = new LinkedHashMap<>();
                  fields.forEach(
                      (name, field) ->
                          own.put(new StripArrays.Key(name, 0), geometry.of(field, radius)));
                  return StripArrays.write(store, folder, own, integers, Double.NaN);
                }));
  }

  private void join(ModelFile file) throws IOException {
    Map<StripArrays.Key, double[]> values = new LinkedHashMap<>();
    file.constants.forEach((name, own) -> values.put(new StripArrays.Key(name, 0), own));
    StripArrays constants =
        StripArrays.write(storage, scratch.location, values, file.integers(), Double.NaN);
    NetCdfHeader header = file.header();
    List<String> locations = plan.locations();
    workers.stage("write", "parts");
    for (int position = 0; position < locations.size(); position++) {
      List<Concatenation.Range> body = arrays.bodyOf(header, constants, position, locations.size());
      new FileInParts(storage, locations.get(position))
          .join(workers, new Concatenation(storage, header.toBytes(), body));
    }
  }
}

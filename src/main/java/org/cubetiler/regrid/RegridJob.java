package org.cubetiler.regrid;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.NetCdfHeader;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Cleanup;
import org.cubetiler.base.files.Concatenation;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.cubetiler.input.format.netcdf.VariableFacts;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.pyramid.ownership.StoppedExport;
import org.cubetiler.tiling.composite.Summariser;
import org.cubetiler.tiling.output.Lease;
import org.cubetiler.tiling.stage.PartitionStage;
import org.cubetiler.tiling.texel.Summary;
import org.cubetiler.use.export.job.FileInParts;

/**
 * Runs a {@link RegridPlan}. Tasks leave the arrays of each strip in a scratch folder beside the
 * output. Other tasks join those behind a header, so the driver sees only lengths, and the file
 * appears whole.
 */
public final class RegridJob {
  private static final String ID = "[-0-9a-f]{36}";

  /** The paths of the arrays and of the inputs' tiled copies, in the scratch folder. */
  private static final String OWN_FILES =
      "(" + ID + "|copies/" + IngestedSource.COPIES + ")" + Storage.MAYBE_PARTIAL;

  private final RegridPlan plan;
  private final Storage storage;
  private final Workers workers;
  private final WorkShares shares;
  private final String scratch;

  /** For each strip, where its arrays lie. */
  private final List<Map<StripArrays.Key, Concatenation.Range>> arrays = new ArrayList<>();

  private long mostGaps;
  private boolean hasData;

  private RegridJob(RegridPlan plan, Workers workers) {
    this.plan = plan;
    this.storage = plan.storage;
    this.shares = new WorkShares(plan);
    this.workers =
        workers.forTexels(
            shares.batches.stream().mapToDouble(shares::costOf).sum() + geometryCost());
    this.scratch =
        Locations.child(plan.locations().get(0) + Storage.PARTIAL_SUFFIX, StoppedExport.RECORDS);
    shares.strips.forEach(strip -> arrays.add(new HashMap<>()));
  }

  public static RegridOutcome run(RegridPlan plan, Workers workers, int leaseSeconds)
      throws IOException {
    RegridJob job = new RegridJob(plan, workers);
    Closeable folders =
        () -> {
          job.storage.deleteIfEmpty(job.scratch);
          job.storage.deleteIfEmpty(Locations.parent(job.scratch));
        };
    try (folders;
        Lease lease =
            Lease.take(
                job.storage,
                plan.options.outputLocation(),
                Locations.child(job.scratch, "lease.json"),
                leaseSeconds,
                workers.progress()::note)) {
      workers.checking(lease::requireHeld);
      job.clearScratch("");
      // Another run may have finished while this one waited.
      plan.requireFreeOutput();
      return Cleanup.always(
          job::write,
          () -> {
            lease.requireHeld();
            job.clearScratch("");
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
    double[] classes =
        arrays.stream()
            .flatMap(strip -> strip.keySet().stream())
            .mapToDouble(StripArrays.Key::code)
            .filter(Double::isFinite)
            .distinct()
            .sorted()
            .toArray();
    Summary.requireFewClasses(classes.length);
    // netCDF has no empty dimension, so a variable of classes without any data gets one of 0.
    classes = classes.length == 0 ? new double[1] : classes;
    ModelFile file = new ModelFile(plan, classes);
    describeCells(file);
    join(file, classes);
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
        partitioned(
            batch.stream().map(step -> plan.sources.get(step.source()).at(step.step())).toList());
    StripMeasurer measurer =
        new StripMeasurer(
            plan.grid(), settings, columns, plan.layout().missing(), storage, scratch);
    List<StripMeasurer.Result> results =
        workers
            .stage(stage, "strips")
            .map(
                shares.piecesOf(stacks, settings),
                shares.costOf(batch) / shares.strips.size(),
                measurer::measure);
    keep(results.stream().map(StripMeasurer.Result::arrays).toList());
    for (int plane : IntStream.range(0, planes).toArray()) {
      long gaps = results.stream().mapToLong(result -> result.gaps().get(plane)).sum();
      mostGaps = Math.max(mostGaps, gaps);
      hasData |= gaps < plan.grid().cells();
    }
    clearScratch("copies");
  }

  /** The stacks, with the files that cannot be read by tile replaced by tiled copies. */
  private List<LayerStack> partitioned(List<LayerStack> stacks) throws IOException {
    Map<UUID, PartitionStage.Copy> copies = new LinkedHashMap<>();
    stacks.stream()
        .flatMap(stack -> stack.files().stream())
        .filter(file -> file.header().needsPartition())
        .forEach(
            file ->
                copies.putIfAbsent(
                    file.id(),
                    new PartitionStage.Copy(
                        file,
                        IngestedSource.folderOf(
                            Locations.child(scratch, "copies"), copies.size()))));
    Map<UUID, SourceFile> made =
        PartitionStage.run(workers, storage, List.copyOf(copies.values()), location -> false);
    return stacks.stream().map(stack -> stack.withCopies(made)).toList();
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
    String folder = scratch;
    keep(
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

  private void keep(List<StripArrays> byStrip) {
    for (int strip = 0; strip < byStrip.size(); strip++) {
      arrays.get(strip).putAll(byStrip.get(strip).ranges());
    }
  }

  private void join(ModelFile file, double[] classes) throws IOException {
    Map<StripArrays.Key, double[]> values = new LinkedHashMap<>();
    file.constants.forEach((name, own) -> values.put(new StripArrays.Key(name, 0), own));
    Map<StripArrays.Key, Concatenation.Range> constants =
        values.isEmpty()
            ? Map.of()
            : StripArrays.write(storage, scratch, values, file.integers(), Double.NaN).ranges();
    NetCdfHeader header = file.header();
    List<String> locations = plan.locations();
    int strips = arrays.size() / locations.size();
    workers.stage("write", "parts");
    for (int position = 0; position < locations.size(); position++) {
      List<Concatenation.Range> ranges = new ArrayList<>();
      for (NetCdfHeader.Slab slab : header.slabs()) {
        Concatenation.Range constant =
            constants.get(new StripArrays.Key(slab.variable().name(), 0));
        if (constant != null) {
          long bytes = slab.variable().bytes();
          ranges.add(
              new Concatenation.Range(
                  constant.file(), constant.start() + slab.record() * bytes, bytes));
        } else {
          for (StripArrays.Key key : keysOf(slab, classes)) {
            for (Map<StripArrays.Key, Concatenation.Range> strip :
                arrays.subList(position * strips, (position + 1) * strips)) {
              ranges.add(
                  Objects.requireNonNull(
                      strip.getOrDefault(
                          key, strip.get(new StripArrays.Key(key.variable(), key.step())))));
            }
          }
        }
      }
      new FileInParts(storage, locations.get(position))
          .join(workers, new Concatenation(storage, header.toBytes(), ranges));
    }
  }

  /** The arrays of all cells that make a slab, in order. */
  private List<StripArrays.Key> keysOf(NetCdfHeader.Slab slab, double[] classes) {
    String name = slab.variable().name();
    Optional<OutputVariable> output =
        plan.outputs().stream().filter(each -> each.name().equals(name)).findFirst();
    if (output.isEmpty()) {
      return List.of(new StripArrays.Key(name, 0));
    }
    List<VariableFacts.Dimension> further = output.get().further();
    int steps =
        SourceVariable.stepsOf(
            further.subList(slab.variable().hasRecords() ? 1 : 0, further.size()));
    double[] codes =
        output.get().statistic() == Statistic.FRACTION ? classes : new double[] {Double.NaN};
    return IntStream.range(slab.record() * steps, (slab.record() + 1) * steps)
        .boxed()
        .flatMap(
            step -> Arrays.stream(codes).mapToObj(code -> new StripArrays.Key(name, step, code)))
        .toList();
  }

  /** Removes our files whose paths begin with a prefix, also those of a run that was killed. */
  private void clearScratch(String prefix) throws IOException {
    SortedSet<String> folders = new TreeSet<>(Comparator.reverseOrder());
    storage.deleteMatching(
        new Scope(scratch, prefix, true),
        file -> {
          String path = file.location().substring(scratch.length() + 1);
          if (path.contains("/")) {
            folders.add(Locations.parent(file.location()));
            folders.add(Locations.child(scratch, "copies"));
          }
          return path.matches(OWN_FILES);
        });
    for (String folder : folders) {
      storage.deleteIfEmpty(folder);
    }
    for (String location : prefix.isEmpty() ? plan.locations() : List.<String>of()) {
      String name = Locations.name(location);
      storage.deleteMatching(
          new Scope(Locations.parent(location), name + ".", false),
          file -> file.name().matches(Pattern.quote(name) + Storage.MAYBE_PARTIAL));
    }
  }
}

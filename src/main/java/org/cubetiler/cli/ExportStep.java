package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.Exports;
import org.cubetiler.use.export.job.Export;
import org.cubetiler.use.export.record.Journal;
import org.cubetiler.use.export.request.ExportOptions;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * Runs an export for {@code export} or for a job, and says how it went: to the user, and in its own
 * report.
 */
record ExportStep(CommandRun run, PrintWriter out) {
  void rehearse(ExportRequest request) throws IOException {
    Export export = Exports.plan(request, run.progress);
    out.println(
        "Would write "
            + named(request, export)
            + export.estimate(run.workers()).map(size -> ", typically" + sizeOf(size, 2)).orElse("")
            + ". Nothing was written.");
  }

  Exports.Result update(ExportOptions options, Pyramid pyramid, Progress progress)
      throws IOException {
    RunReport report =
        new RunReport(progress, run.storage, RunReport.fileOf(options.report, pyramid.folder()));
    Exports.Result result =
        report.reportingFailure(
            options.output,
            () ->
                Exports.update(
                    options.of(pyramid),
                    new Workers(run.spark, run.storage, report),
                    run.spark.tunables().leaseSeconds()));
    run.printer.finishStage();
    print(result);
    report.write(result);
    return result;
  }

  private void print(Exports.Result result) {
    Export export = result.export();
    if (export == null) {
      out.println(
          Text.printable(result.request().output()) + " is up to date: nothing was written.");
      return;
    }
    Export.Outcome outcome = result.outcome();
    out.println(
        (result.updated() ? "Updated " : "Wrote ")
            + named(result.request(), export)
            + outcome.size().map(size -> "," + sizeOf(size, 15)).orElse("")
            + ".");
    Journal.Changes changes = outcome.changes();
    if (result.updated() && changes.complete()) {
      out.println(
          Text.format(
              "Wrote %,d and removed %,d.", changes.written().size(), changes.removed().size()));
    }
    export.advice().forEach(out::println);
  }

  private static String named(ExportRequest request, Export export) {
    return Text.printable(request.output() + ": " + export.describe());
  }

  private static String sizeOf(Export.Size size, int digits) {
    return Text.format(
        " %,.0f files of %s in all",
        Double.parseDouble(Numbers.rounded(size.files(), digits)), Text.bytes(size.bytes()));
  }
}

package org.cubetiler.use.export.map;

import java.io.IOException;
import java.nio.file.Path;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Sources;
import org.cubetiler.use.export.job.Export;
import org.cubetiler.use.export.job.ExportOutput;
import org.cubetiler.use.export.job.ExportRun;
import org.cubetiler.use.export.request.ExportForm;
import org.cubetiler.use.export.request.ExportOptions;
import org.cubetiler.use.export.request.ExportRequest;

/** Exports a small pyramid in the ways that only one of very many tiles would take. */
public final class SmallLimits {
  private SmallLimits() {}

  static ExportRequest request(Built built, ExportForm form, String output, Storage storage)
      throws IOException {
    ExportOptions options = new ExportOptions();
    options.keys().set("as", form.toString());
    options.output = output;
    return options.of(Pyramid.open(storage, built.folder.toString()));
  }

  private static void write(ExportRequest request, Export export) throws IOException {
    ExportRun.write(request, ExportOutput.of(request), export, Workers.onThreads(), 30);
  }

  /** With the deep tiles listed in other tiles. */
  public static void terrain(Built built, Path output) throws IOException {
    ExportRequest request =
        request(built, ExportForm.QUANTIZED_MESH, output.toString(), Sources.LOCAL);
    write(request, new QuantizedMeshExport(request, 2));
  }

  /** With several leaf directories. */
  public static void archive(Built built, String output, Storage storage) throws IOException {
    ExportRequest request = request(built, ExportForm.XYZ, output, storage);
    XyzExport map = new XyzExport(request);
    write(
        request,
        new Export() {
          @Override
          public String describe() {
            return map.describe();
          }

          @Override
          public Outcome write(ExportRun run) throws IOException {
            return new MapArchive(map, 4).write(run);
          }
        });
  }
}

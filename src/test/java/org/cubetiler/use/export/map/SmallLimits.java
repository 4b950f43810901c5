package org.cubetiler.use.export.map;

import java.io.IOException;
import java.nio.file.Path;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Sources;
import org.cubetiler.use.export.request.ExportForm;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.ImageOptions;

/** Exports a small pyramid in the ways that only one of very many tiles would take. */
public final class SmallLimits {
  private SmallLimits() {}

  static ExportRequest request(Built built, ExportForm form, String output, Storage storage)
      throws IOException {
    return new ExportRequest(
        Pyramid.open(storage, built.folder.toString()),
        form,
        output,
        null,
        null,
        null,
        null,
        ImageOptions.DEFAULTS,
        false);
  }

  /** With the deep tiles listed in other tiles. */
  public static void terrain(Built built, Path output) throws IOException {
    new QuantizedMeshExport(
            request(built, ExportForm.QUANTIZED_MESH, output.toString(), Sources.LOCAL), 2)
        .write(Workers.onThreads());
  }

  /** With several leaf directories. */
  public static void archive(Built built, String output, Storage storage) throws IOException {
    ExportRequest request = request(built, ExportForm.XYZ, output, storage);
    new MapArchive(request, MercatorTiling.of(request), MapImages.of(request), 4)
        .write(Workers.onThreads(), "{\"encoding\": \"terrarium\"}");
  }
}

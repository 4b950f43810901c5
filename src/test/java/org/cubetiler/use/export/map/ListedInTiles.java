package org.cubetiler.use.export.map;

import java.io.IOException;
import java.nio.file.Path;
import org.cubetiler.base.parallel.LocalRunner;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Sources;
import org.cubetiler.use.export.request.ExportForm;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.ImageOptions;

/** Exports terrain as for a planet with too many tiles for layer.json. */
public final class ListedInTiles {
  private ListedInTiles() {}

  public static void export(Built built, Path output) throws IOException {
    ExportRequest request =
        new ExportRequest(
            Pyramid.open(Sources.LOCAL, built.folder.toString()),
            ExportForm.QUANTIZED_MESH,
            output.toString(),
            null,
            null,
            null,
            null,
            ImageOptions.DEFAULTS,
            false);
    new QuantizedMeshExport(request, 2).write(new Workers(new LocalRunner()));
  }
}

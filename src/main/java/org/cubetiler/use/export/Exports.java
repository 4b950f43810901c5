package org.cubetiler.use.export;

import java.io.IOException;
import org.cubetiler.base.codec.tile.TileImages;
import org.cubetiler.use.export.job.Checkpoints;
import org.cubetiler.use.export.map.QuantizedMeshExport;
import org.cubetiler.use.export.map.XyzExport;
import org.cubetiler.use.export.raster.EquirectExport;
import org.cubetiler.use.export.raster.ImageExport;
import org.cubetiler.use.export.raster.KtxExport;
import org.cubetiler.use.export.raster.PannellumExport;
import org.cubetiler.use.export.raster.VrtExport;
import org.cubetiler.use.export.request.Export;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.terrain.TerrainExport;

/** Finds the export for each form. */
public final class Exports {
  private Exports() {}

  /** Refuses what cannot be made, and an output that may not be used. Writes nothing. */
  public static Export plan(ExportRequest request) throws IOException {
    request.requireOwnOptions();
    request
        .pyramids()
        .forEach(read -> TileImages.requireSupport(read.settings().encoding().format()));
    Export export =
        switch (request.form()) {
          case EQUIRECT -> new EquirectExport(request);
          case CROSS, FACES -> new ImageExport(request);
          case VRT -> new VrtExport(request);
          case KTX2 -> new KtxExport(request);
          case PANNELLUM -> new PannellumExport(request);
          case TILES_3D -> new TerrainExport(request);
          case QUANTIZED_MESH -> new QuantizedMeshExport(request);
          case XYZ -> new XyzExport(request);
        };
    request.requireUsableOutput(Checkpoints.canResume(request) || request.overwrite());
    return export;
  }
}

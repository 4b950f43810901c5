package org.cubetiler.use.export;

import java.io.IOException;
import java.util.Optional;
import org.cubetiler.base.codec.tile.TileImages;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.store.Pyramid;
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

/** Plans and writes an export of any form. */
public final class Exports {
  private Exports() {}

  /** Refuses what cannot be made, and an output that may not be used. Writes nothing. */
  public static Export plan(ExportRequest request) throws IOException {
    request.requireOwnOptions();
    for (Pyramid read : request.pyramids()) {
      TileImages.requireSupport(read.settings().encoding().format());
      if (read.mayBeMixed()) {
        throw new BadInputException(
                "is being updated, or its update failed, so it may mix old and new tiles; wait for"
                    + " the update, or run its build again")
            .in(read.folder().location());
      }
    }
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

  /** Writes a planned export. It fails before its last file if a pyramid is updated meanwhile. */
  public static Optional<Export.Size> write(ExportRequest request, Export export, Workers workers)
      throws IOException {
    Optional<Export.Size> written;
    try {
      written = export.write(workers.checking(request::requireUnmixed));
    } catch (Exception e) {
      // An update would be the true cause of a tile that is gone or does not match its checksum.
      try {
        request.requireUnmixed();
      } catch (IOException updated) {
        updated.addSuppressed(e);
        throw updated;
      }
      throw e;
    }
    request.requireUnmixed();
    return written;
  }
}

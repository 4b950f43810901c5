package org.cubetiler.use.export;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.codec.tile.TileImages;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.job.Export;
import org.cubetiler.use.export.job.ExportOutput;
import org.cubetiler.use.export.job.ExportRun;
import org.cubetiler.use.export.map.QuantizedMeshExport;
import org.cubetiler.use.export.map.XyzExport;
import org.cubetiler.use.export.raster.EquirectExport;
import org.cubetiler.use.export.raster.ImageExport;
import org.cubetiler.use.export.raster.PannellumExport;
import org.cubetiler.use.export.raster.VrtExport;
import org.cubetiler.use.export.record.Journal;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.terrain.TerrainExport;
import org.cubetiler.use.export.texture.CubeTexture;
import org.cubetiler.use.export.texture.KtxExport;
import org.cubetiler.use.export.texture.TextureFaces;
import org.jspecify.annotations.Nullable;

/** Plans and writes an export of any form, for the command line, job files and the Java API. */
public final class Exports {
  /**
   * How an export ended.
   *
   * @param export null if the output was up to date
   * @param updated whether the output held an export before
   */
  public record Result(
      ExportRequest request, @Nullable Export export, Export.Outcome outcome, boolean updated) {}

  private Exports() {}

  /** Refuses what cannot be made, and an output that may not be used. Writes nothing. */
  public static Export plan(ExportRequest request, Progress progress) throws IOException {
    requireReadable(request);
    return plan(request.narrowed(), ExportOutput.of(request), progress);
  }

  private static void requireReadable(ExportRequest request) throws IOException {
    for (Pyramid read : request.pyramids()) {
      TileImages.requireSupport(read.settings().encoding().format());
      if (read.mayBeMixed()) {
        throw new BadInputException(
                "is being updated, or its update failed, so it may mix old and new tiles; wait for"
                    + " the update, or run its build again")
            .in(read.folder().location());
      }
    }
  }

  private static Export plan(ExportRequest request, ExportOutput found, Progress progress)
      throws IOException {
    Export export =
        switch (request.form()) {
          case EQUIRECT -> new EquirectExport(request);
          case CROSS, FACES ->
              CubeTexture.serves(request) ? new TextureFaces(request) : new ImageExport(request);
          case VRT -> new VrtExport(request);
          case KTX2 -> new KtxExport(request);
          case PANNELLUM -> new PannellumExport(request);
          case TILES_3D -> new TerrainExport(request);
          case QUANTIZED_MESH -> new QuantizedMeshExport(request);
          case XYZ -> new XyzExport(request);
        };
    found.requireUsable();
    export.warnings().forEach(warning -> progress.note("warning: " + warning));
    return export;
  }

  /**
   * Brings an export up to date. It fails before its last file if a pyramid is updated meanwhile.
   */
  public static Result update(ExportRequest asked, Workers workers, int leaseSeconds)
      throws IOException {
    requireReadable(asked);
    ExportOutput found = ExportOutput.of(asked);
    if (found.isUpToDate()) {
      return new Result(
          asked,
          null,
          new Export.Outcome(Optional.empty(), Journal.Changes.of(List.of(), List.of())),
          true);
    }
    try {
      boolean updated = found.holdsExport();
      ExportRequest request = asked.narrowed();
      Export export = plan(request, found, workers.progress());
      Export.Outcome outcome =
          ExportRun.write(request, found, export, workers.stage("export", "pieces"), leaseSeconds);
      return new Result(request, export, outcome, updated);
    } catch (Exception e) {
      // An update would be the true cause of a tile that is gone or does not match its checksum.
      try {
        asked.requireUnmixed();
      } catch (IOException mixed) {
        mixed.addSuppressed(e);
        throw mixed;
      }
      throw e;
    }
  }
}

package org.cubetiler.use.export;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.use.export.job.ExportOutput;
import org.cubetiler.use.export.request.ExportForm;
import org.cubetiler.use.export.request.ExportOptions;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.Terrain;
import org.cubetiler.use.export.texture.CubeTexture;

/** Checks the exports of a build before it runs, as far as its plan tells. */
public final class JobExports {
  private JobExports() {}

  /**
   * Refuses options that no input could make right, and outputs that overlap. A build's --overwrite
   * holds for its exports too.
   */
  public static void checkOptions(List<ExportOptions> exports, BuildOptions build) {
    List<String> outputs =
        new ArrayList<>(exports.isEmpty() ? List.of() : List.of(build.outputLocation()));
    for (ExportOptions export : exports) {
      try {
        export.check();
      } catch (BadInputException e) {
        throw named(e, outputs.size());
      }
      String output = export.outputLocation();
      for (String other : outputs) {
        if (holds(other, output) || holds(output, other)) {
          throw named(
              new BadInputException(
                  "its output "
                      + output
                      + " overlaps "
                      + other
                      + "; give each output a place of its own"),
              outputs.size());
        }
      }
      outputs.add(output);
      export.overwrite |= build.toPolicy().overwrite();
    }
  }

  private static boolean holds(String folder, String location) {
    return Locations.child(location, "").startsWith(Locations.child(folder, ""));
  }

  /**
   * Refuses a form that does not suit the planned pyramid, bounds that no input reaches, and an
   * output that is taken.
   */
  public static void checkAgainst(List<ExportOptions> exports, BuildPlan plan) throws IOException {
    Pyramid unbuilt =
        new Pyramid(plan.folder(), Manifest.ofTiles(plan.settings(), plan.stack().vertical()));
    for (int i = 0; i < exports.size(); i++) {
      try {
        ExportRequest request = exports.get(i).of(unbuilt);
        if (request.form() == ExportForm.QUANTIZED_MESH || request.maxError() != null) {
          Terrain.requireHeights(request);
        }
        if (request.form() == ExportForm.QUANTIZED_MESH || request.form() == ExportForm.TILES_3D) {
          Terrain.requireBody(request);
        }
        if (CubeTexture.serves(request)) {
          CubeTexture.check(request);
        }
        if (request.options().bounds != null
            && plan.settings().fill() == null
            && plan.stack().layers().stream()
                .noneMatch(layer -> layer.source().isNear(request.region()))) {
          throw request.noDataInBounds();
        }
        ExportOutput.requireUsable(request);
      } catch (BadInputException e) {
        throw named(e, i + 1);
      }
    }
  }

  private static BadInputException named(BadInputException refusal, int number) {
    return new BadInputException("export " + number + ": " + refusal.getMessage());
  }
}

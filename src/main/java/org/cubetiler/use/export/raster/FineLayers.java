package org.cubetiler.use.export.raster;

import java.util.List;
import org.cubetiler.pyramid.store.LayerSummary;
import org.cubetiler.use.export.request.ExportRequest;

/** Tells of the fine layers that an image of one level leaves out. */
public final class FineLayers {
  private FineLayers() {}

  public static List<String> warnings(ExportRequest request) {
    int level = request.levelOrFinest();
    List<LayerSummary> finer =
        request.manifest().layers().stream()
            .filter(layer -> layer.tiles() > 0 && layer.maxLevel() > level)
            .toList();
    if (finer.isEmpty()
        || request.level() != null
        || request.width() != null
        || request.options().bounds != null) {
      return List.of();
    }
    LayerSummary top = finer.get(finer.size() - 1);
    return List.of(
        "it is made of level "
            + level
            + ", and so lacks the detail of layer '"
            + top.name()
            + "'"
            + (finer.size() > 1 ? " and " + (finer.size() - 1) + " more" : "")
            + "; for that give a deeper --level, or use --as equirect --bounds="
            + top.bounds().near(0).edges());
  }
}

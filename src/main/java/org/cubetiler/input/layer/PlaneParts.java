package org.cubetiler.input.layer;

import java.util.ArrayList;
import java.util.List;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.BoxIndex;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.file.SourceFile;

/** Finds the files of a projected sheet under a box of its pixels. */
final class PlaneParts {
  private final List<SourceFile> files;
  private final List<PixelBox> boxes;
  private final BoxIndex index;
  private final ProjectedGrid sheet;

  PlaneParts(List<SourceFile> files, ProjectedGrid sheet) {
    this.files = files;
    this.sheet = sheet;
    this.boxes =
        files.stream().map(file -> PlaneLattice.boxOf((ProjectedGrid) file.grid(), sheet)).toList();
    this.index = new BoxIndex(boxes.size(), file -> asArea(boxes.get(file)));
  }

  /** The index takes degrees. At this scale the largest sheet spans 16 of them, so none wraps. */
  private static LonLatBox asArea(PixelBox box) {
    double scale = 0x1p-20;
    return new LonLatBox(scale * box.x(), scale * box.y(), scale * box.endX(), scale * box.endY());
  }

  /** The box and the parts' targets count in {@code grid}, which lines up with the sheet. */
  List<Sheet.Part> under(ProjectedGrid grid, PixelBox box) {
    PixelBox origin = PlaneLattice.boxOf(grid, sheet);
    List<Sheet.Part> parts = new ArrayList<>();
    index
        .under(asArea(box.moved(origin.x(), origin.y())))
        .forEach(
            file -> {
              PixelBox whole = boxes.get(file).moved(-origin.x(), -origin.y());
              PixelBox target = whole.intersection(box);
              if (target != null) {
                parts.add(
                    new Sheet.Part(files.get(file), target.moved(-whole.x(), -whole.y()), target));
              }
            });
    return parts;
  }
}

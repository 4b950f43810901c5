package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.LayerStack;

/**
 * Decodes the inputs under some areas, so that a damaged one is found before anything is removed.
 */
final class SourceCheck {
  private static final int PART_SIDE = 4096;
  private static final int WINDOW_SIDE = 256;

  private record Part(SourceFile file, PixelBox pixels) implements Serializable {}

  private SourceCheck() {}

  /** Returns whether any pixel is valid. */
  static boolean run(Workers workers, Storage storage, LayerStack stack, List<LonLatBox> areas)
      throws IOException {
    List<SourceFile> files = stack.files();
    Map<UUID, List<LonLatBox>> areasOfFile = new HashMap<>();
    for (LonLatBox area : areas) {
      stack
          .filesNear(area)
          .forEach(
              file -> areasOfFile.computeIfAbsent(file.id(), id -> new ArrayList<>()).add(area));
    }
    List<Part> parts = new ArrayList<>();
    for (SourceFile file : files) {
      List<LonLatBox> wanted = areasOfFile.getOrDefault(file.id(), List.of());
      PixelBox data = file.data();
      for (PixelBox pixels : data == null ? List.<PixelBox>of() : data.cut(PART_SIDE, PART_SIDE)) {
        if (wanted.stream()
            .anyMatch(file.grid().extent(pixels).widened(file.margin())::intersects)) {
          parts.add(new Part(file, pixels));
        }
      }
    }
    double pixels = parts.stream().mapToDouble(part -> part.pixels.area()).average().orElse(0);
    return workers
        .stage("check", "parts")
        .map(parts, pixels / 2 + Load.REQUEST, part -> hasData(storage, part))
        .contains(true);
  }

  private static boolean hasData(Storage storage, Part part) throws IOException {
    boolean valid = false;
    double[][] planes = new double[part.file.bands().count()][WINDOW_SIDE * WINDOW_SIDE];
    try (OpenSource pixels = part.file.open(storage)) {
      for (PixelBox window : part.pixels.cut(WINDOW_SIDE, WINDOW_SIDE)) {
        pixels.read(window, planes, 0, (int) window.width());
        for (double[] plane : planes) {
          valid = valid || Arrays.stream(plane, 0, (int) window.area()).anyMatch(Double::isFinite);
        }
      }
    }
    return valid;
  }
}

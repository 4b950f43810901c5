package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.ReadArea;

/**
 * Decodes the inputs under some areas, so that a damaged one is found before anything is removed.
 */
final class SourceCheck {
  private static final int PART_SIDE = 4096;
  private static final int WINDOW_SIDE = 256;

  private record Part(SourceFile file, PixelBox pixels) implements Serializable {}

  private SourceCheck() {}

  /** Returns whether any pixel is valid. */
  static boolean run(Workers workers, Storage storage, LayerStack stack, List<ReadArea> areas)
      throws IOException {
    List<Part> parts = new ArrayList<>();
    partsUnder(stack, areas, file -> true)
        .forEach((file, boxes) -> boxes.forEach(pixels -> parts.add(new Part(file, pixels))));
    double pixels = parts.stream().mapToDouble(part -> part.pixels.area()).average().orElse(0);
    return workers
        .stage("check", "parts")
        .map(parts, pixels / 2 + Load.REQUEST, part -> hasData(storage, part))
        .contains(true);
  }

  /**
   * For each chosen file near some areas, the large squares of its pixels that may be read there.
   */
  static Map<SourceFile, List<PixelBox>> partsUnder(
      LayerStack stack, List<ReadArea> areas, Predicate<SourceFile> chosen) {
    Map<UUID, List<LonLatBox>> areasOfFile = new HashMap<>();
    for (ReadArea area : areas) {
      stack.filesNear(area).stream()
          .filter(chosen)
          .forEach(
              file ->
                  areasOfFile.computeIfAbsent(file.id(), id -> new ArrayList<>()).add(area.box()));
    }
    Map<SourceFile, List<PixelBox>> parts = new LinkedHashMap<>();
    for (SourceFile file : stack.files()) {
      List<LonLatBox> wanted = areasOfFile.remove(file.id());
      PixelBox data = file.data();
      if (wanted != null && data != null) {
        Predicate<PixelBox> isNear =
            pixels ->
                wanted.stream()
                    .anyMatch(file.grid().extent(pixels).widened(file.margin())::intersects);
        parts.put(file, data.cut(PART_SIDE, PART_SIDE).stream().filter(isNear).toList());
      }
    }
    return parts;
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

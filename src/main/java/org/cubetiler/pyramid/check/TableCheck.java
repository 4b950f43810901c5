package org.cubetiler.pyramid.check;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.IndexTable;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.pyramid.store.SolidAngleTable;
import org.jspecify.annotations.Nullable;

/**
 * What one file of each table holds, and what is wrong with the two.
 *
 * @param rows null if the index file cannot be read
 */
public record TableCheck(@Nullable List<IndexRow> rows, List<Finding> findings)
    implements Serializable {
  public static TableCheck ofPart(Pyramid pyramid, int part) throws IOException {
    List<IndexRow> rows;
    try {
      rows = pyramid.readIndex(part, IndexTable.Range.ALL);
    } catch (BadInputException e) {
      return new TableCheck(null, List.of(Finding.of(e.getMessage())));
    }
    return new TableCheck(
        rows,
        pyramid.manifest().pairsSolidAngles()
            ? ofSolidAngles(
                pyramid,
                PyramidPaths.partName(part),
                SolidAngleTable.positionsOf(rows.stream().map(IndexRow::tile)))
            : List.of());
  }

  /** What is wrong with the file of the solid angles that should have some positions. */
  public static List<Finding> ofSolidAngles(
      Pyramid pyramid, String name, List<TileAddress> positions) throws IOException {
    try {
      SolidAngleTable.check(
          pyramid.folder(), pyramid.manifest().solidAngles() + "/" + name, positions.size());
      return List.of();
    } catch (BadInputException e) {
      return List.of(Finding.of(e.getMessage()));
    }
  }

  /** Compares the manifest with the number of rows that the index has for each level. */
  public static List<Finding> ofManifest(Pyramid pyramid, Map<Integer, Long> rowsByLevel)
      throws IOException {
    List<Finding> findings = new ArrayList<>();
    Map<Integer, Long> stated = new TreeMap<>();
    pyramid.manifest().levels().forEach(level -> stated.put(level.level(), level.tiles()));
    if (!stated.equals(rowsByLevel)) {
      findings.add(
          Finding.of(
              pyramid.folder().locate(PyramidPaths.MANIFEST)
                  + ": has "
                  + stated
                  + " tiles by level, but the index has "
                  + new TreeMap<>(rowsByLevel)));
    }
    String preview = pyramid.folder().locate(PyramidPaths.PREVIEW);
    try (OpenFile file = pyramid.folder().open(PyramidPaths.PREVIEW)) {
      // A PNG ends with this chunk's name and its checksum.
      if (!new String(file.read(file.length() - 8, 4, "its end"), StandardCharsets.ISO_8859_1)
          .equals("IEND")) {
        findings.add(Finding.of(preview + ": is not a whole PNG"));
      }
    } catch (BadInputException e) {
      findings.add(Finding.of(e.in(preview).getMessage()));
    }
    return findings;
  }
}

package org.cubetiler.pyramid.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cubetiler.base.codec.tile.PmTiles;
import org.cubetiler.base.codec.tile.PmTilesReader;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.ArchiveCatalog;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Pyramid;

/** Checks that a client that reads a packed pyramid's archives finds what the index says. */
public final class ArchiveCheck {
  private ArchiveCheck() {}

  /** Compares an archive's own directory with the index rows that point into it. */
  public static List<Finding> ofArchive(Pyramid pyramid, String path, Iterable<IndexRow> members)
      throws IOException {
    List<IndexRow> rows = new ArrayList<>();
    members.forEach(rows::add);
    Set<PmTiles.Entry> expected =
        rows.stream()
            .map(row -> new PmTiles.Entry(PmTiles.tileId(row.tile()), row.offset(), row.length()))
            .collect(Collectors.toSet());
    try (OpenFile archive = pyramid.folder().open(path)) {
      if (!expected.equals(Set.copyOf(new PmTilesReader(archive).rootEntries()))) {
        throw new BadInputException("has a directory that disagrees with the index");
      }
      return List.of();
    } catch (BadInputException e) {
      return List.of(
          Finding.of(e.in(pyramid.folder().locate(path)).getMessage(), rows.get(0).tile()));
    }
  }

  /** Compares the catalog with the archives that the index names, each by its coarsest tile. */
  public static List<Finding> ofCatalog(
      Pyramid pyramid, String catalog, Map<TileAddress, String> archives) throws IOException {
    List<Finding> findings = new ArrayList<>();
    for (Face face : Face.values()) {
      try {
        if (!ArchiveCatalog.read(pyramid.folder(), catalog, face)
            .equals(ArchiveCatalog.entries(archives, face))) {
          findings.add(
              Finding.of(
                  pyramid.folder().locate(catalog)
                      + ": face "
                      + face.label()
                      + " disagrees with the index"));
        }
      } catch (BadInputException e) {
        findings.add(Finding.of(e.getMessage()));
      }
    }
    return findings;
  }
}

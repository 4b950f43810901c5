package org.cubetiler.use.export.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.record.ExportState;
import org.cubetiler.use.export.record.Inventory;
import org.cubetiler.use.export.record.NodeRecord;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * The pyramids' tiles as they are, and how they differ from those that a tiled export was made of.
 *
 * @param state what the export will record, but for its files
 * @param trusted whether a tile stays as it is if none of {@code changes} is in its reach
 * @param sameShape whether the tree stays as it is away from the changes, too
 */
public record Survey(
    ExportState state, List<Inventory> changes, boolean trusted, boolean sameShape) {
  static Survey of(
      ExportRequest request, Quadtree.Source<?> source, ExportState earlier, Workers workers)
      throws IOException {
    List<Inventory> now = new ArrayList<>();
    for (Pyramid read : request.pyramids()) {
      now.add(
          Inventory.of(
              read, now.isEmpty() ? request.levelOrFinest() : read.settings().maxLevel(), workers));
    }
    String basis = new Digest().add(ExportOutput.basisOf(request)).add(source.basis()).shortHex();
    String shape = new Digest().add(source.shape()).shortHex();
    boolean trusted = basis.equals(earlier.basis()) && now.size() == earlier.inventories().size();
    return new Survey(
        new ExportState("", "", basis, shape, now, List.of(), new TreeMap<>()),
        trusted
            ? IntStream.range(0, now.size())
                .mapToObj(i -> now.get(i).changedFrom(earlier.inventories().get(i)))
                .toList()
            : List.of(),
        trusted,
        trusted && shape.equals(earlier.shape()));
  }

  public List<Inventory> inventories() {
    return state.inventories();
  }

  public ExportState stateWith(List<NodeRecord> roots, SortedMap<String, Long> lengths) {
    return new ExportState("", "", state.basis(), state.shape(), inventories(), roots, lengths);
  }
}

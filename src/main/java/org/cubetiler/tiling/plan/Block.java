package org.cubetiler.tiling.plan;

import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.tiling.reduce.QuarterPart;
import org.cubetiler.tiling.texel.Texels;
import org.jspecify.annotations.Nullable;

/**
 * The unit of a build's work and of its reuse: the tiles under {@code root} that no deeper block
 * writes. A block of the first round reads the source, and any other the quarters that blocks
 * deliver to it.
 *
 * @param leafLevel the deepest level of its tiles
 * @param stem what its records' names begin with; it changes whenever its tiles may
 */
public record Block(TileAddress root, int leafLevel, String stem, List<Delivery> deliveries)
    implements Serializable {
  Block deliveringTo(Predicate<TileAddress> wanted) {
    return new Block(
        root,
        leafLevel,
        stem,
        deliveries.stream().filter(delivery -> wanted.test(delivery.destination())).toList());
  }

  /** Cuts the root's quarter, which is null without data, into what each delivery needs. */
  public List<QuarterPart> quarterParts(List<IndexRow> rows, @Nullable Texels quarter) {
    List<String> layers =
        rows.stream()
            .filter(row -> row.tile().equals(root))
            .flatMap(row -> row.layers().stream())
            .toList();
    return deliveries.stream()
        .map(
            delivery ->
                new QuarterPart(
                    root,
                    delivery.destination(),
                    quarter == null || quarter.box.equals(delivery.box())
                        ? quarter
                        : quarter.crop(delivery.box()),
                    layers))
        .toList();
  }
}

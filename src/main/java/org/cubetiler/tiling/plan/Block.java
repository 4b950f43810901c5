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
 * A block's place in a build: it writes the tiles under {@code root} that no deeper block does.
 *
 * @param leafLevel the deepest level of those tiles
 * @param stem names its records, and changes whenever its tiles or its root may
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

  /** Takes the block's rows, and its root's quarter if it has data. */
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

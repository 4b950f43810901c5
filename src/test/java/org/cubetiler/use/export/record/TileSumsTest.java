package org.cubetiler.use.export.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.LookupTable;
import org.junit.jupiter.api.Test;

class TileSumsTest {
  private static TileSums square(int side, TileAddress changed) {
    TileSums sums = new TileSums(12, true);
    for (int i = 0; i < side * side; i++) {
      TileAddress tile = new TileAddress(Face.PZ, 12, i % side, i / side);
      sums.add(new LookupTable.Entry(tile, "", 0, 100, tile.equals(changed) ? 8 : 7, true));
    }
    return sums;
  }

  @Test
  void aLevelOfManyTilesStaysSmallAndStillPlacesAChange() {
    TileAddress tile = new TileAddress(Face.PZ, 12, 100, 37);
    TileSums large = TileSums.of(square(400, tile).toBytes());
    assertThat(large.toBytes().length).isLessThan(800_000);
    assertThat(large.shareOf(tile.ancestor(3))).isEqualTo(400.0 * 400 / 512 / 512);

    TileSums changed = large.differingFrom(square(128, null));

    assertThat(changed.hasAny(tile)).isTrue();
    assertThat(changed.hasAny(new TileAddress(Face.PZ, 12, 128, 0))).isTrue();
    assertThat(changed.hasAny(new TileAddress(Face.PZ, 12, 104, 37))).isFalse();
  }
}

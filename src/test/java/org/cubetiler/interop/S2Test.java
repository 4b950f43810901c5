package org.cubetiler.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.geometry.S2Cell;
import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2Point;
import java.util.Random;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.S2Cells;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.mapping.Method;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("interop")
class S2Test {
  /** Our faces are S2's, turned: each of our texels is one of its cells. */
  @ParameterizedTest
  @EnumSource(Face.class)
  void texelsAreS2Cells(Face face) {
    CubeGrid grid = new CubeGrid(Method.parse("s2"), 16);
    SolidAngles solidAngles = new SolidAngles(grid);
    Random random = new Random(8);
    for (int i = 0; i < 500; i++) {
      int level = i % 12;
      Cell texel = new Cell(face, random.nextInt(16 << level), random.nextInt(16 << level));
      double[] xyz = grid.pointAt(face, level, texel.column() + 0.5, texel.row() + 0.5).direction();
      S2Point ours = new S2Point(xyz[2], xyz[0], xyz[1]).normalize();
      S2CellId cell = S2CellId.fromPoint(ours).parent(level + 4);
      assertThat(S2Cells.idOf(texel, 16L << level)).isEqualTo(cell.id());
      assertThat(cell.toPoint().angle(ours)).isLessThan(1e-14);
      double area = new S2Cell(cell).exactArea();
      assertThat(solidAngles.of(TexelBox.spanning(level, texel, texel))[0] / area)
          .isCloseTo(1, within(1e-7));
    }
  }
}

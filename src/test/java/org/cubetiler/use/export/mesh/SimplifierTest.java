package org.cubetiler.use.export.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimplifierTest {
  /** Small sides put many points on one line or circle, and the largest tests the arithmetic. */
  @ParameterizedTest
  @ValueSource(ints = {2, 9, 40, 32767})
  void trianglesTileTheSquareAndPassNearEveryPoint(int side) {
    Random random = new Random(side);
    Simplifier simplifier = new Simplifier();
    for (int trial = 0; trial < 20; trial++) {
      Ground ground = scatter(side, random);
      simplifier.fit(ground, 0.3);
      Triangulation mesh = simplifier.mesh;
      assertThat(mesh.cornersOf(triangle -> true)).hasSize(3 * mesh.count());

      long doubleArea = 0;
      BitSet held = new BitSet();
      for (int triangle = 0; triangle < mesh.count(); triangle++) {
        int[] corners = {
          mesh.corner(triangle, 0), mesh.corner(triangle, 1), mesh.corner(triangle, 2)
        };
        long area = mesh.area(corners[0], corners[1], ground.x(corners[2]), ground.y(corners[2]));
        assertThat(area).isPositive();
        doubleArea += area;
        for (int point = 0; point < ground.count(); point++) {
          double height = 0;
          for (int i = 0; i < 3; i++) {
            long part =
                mesh.area(
                    corners[(i + 1) % 3], corners[(i + 2) % 3], ground.x(point), ground.y(point));
            height += part < 0 ? Double.NaN : ground.height(corners[i]) * part / area;
          }
          held.set(point, held.get(point) || Math.abs(height - ground.height(point)) <= 0.3);
        }
      }
      assertThat(doubleArea).isEqualTo(2L * side * side);
      assertThat(held.cardinality()).isEqualTo(ground.count());
    }
  }

  private static Ground scatter(int side, Random random) {
    Ground ground = new Ground(side);
    ground.clear(300);
    Set<List<Integer>> taken = new HashSet<>();
    for (int i = 0; i < 300; i++) {
      int x = i < 40 ? i % 2 * side : random.nextInt(side + 1);
      int y = i < 4 ? i / 2 * side : random.nextInt(side + 1);
      Vector3 position = new Vector3(x, y, random.nextDouble());
      if (taken.add(List.of(x, y))) {
        boolean required = x % side == 0 || y % side == 0 || i % 9 == 0;
        ground.store(ground.add(x, y, position, position.z(), required), position, position.z());
      }
    }
    return ground;
  }
}

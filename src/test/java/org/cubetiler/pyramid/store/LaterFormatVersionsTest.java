package org.cubetiler.pyramid.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.cubetiler.api.CubePyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that versions 2 and 3 wrote. Every release must read them: never rewrite them. */
class LaterFormatVersionsTest {
  private static final Path FIXTURES = Path.of("src/test/resources").toAbsolutePath();

  @ParameterizedTest
  @ValueSource(
      strings = {"format-2/pyramid", "format-2/packed", "format-3/pyramid", "format-3/packed"})
  void aPyramidOpensWhole(String name) throws IOException {
    Built built = new Built(FIXTURES.resolve(name));
    assertThat(Cli.succeed("verify", built.folder).out()).contains("is sound");
    built.assertEveryTileReads();
    assertThat(built.rows()).hasSize(14).filteredOn(IndexRow::leaf).hasSize(12);
    assertThat(built.rows()).filteredOn(row -> row.layers().contains("colorado")).hasSize(3);

    CubePyramid pyramid = CubePyramid.open(built.folder.toString());
    assertThat(pyramid.layers()).containsExactly("earth", "colorado");
    assertThat(pyramid.sample(88, 32).level()).isZero();
    assertThat(pyramid.sample(88, 32).values().get(0)).isBetween(3500.0, 5200.0);
    assertThat(pyramid.sample(-105.2, 37.4).level()).isEqualTo(2);
  }
}

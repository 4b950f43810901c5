package org.cubetiler.use.export.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.pyramid.query.MapSampler;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.Vector3;
import org.cubetiler.use.export.request.ExportForm;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.MaxError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TileGroundTest {
  /** A plateau whose eastern edge crosses the tile from north to south. */
  @Test
  void theLevelGroundOfAGapIsLitFromAboveAtTheFootOfACliff(@TempDir Path scratch)
      throws IOException {
    Built built =
        Cli.build(
            new TestTiff(100, 200, DataType.INT16, 1, (x, y, band) -> 3000)
                .at(-0.3, 1, 0.006, 0.006),
            scratch,
            "--tile-size 64 --body earth --solid-angles tiles");
    ExportRequest request =
        SmallLimits.request(built, ExportForm.QUANTIZED_MESH, "unused", Sources.LOCAL);
    Pyramid pyramid = request.pyramid();
    GeographicTiling tiling = new GeographicTiling(pyramid.settings(), MaxError.AUTO);
    TileReader tiles = new TileReader(pyramid);
    int finest = pyramid.settings().maxLevel();
    TileGround points =
        new TileGround(
            new TileGround.Sources(
                tiles,
                new MapSampler(tiles, finest),
                new MapTree(request, tiling, tiles),
                tiling,
                finest),
            new MapTile(8, 256, 128),
            new Ground(QuantizedMesh.STEPS),
            Relief.under(List.of()));

    int feet = 0;
    for (int point = 0; point < points.ground.count(); point++) {
      if (points.ground.height(point) == 0) {
        assertThat(
                points
                    .normalOf(point, new Vector3(0, 1, 0))
                    .unit()
                    .dot(points.ground.position(point).unit()))
            .isGreaterThan(0.9999);
        feet += points.ground.x(point) < QuantizedMesh.STEPS ? 1 : 0;
      }
    }
    assertThat(feet).isGreaterThanOrEqualTo(2);
  }
}

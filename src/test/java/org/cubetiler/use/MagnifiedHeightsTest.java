package org.cubetiler.use;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.cubetiler.use.viewer.WebServer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A wave along the equator, with a speck of a layer that is 32 times as fine. */
class MagnifiedHeightsTest {
  private static final double AMPLITUDE = 3000;

  /** In degrees: ten pixels of the wave's layer. */
  private static final double WAVELENGTH = 360.0 / 25;

  private static final int FINE_LEVEL = 5;

  /** The method has texels of one width along the equator. */
  private static final double FINE_TEXEL = 90.0 / (64 << FINE_LEVEL);

  static Built built;
  static Pyramid pyramid;

  @BeforeAll
  static void build(@TempDir Path scratch) throws IOException {
    Path wave =
        TestTiff.globe(
                250,
                DataType.FLOAT32,
                (lon, lat) -> AMPLITUDE * Math.sin(2 * Math.PI * lon / WAVELENGTH))
            .write(scratch.resolve("wave.tif"));
    Path speck =
        new TestTiff(160, 2, DataType.FLOAT32, 1, (x, y, band) -> 0)
            .at(2, 2, 0.05, 0.05)
            .write(scratch.resolve("speck.tif"));
    built =
        Cli.build(wave, scratch, "--tile-size 64 --method tangent:1 --body earth --layer " + speck);
    pyramid = Pyramid.open(Sources.LOCAL, built.folder.toString());
  }

  /** The greatest curvature of heights that lie so many degrees apart, in that of the wave. */
  private static double curvature(double[] heights, double degrees) {
    return IntStream.range(1, heights.length - 1)
            .mapToDouble(i -> Math.abs(heights[i - 1] - 2 * heights[i] + heights[i + 1]))
            .max()
            .orElseThrow()
        / (AMPLITUDE * Math.pow(2 * Math.PI * degrees / WAVELENGTH, 2));
  }

  /** A row of the fine level just north of the equator, from the middle of a face eastwards. */
  private static double[] fineRow(Face face, int tiles) throws IOException {
    long middle = 32 << FINE_LEVEL;
    return new TileReader(pyramid)
        .read(new TexelBox(face, FINE_LEVEL, middle, middle - 1, 64 * tiles, 1))[0];
  }

  @Test
  void theLeavesUnderAFineLayerHaveNoFacets() throws IOException {
    assertThat(built.rows()).filteredOn(row -> row.tile().level() == FINE_LEVEL).hasSize(8);
    assertThat(curvature(fineRow(Face.PZ, 4), FINE_TEXEL)).isBetween(0.9, 2.0);
  }

  @Test
  void aMagnifiedLeafKeepsItsSummitsRound() throws IOException {
    assertThat(curvature(fineRow(Face.PX, 12), FINE_TEXEL)).isBetween(0.9, 2.0);
  }

  @Test
  void soDoesAWideGeoTiff() throws IOException {
    Source image = Sources.open(Exported.of(built, "equirect --level 0 --width 4096"));
    int start = 1023 * 4096 + 1600;
    assertThat(
            curvature(
                Arrays.copyOfRange(Sources.pixels(image)[0], start, start + 400), 360.0 / 4096))
        .isBetween(0.9, 2.0);
  }

  /** The two tiles lie on both sides of 180°, so not even the tile of zoom 0 joins them. */
  @Test
  void serveHasNoCliffAtTheEdgeOfATile() throws Exception {
    Path map = Exported.of(built, "xyz --precision 0.00390625");
    assertThat(map.resolve("4/0/7.png")).doesNotExist();
    DoubleStream.Builder heights = DoubleStream.builder();
    try (WebServer server = Exported.serve(map)) {
      for (int x : new int[] {15, 0}) {
        BufferedImage tile = ImageIO.read(URI.create(server.url() + "4/" + x + "/7.png").toURL());
        IntStream.range(0, 512)
            .forEach(column -> heights.add((tile.getRGB(column, 511) & 0xffffff) / 256.0));
      }
    }
    assertThat(curvature(heights.build().toArray(), 360.0 / 8192)).isBetween(0.9, 2.0);
  }
}

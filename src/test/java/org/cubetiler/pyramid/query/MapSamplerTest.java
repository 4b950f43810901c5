package org.cubetiler.pyramid.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.TestTiff;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MapSamplerTest {
  private static final int SIDE = 256;

  /** Pixels of this size get one sample, and those of twice the size get four. */
  private static final double FINE = 0.15;

  private static Pyramid pyramid;
  private int places;

  @BeforeAll
  static void build(@TempDir Path scratch) throws IOException {
    Built built =
        Cli.build(
            new TestTiff(1024, 512, DataType.FLOAT32, 1, TestTiff.noise(9))
                .at(-180, 90, 360.0 / 1024, 360.0 / 1024),
            scratch,
            "--tile-size 512 --max-level 0 --solid-angles tiles");
    pyramid = Pyramid.open(Sources.LOCAL, built.folder.toString());
  }

  private static MapSampler sampler() {
    return new MapSampler(new TileReader(pyramid), 0);
  }

  private double[] paint(MapSampler sampler, double west, double step, int column, int row)
      throws IOException {
    double[][] planes = new double[1][SIDE * SIDE];
    places = 0;
    sampler.paint(
        x -> {
          places++;
          return west + x * step;
        },
        y -> 38 - y * step,
        new PixelBox((long) column * SIDE, (long) row * SIDE, SIDE, SIDE),
        planes);
    return planes[0];
  }

  @Test
  void aTileAfterItsChildrenTakesTheirSamplesAndHasTheSameBits() throws IOException {
    double[] alone = paint(sampler(), -38, 2 * FINE, 0, 0);
    int placesAlone = places;
    MapSampler sampler = sampler();
    for (int child = 0; child < 4; child++) {
      paint(sampler, -38, FINE, child % 2, child / 2);
    }
    assertThat(paint(sampler, -38, 2 * FINE, 0, 0)).isEqualTo(alone);
    assertThat(places).isLessThan(placesAlone / 10);
  }

  @Test
  void aPixelMayHaveMoreSamplesThanAPatch() throws IOException {
    double[][] planes = new double[1][1];
    sampler().paint(x -> 30 * x - 15, y -> 15 - 30 * y, new PixelBox(0, 0, 1, 1), planes);
    double mean = Arrays.stream(paint(sampler(), -38, FINE, 0, 0)).average().orElseThrow();
    assertThat(planes[0][0]).isCloseTo(mean, within(0.2));
  }

  @Test
  void theSamePixelsOfAnotherMapAreSampledAgain() throws IOException {
    MapSampler sampler = sampler();
    double[] first = paint(sampler, -38, FINE, 0, 0);
    assertThat(paint(sampler, -20, FINE, 0, 0))
        .isNotEqualTo(first)
        .isEqualTo(paint(sampler(), -20, FINE, 0, 0));
  }
}

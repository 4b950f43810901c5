package org.cubetiler.use.export.texture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.codec.tiff.Tags;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.TestTiff;

/** Sums over every finest texel of a sky, which is what the filters must come near. */
final class SkySums {
  private final double[][] directions;
  private final double[][] light;
  private final double[] steradians;

  SkySums(Built built) {
    int level = built.settings.maxLevel();
    int side = (int) built.settings.grid().texelsPerSide(level);
    List<Cell> cells =
        IntStream.range(0, 6 * side * side)
            .mapToObj(at -> new Cell(Face.withIndex(at / side / side), at % side, at / side % side))
            .toList();
    double[] ofFace =
        new SolidAngles(built.settings.grid()).of(new TexelBox(Face.PX, level, 0, 0, side, side));
    directions =
        cells.stream().map(cell -> built.centre(level, cell).direction()).toArray(double[][]::new);
    light =
        cells.stream()
            .map(
                cell ->
                    IntStream.range(0, 3)
                        .mapToDouble(band -> built.value(level, cell, band))
                        .toArray())
            .toArray(double[][]::new);
    steradians =
        IntStream.range(0, cells.size()).mapToDouble(at -> ofFace[at % ofFace.length]).toArray();
  }

  /** An evening sky with a sun whose few texels hold most of the light. */
  static TestTiff evening(int width, LonLat sun) {
    return new TestTiff(
            width,
            width / 2,
            DataType.FLOAT32,
            3,
            (x, y, band) -> {
              LonLat place =
                  new LonLat((x + 0.5) * 360 / width - 180, 90 - (y + 0.5) * 360 / width);
              double sky =
                  place.lat() > 0
                      ? 0.3 + 0.3 * band + 0.2 * Math.sin(place.lon() / 8 + band)
                      : 0.05 * (3 - band);
              return place.degreesTo(sun) < 1.2 * 360 / width
                  ? 0.05 * width * width / (1 + band)
                  : sky;
            })
        .colour()
        .without(Tags.GEO_KEYS);
  }

  /**
   * The mean light about a direction, weighted by GGX's D of the half vector and by N·L. With α =
   * 1, D is constant.
   */
  double[] around(double[] normal, double alpha) {
    double[] sums = new double[3];
    double whole = 0;
    for (int at = 0; at < directions.length; at++) {
      double[] toLight = directions[at];
      double cosine = normal[0] * toLight[0] + normal[1] * toLight[1] + normal[2] * toLight[2];
      if (cosine > 0) {
        double half = (1 + cosine) / Math.sqrt(2 + 2 * cosine);
        double root = half * half * (alpha * alpha - 1) + 1;
        double weight = alpha * alpha / (Math.PI * root * root) * cosine * steradians[at];
        whole += weight;
        for (int band = 0; band < 3; band++) {
          sums[band] += weight * light[at][band];
        }
      }
    }
    return new double[] {sums[0] / whole, sums[1] / whole, sums[2] / whole};
  }

  /** The integral of a band's light times a function of the direction. */
  double integral(int band, ToDoubleFunction<double[]> function) {
    return IntStream.range(0, directions.length)
        .mapToDouble(
            at -> light[at][band] * steradians[at] * function.applyAsDouble(directions[at]))
        .sum();
  }

  /** The relative errors of a mip: of so many seeded texels, and of the tenth as many brightest. */
  double[] errorsOf(KtxFile file, int mip, double alpha, int count) {
    List<KtxFile.Texel> texels = new ArrayList<>(file.texels(mip));
    Collections.shuffle(texels, new Random(mip));
    return Stream.concat(
            texels.stream().limit(count),
            texels.stream()
                .sorted(Comparator.comparingDouble(texel -> -file.value(texel, 0)))
                .limit(count / 10))
        .toList()
        .parallelStream()
        .flatMapToDouble(
            texel -> {
              double[] exact = around(texel.direction(), alpha);
              return IntStream.range(0, 3)
                  .mapToDouble(band -> Math.abs(file.value(texel, band) / exact[band] - 1));
            })
        .toArray();
  }

  /**
   * Irradiance is within 0.5% at each texel that is tried, and each specular mip within 2% as a
   * root mean square.
   */
  static void assertFiltersOf(Built built, int count) throws IOException {
    SkySums sums = new SkySums(built);
    KtxFile irradiance = KtxFile.of(built, "--filter irradiance");
    double worst = Arrays.stream(sums.errorsOf(irradiance, 0, 1, count)).max().orElseThrow();
    assertThat(
            List.of(
                irradiance.vulkanFormat, irradiance.side, irradiance.keys.get("cubetiler.method")))
        .containsExactly(97, 32, "standard");
    System.out.printf(Locale.ROOT, "irradiance: at most %.3f%%%n", 100 * worst);
    assertThat(worst).isLessThan(0.005);
    KtxFile specular = KtxFile.of(built, "--filter specular");
    for (int mip = 1; mip < specular.mips(); mip++) {
      double[] errors =
          sums.errorsOf(specular, mip, Math.pow(mip / (specular.mips() - 1.0), 2), count);
      double rootMeanSquare =
          Math.sqrt(Arrays.stream(errors).map(error -> error * error).average().orElseThrow());
      System.out.printf(
          Locale.ROOT,
          "specular mip %d: %.3f%% RMS, at most %.3f%%%n",
          mip,
          100 * rootMeanSquare,
          100 * Arrays.stream(errors).max().orElseThrow());
      assertThat(rootMeanSquare).isLessThan(0.02);
      // A firefly would be one texel that is far off.
      assertThat(Arrays.stream(errors).max().orElseThrow()).isLessThan(0.05);
    }
  }
}

package org.cubetiler.tiling.composite;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.layer.Geoid;
import org.cubetiler.tiling.resample.Warper;
import org.cubetiler.tiling.texel.Shares;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * Converts a sheet's texels between heights above the geoid and above the ellipsoid. An instance
 * serves one thread.
 */
final class GeoidShift implements Closeable {
  private final Geoid geoid;
  private final OpenSource pixels;
  private final WarpSettings settings;
  private final Map<Integer, Warper> byLevel = new HashMap<>();

  GeoidShift(Geoid geoid, CubeGrid grid, Storage storage) {
    this.geoid = geoid;
    this.pixels = geoid.open(storage);
    this.settings =
        new WarpSettings(grid, 0, Resampling.AUTO, pixels.bands(), null, List.of(), List.of());
  }

  /**
   * Adds the geoid's height, times a sign, to texels of metres. With {@code byArea}, a texel is
   * valid whatever lies under its centre.
   */
  void apply(int sign, Texels texels, boolean byArea, String file) {
    if (!texels.hasData()) {
      return;
    }
    // A texel that the sheet only grazes may only graze the geoid too.
    Shares shares = new Shares(1, texels.box.area());
    Texels heights = resample(texels.box, shares);
    double scale = sign * settings.bands().scale().get(0);
    double offset = sign * settings.bands().offset().get(0);
    double[] values = texels.values[0];
    for (int i = 0; i < texels.box.area(); i++) {
      boolean uncovered = Double.isNaN(heights.values[0][i]) || (!byArea && shares.get(0, i) < 0);
      if (uncovered
          && !Double.isNaN(values[i])
          && (texels.shares == null || texels.shares.get(0, i) > 0)) {
        throw lacksData(file);
      }
      values[i] += heights.values[0][i] * scale + offset;
    }
  }

  /** The geoid's height in metres at each texel of a box, with NaN where it has none. */
  double[] heightsIn(TexelBox box) {
    double[] stored = resample(box, new Shares(1, box.area())).values[0];
    return Arrays.stream(stored).map(value -> settings.bands().physical(0, value)).toArray();
  }

  private Texels resample(TexelBox box, Shares shares) {
    Texels heights = settings.newTexels(box);
    heights.shares = shares;
    byLevel
        .computeIfAbsent(box.level(), level -> new Warper(settings, pixels, level))
        .fill(heights, part -> true);
    return heights;
  }

  /** The geoid's pixels per 360°. */
  double resolution() {
    return 360 / pixels.grid().finestStep();
  }

  BadInputException lacksData(String file) {
    return new BadInputException(
            "has data where the geoid "
                + geoid.name()
                + " has none; give one that covers it with --geoid")
        .in(file);
  }

  @Override
  public void close() throws IOException {
    pixels.close();
  }
}

package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.jspecify.annotations.Nullable;

/** Interpolates the deepest tile at single places, no deeper than a level. It serves one thread. */
public final class LeafSampler {
  private final TileReader tiles;
  private final int level;
  private final double placesPerSide;
  private final Map<Integer, Sampler> samplers = new HashMap<>();

  /** The node that was asked for last, and what reads it. */
  private @Nullable TileAddress node;

  private @Nullable Sampler sampler;

  /** A sampler of places that lie as densely as so many along a face. */
  public LeafSampler(TileReader tiles, int level, double placesPerSide) {
    this.tiles = tiles;
    this.level = level;
    this.placesPerSide = placesPerSide;
  }

  /** Writes the values at a point. {@link Sampler#sample} says what {@code strict} means. */
  public void sample(TexturePoint point, double[] values, boolean strict) throws IOException {
    TileAddress wanted = point.tile(level);
    if (sampler == null || !wanted.equals(node)) {
      sampler =
          samplers.computeIfAbsent(
              tiles.levelAt(wanted), leaf -> new Sampler(tiles, leaf, placesPerSide));
      node = wanted;
    }
    sampler.sample(point, values, strict);
  }
}

package org.cubetiler.pyramid.query;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.cubetiler.geometry.cube.TexturePoint;
import org.cubetiler.geometry.cube.TileAddress;
import org.jspecify.annotations.Nullable;

/** Interpolates the deepest tile at each place, no deeper than a level. It serves one thread. */
public final class LeafSampler {
  private final TileReader tiles;
  private final Map<Integer, Sampler> samplers = new HashMap<>();

  /** The node that was asked for last, and what reads it. */
  private @Nullable TileAddress node;

  private @Nullable Sampler sampler;

  public LeafSampler(TileReader tiles) {
    this.tiles = tiles;
  }

  /** See {@link Sampler#at}. */
  public void at(TexturePoint point, int level, double[] values) throws IOException {
    samplerFor(point, level).at(point, values);
  }

  /** See {@link Sampler#around}. */
  public void around(TexturePoint point, int level, double[] values) throws IOException {
    samplerFor(point, level).around(point, values);
  }

  private Sampler samplerFor(TexturePoint point, int level) throws IOException {
    TileAddress wanted = point.tile(level);
    if (sampler == null || !wanted.equals(node)) {
      int deepest = tiles.index().covering(wanted).map(tile -> tile.tile().level()).orElse(level);
      sampler = samplers.computeIfAbsent(deepest, each -> new Sampler(tiles, each));
      node = wanted;
    }
    return sampler;
  }
}

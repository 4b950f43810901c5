package org.cubetiler.tiling.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.layer.Layer;

/**
 * How many tiles a plan has, if no file has no-data. They are counted level by level. Where a level
 * has too many, a seeded sample of them stands for all, which is right to a few percent.
 */
public final class TileCounts {
  /** The most nodes of a level that are followed, among those whose subtrees are equally deep. */
  private static final int MAX_FOLLOWED = 4000;

  /** A node that stands for so many. */
  private record Sample(TileAddress tile, double weight) {}

  public final long[] byLevel;

  /** The tiles that each layer's files reach. */
  public final long[] byLayer;

  public TileCounts(BuildPlan plan) {
    TileTree tree = plan.tree();
    List<Layer> layers = plan.stack().layers();
    byLevel = new long[tree.maxLevel() + 1];
    byLayer = new long[layers.size()];
    Random random = new Random(1);
    List<Sample> level =
        TileAddress.FACES.stream()
            .filter(tree::mayHaveData)
            .map(face -> new Sample(face, 1))
            .toList();
    for (int depth = 0; !level.isEmpty(); depth++) {
      byLevel[depth] = count(level.stream());
      for (int position = 0; position < layers.size(); position++) {
        Layer layer = layers.get(position);
        byLayer[position] +=
            count(
                level.parallelStream()
                    .filter(
                        node ->
                            layers.size() == 1
                                || layer.isNear(plan.settings().grid().bounds(node.tile))));
      }
      // Each depth is sampled by itself, so that one deep site among many shallow nodes is not
      // lost.
      level =
          level.parallelStream()
              .filter(node -> tree.isSplit(node.tile))
              .collect(
                  Collectors.groupingBy(
                      node -> tree.deepestUnder(node.tile), TreeMap::new, Collectors.toList()))
              .values()
              .stream()
              .flatMap(alike -> childrenOf(thinned(alike, random), tree).stream())
              .toList();
    }
  }

  private static long count(Stream<Sample> nodes) {
    return Math.round(nodes.mapToDouble(Sample::weight).sum());
  }

  private static List<Sample> thinned(List<Sample> nodes, Random random) {
    if (nodes.size() <= MAX_FOLLOWED) {
      return nodes;
    }
    List<Sample> shuffled = new ArrayList<>(nodes);
    Collections.shuffle(shuffled, random);
    double factor = (double) nodes.size() / MAX_FOLLOWED;
    return shuffled.stream()
        .limit(MAX_FOLLOWED)
        .map(node -> new Sample(node.tile, node.weight * factor))
        .toList();
  }

  private static List<Sample> childrenOf(List<Sample> nodes, TileTree tree) {
    return nodes.parallelStream()
        .flatMap(node -> node.tile.children().stream().map(child -> new Sample(child, node.weight)))
        .filter(child -> tree.mayHaveData(child.tile))
        .toList();
  }

  public long total() {
    return Arrays.stream(byLevel).sum();
  }
}

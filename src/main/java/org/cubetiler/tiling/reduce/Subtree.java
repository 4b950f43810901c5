package org.cubetiler.tiling.reduce;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.raster.Statistics;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.tiling.texel.Leaves;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;
import org.jspecify.annotations.Nullable;

/**
 * Computes the tiles of one block, depth first, holding one tile a level. A leaf gets its texels
 * from {@link Leaves}, and each tile is reduced into its parent before anything is rounded.
 */
public final class Subtree {

  /** Computing this many tiles takes about as long as a few requests to an object store. */
  private static final int TILES_AHEAD = 8;

  /** Receives each tile that has a valid texel, children before their parent. */
  public interface Sink {
    /**
     * The planes hold unrounded stored values with the border, a plane a band, and are reused once
     * the call returns.
     */
    void accept(Made tile, double[][] planes);
  }

  /**
   * What is known of a tile, beside its texels.
   *
   * @param layers the names of those that gave it a texel, in the order of the alphabet
   */
  public record Made(
      TileAddress address, Statistics statistics, boolean leaf, List<String> layers) {}

  private final WarpSettings settings;
  private final SolidAngles solidAngles;
  private final TreeShape shape;
  private final Leaves leaves;
  private final Map<TileAddress, List<QuarterPart>> quarterParts;
  private final Regions regions;
  private final Sink sink;
  private final Reducer reducer = new Reducer();
  private final Borders borders;
  private final ColumnSums sums;

  private final boolean equalArea;

  private final Deque<TileAddress> unannounced = new ArrayDeque<>();
  private double[][] storedPlanes = {};

  /** {@code received} has the quarters of other blocks, which are then not computed here. */
  public Subtree(
      WarpSettings settings,
      TreeShape shape,
      Leaves leaves,
      List<QuarterPart> received,
      Sink sink) {
    this.shape = shape;
    this.quarterParts = received.stream().collect(Collectors.groupingBy(QuarterPart::origin));
    this.settings = settings;
    this.solidAngles = new SolidAngles(settings.grid());
    this.leaves = leaves;
    this.sink = sink;
    this.sums = new ColumnSums(settings.grid().tileSize());
    this.regions = new Regions(settings, solidAngles, shape, leaves, quarterParts);
    this.borders = new Borders(settings, regions::compute);
    this.equalArea = settings.grid().mapping().isEqualArea();
  }

  /** Returns the root's quarter of its parent tile; null if it is empty or has no parent. */
  public @Nullable Texels build(TileAddress root) {
    listLeaves(root);
    for (int tile = 0; tile < TILES_AHEAD; tile++) {
      announceNextLeaf();
    }
    Texels quarter = settings.newTexels(settings.grid().box(root).coarser());
    return buildInto(root, quarter, new TreeSet<>()) && root.level() > 0 ? quarter : null;
  }

  private void listLeaves(TileAddress tile) {
    if (shape.isSplit(tile)) {
      tile.children().stream()
          .filter(child -> !quarterParts.containsKey(child) && shape.mayHaveData(child))
          .forEach(this::listLeaves);
    } else {
      unannounced.add(tile);
    }
  }

  private void announceNextLeaf() {
    if (!unannounced.isEmpty()) {
      leaves.expect(settings.grid().box(unannounced.remove()));
    }
  }

  /** Returns whether a child has data. */
  private boolean addChild(TileAddress child, Texels parent, Set<String> layers) {
    List<QuarterPart> sent = quarterParts.get(child);
    if (sent == null && shape.mayHaveData(child)) {
      return buildInto(child, parent, layers);
    }
    parent.markMissing(settings.grid().quarter(child));
    if (sent == null) {
      return false;
    }
    regions.copySent(child, parent);
    layers.addAll(sent.get(0).layers());
    return sent.get(0).texels() != null;
  }

  private boolean buildInto(TileAddress tile, Texels parent, Set<String> parentsLayers) {
    TexelBox box = settings.grid().box(tile);
    double[][] planes = SparePlanes.take(settings.space().planes(), box.area());
    Texels texels = new Texels(box, planes, settings.resampling() == Resampling.MODE);
    boolean hasData = false;
    boolean leaf = !shape.isSplit(tile);
    Set<String> layers = new TreeSet<>();
    if (leaf) {
      announceNextLeaf();
      layers.addAll(leaves.fill(texels));
      hasData = texels.hasData();
    } else {
      for (TileAddress child : tile.children()) {
        hasData |= addChild(child, texels, layers);
      }
    }
    if (hasData) {
      double[][] spare = SparePlanes.take(1, box.area());
      // Equal areas need no more than one row, which then stays in the first cache.
      solidAngles.fill(equalArea ? box.part(0, 0, box.width(), 1) : box, spare[0]);
      TexelWeights weights = new TexelWeights(spare[0], equalArea ? 0 : box.width());
      reducer.reduce(texels, weights, parent);
      emit(tile, texels, weights, leaf, List.copyOf(layers));
      SparePlanes.give(spare);
      parentsLayers.addAll(layers);
    } else {
      parent.markMissing(box.coarser());
    }
    SparePlanes.give(planes);
    return hasData;
  }

  private void emit(
      TileAddress tile, Texels texels, TexelWeights weights, boolean leaf, List<String> layers) {
    int side = settings.grid().tileSize() + 2 * settings.border();
    double[][] planes =
        settings.space().leave(borders.surround(texels), side * side, () -> storedPlanes(side));
    sink.accept(
        new Made(tile, sums.of(texels, weights, planes, settings.border()), leaf, layers), planes);
  }

  private double[][] storedPlanes(int side) {
    if (storedPlanes.length == 0) {
      storedPlanes = new double[settings.bands().count()][side * side];
    }
    return storedPlanes;
  }
}

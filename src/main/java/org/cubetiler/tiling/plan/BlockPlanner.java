package org.cubetiler.tiling.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.Layout;

/** Cuts the part of the cube that has data into blocks, and the blocks into tasks. */
public final class BlockPlanner {
  /** A larger block reads less of the source twice; a smaller one loses less when it is redone. */
  private static final int MAX_BLOCK_SIDE = 4096;

  private static final int MAX_DEPTH = 4;

  /** The time that a source pixel takes to decode and filter, against that of a texel. */
  private static final double PIXEL_COST = 0.8;

  /** Opening a file and fetching its first pixels, on an object store. */
  private static final double FILE_COST = 2 * Load.REQUEST;

  /**
   * The same on a local disk. Only a block's parts are weighed so: many files still split the block
   * once, which keeps updates small, but further parts would cost more than their files.
   */
  private static final double LOCAL_FILE_COST = FILE_COST / 8;

  /** A few seconds of work. A block away from the poles costs about a third of it. */
  private static final double MAX_COST = 6.0 * MAX_BLOCK_SIDE * MAX_BLOCK_SIDE;

  /** An uneven tree has many blocks of one tile, which are not worth a task each. */
  private static final double MIN_TASK_COST = 1 << 21;

  private final BuildPlan plan;
  private final CubeGrid grid;
  private final int maxLevel;

  private final TileTree tree;
  private final double fileCostInParts;

  public BlockPlanner(BuildPlan plan) {
    this.plan = plan;
    this.tree = plan.tree();
    this.grid = plan.settings().grid();
    this.maxLevel = plan.settings().maxLevel();
    this.fileCostInParts =
        plan.stack().files().stream().allMatch(file -> Locations.isLocal(file.location()))
            ? LOCAL_FILE_COST
            : FILE_COST;
  }

  /**
   * The blocks, with the heavy ones in parts. They do not depend on the cluster, so that a run can
   * keep those of an earlier one.
   */
  public List<SourceBlock> blocks() {
    int depth = 0;
    while (depth < MAX_DEPTH && grid.texelsPerSide(depth + 1) <= MAX_BLOCK_SIDE) {
      depth++;
    }
    // A small pyramid still gets work for several cores, and archives that an update can keep.
    int coarsestRoot =
        plan.settings().layout() == Layout.PACKED && maxLevel > 2 ? 2 : Math.min(1, maxLevel);
    if (plan.settings().depth() == Depth.ADAPTIVE) {
      int most = depth;
      return subtrees(
          TileAddress.FACES,
          root -> root.level() >= coarsestRoot && isSmall(root, most),
          FILE_COST);
    }
    return blocksOfDepth(Math.min(depth, maxLevel - coarsestRoot)).stream()
        .flatMap(block -> inParts(block).stream())
        .toList();
  }

  /** Whether a subtree has no more tiles than a whole one of some depth, and is not heavy. */
  private boolean isSmall(TileAddress root, int depth) {
    long limit = ((4L << (2 * depth)) - 1) / 3;
    return (tree.deepestUnder(root) - root.level() <= depth || tilesUnder(root, limit) <= limit)
        && blockOf(root, FILE_COST).cost() <= MAX_COST;
  }

  /** Counts a subtree's tiles, but stops once there are more than {@code limit}. */
  private long tilesUnder(TileAddress root, long limit) {
    long tiles = 1;
    for (int quadrant = 0; quadrant < 4 && tiles <= limit && tree.isSplit(root); quadrant++) {
      tiles += tilesUnder(root.child(quadrant), limit - tiles);
    }
    return tiles;
  }

  private List<SourceBlock> inParts(SourceBlock whole) {
    List<SourceBlock> parts = List.of(whole);
    while (parts.stream()
        .anyMatch(part -> part.cost() > MAX_COST && part.root().level() < maxLevel)) {
      parts =
          subtrees(
              parts.stream().flatMap(part -> part.root().children().stream()).toList(),
              root -> true,
              fileCostInParts);
    }
    return parts.stream()
        .map(part -> new SourceBlock(part.root(), part.cost(), whole.root()))
        .toList();
  }

  public List<SourceBlock> blocksOfDepth(int depth) {
    return subtrees(
        TileAddress.FACES, root -> tree.deepestUnder(root) - root.level() <= depth, FILE_COST);
  }

  public static double totalCost(List<SourceBlock> blocks) {
    return blocks.stream().mapToDouble(SourceBlock::cost).sum();
  }

  /**
   * Keeps neighbours together in time, as they share source tiles. Only the heavy blocks, those
   * near a pole, go first, so that none of them is left for the end.
   */
  public static List<List<SourceBlock>> intoTasks(List<SourceBlock> blocks) {
    double total = totalCost(blocks);
    double heavy = 3 * total / blocks.size();
    List<SourceBlock> ordered = new ArrayList<>(blocks);
    ordered.sort(
        Comparator.comparingDouble((SourceBlock block) -> -Math.max(heavy, block.cost()))
            .thenComparing(block -> !block.root().face().isPolar())
            .thenComparingLong(block -> block.root().curveIndex()));
    List<List<SourceBlock>> tasks = new ArrayList<>();
    double filled = Double.POSITIVE_INFINITY;
    for (SourceBlock block : ordered) {
      if (filled >= Math.max(total / Load.MAX_TASKS, Math.min(MIN_TASK_COST, total / 16))) {
        tasks.add(new ArrayList<>());
        filled = 0;
      }
      tasks.get(tasks.size() - 1).add(block);
      filled += block.cost();
    }
    return tasks;
  }

  /** Walks down from some nodes to the first that are leaves, or are accepted as roots. */
  private List<SourceBlock> subtrees(
      List<TileAddress> from, Predicate<TileAddress> isRoot, double fileCost) {
    List<SourceBlock> blocks = new ArrayList<>();
    for (List<TileAddress> level = from; !level.isEmpty(); ) {
      Map<Boolean, List<TileAddress>> nodes =
          level.parallelStream()
              .filter(tree::mayHaveData)
              .collect(Collectors.partitioningBy(node -> !tree.isSplit(node) || isRoot.test(node)));
      blocks.addAll(
          nodes.getOrDefault(true, List.of()).parallelStream()
              .map(root -> blockOf(root, fileCost))
              .toList());
      level =
          nodes.getOrDefault(false, List.of()).stream()
              .flatMap(node -> node.children().stream())
              .toList();
    }
    return blocks;
  }

  private SourceBlock blockOf(TileAddress root, double fileCost) {
    LonLatBox bounds = grid.bounds(root);
    int depth = Math.max(0, tree.deepestUnder(root) - root.level());
    double leaves =
        plan.settings().depth() == Depth.UNIFORM || depth <= MAX_DEPTH
            ? Math.pow(4, depth)
            : tilesUnder(root, 4L << (2 * MAX_DEPTH));
    double cost = leaves * grid.tileSize() * grid.tileSize();
    double steradians = Math.scalb(4 * Math.PI / 6, -2 * root.level());
    double cosine = StrictMath.cos(Math.toRadians((bounds.south() + bounds.north()) / 2));
    for (PixelGrid pixels : tree.gridsUnder(root, bounds).toList()) {
      double squareDegrees =
          Math.min(
              Math.toDegrees(Math.toDegrees(steradians)) / cosine,
              bounds.overlap(pixels.extent(pixels.box())));
      cost +=
          squareDegrees > 0
              ? fileCost
                  + PIXEL_COST
                      * Math.min(
                          pixels.box().area(),
                          squareDegrees * pixels.density((bounds.south() + bounds.north()) / 2))
              : 0;
    }
    return new SourceBlock(root, cost, root);
  }
}

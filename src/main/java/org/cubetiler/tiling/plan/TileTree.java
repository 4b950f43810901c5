package org.cubetiler.tiling.plan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.BoxIndex;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.ReadArea;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.tiling.reduce.TreeShape;
import org.jspecify.annotations.Nullable;

/** The shape of a pyramid, which follows from the files' extents and own levels alone. */
public final class TileTree implements TreeShape, Serializable {
  private static final long serialVersionUID = 1;

  /** A tile's bounds are loose where it lies aslant, so those of its parts are asked too. */
  private static final int FINER_LEVELS = 4;

  /** Degrees. A file that only abuts a tile does not reach into it. */
  private static final double ABUTTING = 1e-10;

  private static final int MAX_REMEMBERED = 1 << 18;

  /**
   * Where a file or its blend may give data, and the first level that is as fine as it, or its cap.
   *
   * @param blend in degrees, by which the extent has been widened
   */
  record Reach(LonLatBox extent, int level, PixelGrid grid, PixelBox pixels, double blend)
      implements Serializable {
    /** False only if the file's outline misses an area that meets its extent. */
    boolean mayEnter(LonLatBox area) {
      return grid.mayReach(pixels, blend == 0 ? area : area.widened(blend));
    }

    boolean holds(LonLatBox area) {
      return grid instanceof Grid && extent.contains(area);
    }
  }

  private final CubeGrid grid;
  private final Depth depth;
  private final int maxLevel;
  private final boolean filled;
  private final boolean everywhere;

  private final ArrayList<Reach> reaches;

  /** In a task's part of a tree: the whole tree's answers for the nodes at its top. */
  private final HashMap<TileAddress, Integer> knownDeepest = new HashMap<>();

  /** In a task's part of a tree: the nodes above blocks whose files it has not. */
  private final HashSet<TileAddress> aboveBlocks = new HashSet<>();

  private transient volatile @Nullable Index index;

  private final class Index {
    final BoxIndex all = new BoxIndex(reaches.size(), file -> reaches.get(file).extent);
    final BoxIndex equirectangular =
        new BoxIndex(
            reaches.size(),
            file -> reaches.get(file).grid instanceof Grid ? reaches.get(file).extent : null);
    final SortedMap<Integer, BoxIndex> byLevel = new TreeMap<>(Comparator.reverseOrder());
    final Map<TileAddress, Integer> deepest = new ConcurrentHashMap<>();

    /** The first bits of each reach's digest; 0 until they are needed. */
    final AtomicLongArray digests = new AtomicLongArray(reaches.size());

    Index() {
      reaches.forEach(reach -> byLevel.computeIfAbsent(reach.level, this::ofLevel));
    }

    private BoxIndex ofLevel(int level) {
      return new BoxIndex(
          reaches.size(),
          file ->
              reaches.get(file).level == level
                  ? reaches.get(file).extent.padded(-ABUTTING, -ABUTTING)
                  : null);
    }
  }

  /**
   * Plans the tree of some layers.
   *
   * @param limit the level that was asked for, if any: a uniform tree's depth, and an adaptive
   *     one's cap
   * @param filled whether places without data get a value
   */
  TileTree(CubeGrid grid, LayerStack stack, Depth depth, @Nullable Integer limit, boolean filled) {
    this.grid = grid;
    this.depth = depth;
    this.reaches = new ArrayList<>();
    int deepest = 0;
    for (Layer layer : stack.layers()) {
      for (SourceFile file : layer.source().files()) {
        int level = ownLevel(grid, layer, file.resolution(), limit);
        deepest = Math.max(deepest, level);
        PixelBox pixels = file.data();
        if (pixels != null) {
          LonLatBox extent = file.grid().extent(pixels);
          reaches.add(
              new Reach(
                  layer.blend() == 0 ? extent : extent.widened(layer.blend()),
                  level,
                  file.grid(),
                  pixels,
                  layer.blend()));
        }
      }
    }
    this.maxLevel = depth == Depth.UNIFORM && limit != null ? limit : deepest;
    this.filled = filled;
    this.everywhere = filled || reaches.stream().anyMatch(reach -> reach.holds(LonLatBox.SPHERE));
  }

  private TileTree(TileTree whole, IntStream kept) {
    this.grid = whole.grid;
    this.depth = whole.depth;
    this.maxLevel = whole.maxLevel;
    this.filled = whole.filled;
    this.everywhere = whole.everywhere;
    this.reaches = new ArrayList<>(kept.sorted().distinct().mapToObj(whole.reaches::get).toList());
  }

  /**
   * The part of this tree that a task needs.
   *
   * @param areas those in which the task reads the layers
   * @param followed the nodes whose subtrees it walks
   * @param senders the roots of the blocks whose quarters it gets
   */
  TileTree near(List<ReadArea> areas, Set<TileAddress> followed, Set<TileAddress> senders) {
    IntStream withData =
        areas.stream()
            .flatMapToInt(
                area ->
                    index()
                        .all
                        .under(
                            area.box(),
                            file ->
                                area.takes(reaches.get(file).grid)
                                    && reaches.get(file).mayEnter(area.box())));
    TileTree part =
        new TileTree(
            this, IntStream.concat(withData, followed.stream().flatMapToInt(this::shapingUnder)));
    senders.forEach(sender -> part.aboveBlocks.addAll(ancestorsOf(sender)));
    if (depth == Depth.ADAPTIVE) {
      Stream.concat(followed.stream(), senders.stream())
          .flatMap(node -> Stream.concat(Stream.of(node), ancestorsOf(node).stream()))
          .forEach(node -> part.knownDeepest.computeIfAbsent(node, this::deepestUnder));
    }
    return part;
  }

  private static List<TileAddress> ancestorsOf(TileAddress node) {
    return IntStream.range(0, node.level()).mapToObj(node::ancestor).toList();
  }

  /** How many files it knows. */
  int files() {
    return reaches.size();
  }

  /** The first level that is as fine as so many pixels per 360°, within both caps. */
  public static int ownLevel(
      CubeGrid grid, Layer layer, double resolution, @Nullable Integer limit) {
    return Stream.of(grid.levelFor(resolution), layer.maxLevel(), limit)
        .filter(Objects::nonNull)
        .min(Integer::compare)
        .orElseThrow();
  }

  public int maxLevel() {
    return maxLevel;
  }

  /** Whether an adaptive tree of the same files would be another. */
  boolean hasCoarserFiles() {
    return filled || reaches.stream().anyMatch(reach -> reach.level < maxLevel);
  }

  @Override
  public boolean isSplit(TileAddress tile) {
    return deepestUnder(tile) > tile.level();
  }

  @Override
  public boolean mayHaveData(TileAddress tile) {
    // The margin covers what the outline does between the points that the bounds come from.
    return everywhere
        || aboveBlocks.contains(tile)
        || meets(index().all, grid.bounds(tile).grown(0.01));
  }

  private boolean meets(BoxIndex files, LonLatBox area) {
    return files.anyUnder(area, file -> reaches.get(file).mayEnter(area));
  }

  /** The deepest level under a tile that is split; no more than its own level for any other. */
  int deepestUnder(TileAddress tile) {
    if (depth == Depth.UNIFORM) {
      return maxLevel;
    }
    Index known = index();
    Integer deepest = knownDeepest.getOrDefault(tile, known.deepest.get(tile));
    if (deepest == null) {
      // Through the parent, so that no rounding can split a tile whose parent is a leaf.
      int most = tile.level() == 0 ? maxLevel : deepestUnder(tile.parent());
      if (most <= tile.level()) {
        return most;
      }
      deepest = deepestIn(tile, known.byLevel.subMap(most, tile.level()));
      if (known.deepest.size() > MAX_REMEMBERED) {
        known.deepest.clear();
      }
      known.deepest.put(tile, deepest);
    }
    return deepest;
  }

  private int deepestIn(TileAddress tile, SortedMap<Integer, BoxIndex> candidates) {
    return candidates.entrySet().stream()
        .filter(level -> reaches(level.getValue(), tile, FINER_LEVELS))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(0);
  }

  private boolean reaches(BoxIndex files, TileAddress tile, int finer) {
    double half = grid.tileSize() / 2.0;
    TexelBox box = grid.box(tile);
    LonLat centre = grid.placeAt(tile.face(), tile.level(), box.column() + half, box.row() + half);
    return meets(files, LonLatBox.at(centre))
        || (meets(files, grid.bounds(tile))
            && (finer == 0
                || tile.children().stream().anyMatch(child -> reaches(files, child, finer - 1))));
  }

  /** A level above which an area of an adaptive tree has no leaf. */
  int shallowestLeafIn(LonLatBox area) {
    return index()
        .equirectangular
        .under(area)
        .mapToObj(reaches::get)
        .filter(reach -> reach.holds(area))
        .mapToInt(Reach::level)
        .max()
        .orElse(0);
  }

  /** The files that decide the shape of an adaptive tree under a node. */
  private IntStream shapingUnder(TileAddress node) {
    return depth == Depth.UNIFORM || !isSplit(node)
        ? IntStream.empty()
        : under(
            grid.bounds(node).grown(0.01),
            index().byLevel.subMap(deepestUnder(node), node.level()));
  }

  private static IntStream under(LonLatBox area, SortedMap<Integer, BoxIndex> levels) {
    return levels.values().stream().flatMapToInt(level -> level.under(area));
  }

  /**
   * The grids of the files in a node's bounds. A file that is finer than all its leaves is left
   * out, as it can only lie beside the node.
   */
  Stream<PixelGrid> gridsUnder(TileAddress node, LonLatBox bounds) {
    return under(bounds, index().byLevel.tailMap(Math.max(node.level(), deepestUnder(node))))
        .mapToObj(reaches::get)
        .filter(reach -> reach.mayEnter(bounds))
        .map(Reach::grid);
  }

  /** A number that changes whenever the shape of the tree under a node may. */
  long digestUnder(TileAddress node) {
    return shapingUnder(node)
        .mapToLong(
            file ->
                index()
                    .digests
                    .updateAndGet(
                        file,
                        known -> known != 0 ? known : CountedFields.number(reaches.get(file))))
        .sum();
  }

  private Index index() {
    Index known = index;
    return known == null ? newIndex() : known;
  }

  private synchronized Index newIndex() {
    if (index == null) {
      index = new Index();
    }
    return index;
  }
}

package org.cubetiler.tiling.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.ReadArea;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.tiling.output.BlockMap;
import org.cubetiler.tiling.output.BlockRecords;
import org.jspecify.annotations.Nullable;

/**
 * All the blocks of a build, in the rounds in which they run, and what each delivers to which. A
 * block's fingerprint covers the settings, the files near it, and the fingerprints of the blocks
 * that deliver to it. The graph follows from the plan alone; {@link Schedule} says which blocks are
 * computed.
 */
public final class BlockGraph {
  /** Raise this when a release changes a texel's bits, a tile's bytes or the form of a record. */
  private static final int REVISION = 6;

  /** The texels of the quarters that one task may gather. */
  private static final int MAX_GATHERED_TEXELS = 1 << 22;

  /**
   * A block, whose deliveries the blocks above it fill in, and the parts of quarters that it needs.
   */
  private record Planned(Block block, int round, Map<TileAddress, List<TexelBox>> needed) {}

  public final List<SourceBlock> sourceBlocks;
  public final List<List<Block>> rounds = new ArrayList<>();

  private final BuildPlan plan;
  private final ReadAreas areas;
  private final BlockNeeds.Cut cut;
  private final Fingerprints fingerprints;

  /** {@code blockDepth}, if given, also bounds the blocks above. */
  public BlockGraph(
      BuildPlan plan,
      Fingerprints fingerprints,
      List<SourceBlock> sourceBlocks,
      @Nullable Integer blockDepth) {
    this.plan = plan;
    this.sourceBlocks = sourceBlocks;
    this.areas = new ReadAreas(plan);
    this.cut = cutOf(plan, sourceBlocks, blockDepth);
    this.fingerprints = fingerprints;
    Map<TileAddress, Planned> planned = new HashMap<>();
    // From the deepest level up, so that each block finds its senders planned.
    Map<Integer, List<TileAddress>> byLevel =
        Stream.concat(cut.lowest().stream(), cut.upper().stream())
            .sorted(Comparator.comparingLong(TileAddress::curveIndex))
            .collect(
                Collectors.groupingBy(root -> -root.level(), TreeMap::new, Collectors.toList()));
    for (List<TileAddress> level : byLevel.values()) {
      level.parallelStream()
          .map(root -> plan(root, planned))
          .toList()
          .forEach(next -> add(next, planned));
    }
  }

  private static BlockNeeds.Cut cutOf(
      BuildPlan plan, List<SourceBlock> sourceBlocks, @Nullable Integer blockDepth) {
    Set<TileAddress> lowest =
        sourceBlocks.stream().map(SourceBlock::root).collect(Collectors.toSet());
    Set<TileAddress> inner = new HashSet<>();
    for (TileAddress root : lowest) {
      TileAddress node = root;
      while (node.level() > 0 && inner.add(node.parent())) {
        node = node.parent();
      }
    }
    int size = plan.settings().grid().tileSize();
    int gathered =
        Math.min(
            blockDepth == null ? 64 : 4 << (2 * blockDepth),
            Math.max(16, Math.min(64, MAX_GATHERED_TEXELS / (size * size / 4))));
    return new BlockNeeds.Cut(
        plan,
        lowest,
        plan.settings().depth() == Depth.UNIFORM
            ? UpperBlocks.ofEvenTree(sourceBlocks)
            : UpperBlocks.ofUnevenTree(inner, gathered),
        inner);
  }

  private Planned plan(TileAddress root, Map<TileAddress, Planned> deeper) {
    BlockNeeds needs = new BlockNeeds(cut, root);
    List<Planned> senders =
        needs.quarterParts.keySet().stream()
            .map(sender -> Objects.requireNonNull(deeper.get(sender)))
            .toList();
    Digest digest =
        new Digest()
            .add(
                REVISION
                    + fingerprints.ofSettings()
                    + cut.lowest().contains(root)
                    + needs.deepestLevel());
    Stream.of(
            senders.stream().map(sender -> sender.block.stem()),
            needs.resampled.stream().map(node -> node + filesNear(node)),
            needs.followed.stream().map(node -> node + ":" + plan.tree().digestUnder(node)))
        .forEach(texts -> texts.sorted().forEach(digest::add));
    int round = senders.stream().mapToInt(sender -> sender.round + 1).max().orElse(0);
    String stem = BlockRecords.stem(root, digest.shortHex());
    return new Planned(
        new Block(root, needs.deepestLevel(), stem, new ArrayList<>()), round, needs.quarterParts);
  }

  private String filesNear(TileAddress node) {
    return areas.of(node).map(fingerprints::ofFilesNear).collect(Collectors.joining());
  }

  private void add(Planned next, Map<TileAddress, Planned> planned) {
    planned.put(next.block.root(), next);
    next.needed.forEach(
        (sender, boxes) -> {
          List<Delivery> deliveries =
              Objects.requireNonNull(planned.get(sender)).block.deliveries();
          boxes.forEach(box -> deliveries.add(new Delivery(next.block.root(), box)));
        });
    if (rounds.size() == next.round) {
      rounds.add(new ArrayList<>());
    }
    rounds.get(next.round).add(next.block);
  }

  /** The areas in which a block reads the layers. */
  public Stream<ReadArea> areasReadBy(Block block) {
    return (cut.lowest().contains(block.root())
            ? Set.of(block.root())
            : new BlockNeeds(cut, block.root()).resampled)
        .stream().flatMap(areas::of);
  }

  /**
   * What a task needs to compute some blocks. It has all that their fingerprints cover.
   *
   * @param stack the plan's layers, or the same read from copies
   */
  public Vicinity vicinityOf(List<Block> blocks, LayerStack stack) {
    List<ReadArea> read = new ArrayList<>();
    Set<TileAddress> followed = new HashSet<>();
    Set<TileAddress> senders = new HashSet<>();
    for (Block block : blocks) {
      BlockNeeds needs = new BlockNeeds(cut, block.root());
      needs.resampled.stream().flatMap(areas::of).forEach(read::add);
      followed.addAll(needs.resampled);
      followed.addAll(needs.followed);
      senders.addAll(needs.quarterParts.keySet());
    }
    return new Vicinity(stack.near(read), plan.tree().near(read, followed, senders));
  }

  public Fingerprints fingerprints() {
    return fingerprints;
  }

  public BlockMap map() {
    return new BlockMap(
        rounds.stream()
            .flatMap(List::stream)
            .collect(Collectors.toMap(Block::root, Block::leafLevel)));
  }
}

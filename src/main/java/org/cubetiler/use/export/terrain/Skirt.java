package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.use.export.mesh.Seam;
import org.cubetiler.use.export.mesh.Vector3;

/**
 * The wall under a mesh's border that closes the gaps to neighbours of other depths. It leans
 * outwards, so it passes under a lower neighbour's edge also where that lies a little aside.
 */
final class Skirt {
  /** Beside a leaf of any depth, clients draw neighbours up to so many levels coarser. */
  private static final int COARSER_LEVELS = 2;

  private final NodeHeights heights;
  private final TerrainTree tree;
  private final TileAddress node;
  private final double step;
  private final Map<NodeHeights.Side, Vector3> outwards = new EnumMap<>(NodeHeights.Side.class);

  /** The most by which a neighbour's edge lies below this one's, and aside, in metres. */
  private double below;

  private double aside;

  /** The node's children lie within {@code error} of its mesh. */
  Skirt(
      NodeHeights heights,
      TerrainTree tree,
      TileAddress node,
      Map<NodeHeights.Side, Seam> seams,
      double error)
      throws IOException {
    this.heights = heights;
    this.tree = tree;
    this.node = node;
    this.step = heights.scales.step(node.level());
    this.below = error;
    int coarsest = coarsestDepth(tree, node);
    for (Map.Entry<NodeHeights.Side, Seam> entry : seams.entrySet()) {
      NodeHeights.Side side = entry.getKey();
      Vector3 normal = up(side, 0).cross(up(side, 1)).unit();
      outwards.put(side, normal.times(-Math.signum(normal.dot(heights.up(node, 0.5, 0.5)))));
      for (TileAddress above = node; above.level() > coarsest && isOn(side, above); ) {
        above = above.parent();
        compare(side, entry.getValue(), above);
      }
      if (error == 0) {
        compareBelow(side, entry.getValue(), node);
      }
    }
  }

  /** The depth of the coarsest mesh that may be drawn beside a node. */
  static int coarsestDepth(TerrainTree tree, TileAddress node) throws IOException {
    return Math.max(0, Math.min(node.level() - COARSER_LEVELS, tree.coarsestBeside(node)));
  }

  private Vector3 up(NodeHeights.Side side, double along) {
    return heights.up(node, side.across(along), side.down(along));
  }

  /** Whether a node lies on that side of its parent. */
  private static boolean isOn(NodeHeights.Side side, TileAddress child) {
    return side.dx == 0 ? child.y() % 2 == (side.dy + 1) / 2 : child.x() % 2 == (side.dx + 1) / 2;
  }

  /** A finer neighbour has the seam that a part of this node would have at its depth. */
  private void compareBelow(NodeHeights.Side side, Seam own, TileAddress part) throws IOException {
    if (tree.isSplit(Objects.requireNonNull(part.neighbour(side.dx, side.dy)))) {
      for (TileAddress child : part.children()) {
        if (isOn(side, child)) {
          compare(side, own, child);
          compareBelow(side, own, child);
        }
      }
    }
  }

  /**
   * Holds this node's seam against that of an ancestor or a descendant, at the finer one's points.
   */
  private void compare(NodeHeights.Side side, Seam own, TileAddress other) throws IOException {
    Seam theirs = heights.seam(other, side);
    TileAddress finer = other.level() > node.level() ? other : node;
    Vector3 up = up(side, 0.5);
    Vector3 out = Objects.requireNonNull(outwards.get(side));
    for (int i = 0; i <= own.segments(); i++) {
      double along = Math.scalb(start(side, finer) + (double) i / own.segments(), -finer.level());
      Vector3 here = own.at(Math.scalb(along, node.level()) - start(side, node));
      Vector3 there = theirs.at(Math.scalb(along, other.level()) - start(side, other));
      if (here != null && there != null) {
        // Their vertices are rounded too.
        double rounding = heights.scales.step(other.level());
        below = Math.max(below, here.minus(there).dot(up) + rounding);
        aside = Math.max(aside, there.minus(here).dot(out) + rounding);
      }
    }
  }

  private static int start(NodeHeights.Side side, TileAddress of) {
    return side.dx == 0 ? of.x() : of.y();
  }

  /** How far the skirt leans out, with room for the rounding of this mesh's own vertices. */
  private double width() {
    return aside + 2 * step;
  }

  /** How far the skirt falls. It is steep, so that it stays under the ground beside it. */
  private double depth() {
    return below + 2 * width();
  }

  /** How far its foot is from the ground, at most. */
  double reach() {
    return depth() + 2 * width() + step;
  }

  /** The vector from a point of the border to the skirt's foot under it. */
  Vector3 fall(double across, double down) {
    Vector3 fall = heights.up(node, across, down).times(-depth());
    for (Map.Entry<NodeHeights.Side, Vector3> entry : outwards.entrySet()) {
      NodeHeights.Side side = entry.getKey();
      if (side.dx == 0 ? down == side.down(0) : across == side.across(0)) {
        fall = fall.plus(entry.getValue().times(width()));
      }
    }
    return fall;
  }
}

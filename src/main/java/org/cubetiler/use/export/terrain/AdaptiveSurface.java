package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.use.export.mesh.Ground;
import org.cubetiler.use.export.mesh.OrientedBox;
import org.cubetiler.use.export.mesh.Simplifier;
import org.cubetiler.use.export.mesh.Vector3;

/** A node's mesh with as few triangles as its tolerance allows. */
final class AdaptiveSurface implements Surface {
  /** What the surfaces of one thread share. Only the last of them may be used. */
  private record Shared(
      NodeHeights heights,
      TerrainTree tree,
      RecentNodes<NodeGround> grounds,
      Deque<Ground> spare,
      Simplifier simplifier) {}

  private final Shared shared;
  private final NodeHeights heights;
  private final TileAddress node;
  private final NodeGround points;
  private final Simplifier simplifier;

  private AdaptiveSurface(Shared shared, TileAddress node) throws IOException {
    this.shared = shared;
    this.heights = shared.heights;
    this.node = node;
    this.points = shared.grounds.make(node);
    this.simplifier = shared.simplifier;
    simplifier.fit(
        points.ground, heights.scales.tolerance(node.level(), shared.tree.isSplit(node)));
  }

  static Maker maker(NodeHeights heights, TerrainTree tree) {
    Deque<Ground> spare = new ArrayDeque<>();
    RecentNodes<NodeGround> grounds =
        new RecentNodes<>(
            node -> new NodeGround(heights, node, spare.poll()), old -> spare.push(old.ground));
    Shared shared = new Shared(heights, tree, grounds, spare, new Simplifier());
    return node -> new AdaptiveSurface(shared, node);
  }

  @Override
  public Apart from(int quadrant) throws IOException {
    NodeGround child = shared.grounds.take(node.child(quadrant));
    Ground ground = child.ground;
    double squared = 0;
    boolean beyond = false;
    for (int point = 0; point < ground.count(); point++) {
      if (child.hasHeight(point)) {
        int x = (ground.x(point) + quadrant % 2 * ground.side) / 2;
        int y = (ground.y(point) + (1 - quadrant / 2) * ground.side) / 2;
        int triangle = simplifier.mesh.find(x, y);
        if (points.isDrawn(simplifier.mesh, triangle)) {
          double own = simplifier.errorSquared(triangle, ground, point);
          squared = own > squared ? own : squared;
        } else {
          beyond = true;
        }
      }
    }
    shared.spare.push(ground);
    return new Apart(Math.sqrt(squared), beyond);
  }

  @Override
  public double spacing() {
    return heights.scales.cell(node.level());
  }

  @Override
  public List<Vector3> axes() {
    return OrientedBox.axes(
        heights.up(node, 0.5, 0.5), heights.up(node, 1, 0.5).minus(heights.up(node, 0, 0.5)));
  }

  @Override
  public Model model(double error) throws IOException {
    int[] triangles =
        simplifier.mesh.cornersOf(triangle -> points.isDrawn(simplifier.mesh, triangle));
    if (triangles.length == 0) {
      return new Model(List.of(), 0, null);
    }
    Skirt skirt = new Skirt(heights, shared.tree, node, points.seams, error);
    AdaptiveModel model = new AdaptiveModel(heights, node, points, triangles, skirt);
    return new Model(model.positions, skirt.reach(), model::toGlb);
  }
}

package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.use.export.mesh.Vector3;

/** A node's mesh with a vertex for each texel, in plain glTF. */
final class RegularSurface implements Surface {
  private final TileAddress node;
  private final TerrainTree tree;
  private final RecentNodes<TerrainMesh> meshes;
  private final TerrainMesh mesh;

  private RegularSurface(TileAddress node, TerrainTree tree, RecentNodes<TerrainMesh> meshes)
      throws IOException {
    this.node = node;
    this.tree = tree;
    this.meshes = meshes;
    this.mesh = meshes.make(node);
  }

  static Maker maker(TileReader heights, TerrainTree tree, int finest) {
    RecentNodes<TerrainMesh> meshes =
        new RecentNodes<>(node -> new TerrainMesh(heights, node, finest), dropped -> {});
    return node -> new RegularSurface(node, tree, meshes);
  }

  @Override
  public Apart from(int quadrant) throws IOException {
    double distance = mesh.distanceTo(meshes.take(node.child(quadrant)), quadrant);
    return Double.isNaN(distance) ? new Apart(0, true) : new Apart(distance, false);
  }

  @Override
  public double spacing() {
    return mesh.spacing();
  }

  @Override
  public List<Vector3> axes() {
    return mesh.axes();
  }

  @Override
  public Model model(double error) throws IOException {
    double skirt = Math.max(mesh.edgeGap(), error);
    int beside = tree.coarsestBeside(node);
    if (beside < node.level()) {
      // That mesh has the same edge as this one's ancestor of its depth.
      skirt += mesh.edgeDistanceTo(meshes.take(node.ancestor(beside)), node, beside);
    }
    TerrainModel model = new TerrainModel(mesh, skirt);
    return new Model(model.points(), skirt, model.isEmpty() ? null : model::toGlb);
  }
}

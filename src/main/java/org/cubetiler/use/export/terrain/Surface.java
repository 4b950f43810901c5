package org.cubetiler.use.export.terrain;

import java.io.IOException;
import java.util.List;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.colour.Ramp;
import org.cubetiler.use.export.mesh.Vector3;
import org.jspecify.annotations.Nullable;

/** The ground of one node of a tileset, as its mesh has it. */
interface Surface {
  /**
   * How a child's ground lies to this mesh.
   *
   * @param distance the farthest, in metres, where this mesh has triangles
   * @param beyond whether some of it lies where this mesh has a hole
   */
  record Apart(double distance, boolean beyond) {}

  /**
   * What is drawn.
   *
   * @param points those that its box must hold
   * @param skirt how far it reaches from the ground
   * @param glb null if it has no triangle
   */
  record Model(List<Vector3> points, double skirt, @Nullable Encoder glb) {}

  /** Makes the file: with an image if there is one, and otherwise coloured by height. */
  interface Encoder {
    byte[] encode(byte @Nullable [] jpeg, Ramp ramp, String credits);
  }

  /** Makes the surfaces of a tileset, children before their parent. It serves one thread. */
  interface Maker {
    Surface of(TileAddress node) throws IOException;
  }

  Apart from(int quadrant) throws IOException;

  /** About the length of the finest step between vertices. */
  double spacing();

  /** Unit axes along the rows, across them and up, at the centre. */
  List<Vector3> axes();

  /** What is drawn of the node, given its geometric error. */
  Model model(double error) throws IOException;
}

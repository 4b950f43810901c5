package org.cubetiler.tiling.texel;

import java.util.Set;
import org.cubetiler.geometry.cube.TexelBox;

/** Where the leaves of a quadtree get their texels. */
public interface Leaves {
  /** Sets every texel of a box of any level. Returns the names of the layers that gave one. */
  Set<String> fill(Texels texels);

  /** Hears of a box a few calls before it is to be filled. */
  void expect(TexelBox box);
}

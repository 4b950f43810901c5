package org.cubetiler.use.export.texture;

import java.io.IOException;
import java.io.Serializable;
import org.cubetiler.geometry.cube.TexelBox;

/** The texels of a cube map and of all its mips, which are made a square at a time. */
interface CubeMips extends Serializable {
  /** A reader serves one thread. */
  interface Reader {
    /**
     * A plane for each band, which the caller may change, with NaN where a texel is missing. The
     * box's level is its mip, of which 0 is the largest.
     */
    double[][] read(TexelBox box) throws IOException;
  }

  /** The texels along a face of mip 0. */
  int side();

  /** The side of the squares to ask for: a multiple of 4. */
  int squareSide();

  /** About the time that a texel takes, in that of a build's. */
  double cost();

  Reader open() throws IOException;

  default int mips() {
    return Integer.SIZE - Integer.numberOfLeadingZeros(side());
  }

  default int sideOf(int mip) {
    return side() >> mip;
  }
}

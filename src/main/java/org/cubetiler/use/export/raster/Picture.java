package org.cubetiler.use.export.raster;

import java.io.IOException;
import java.io.Serializable;
import org.cubetiler.pyramid.query.TileReader;

/** An image of a pyramid's values, which is made a square at a time. */
interface Picture extends Serializable {
  long width();

  long height();

  /** Paints the squares of a picture, on one thread. */
  interface Painter {
    /** Sets the pixels of a square that have a value. */
    void paint(long left, long top, int side, double[][] planes) throws IOException;
  }

  Painter painter(TileReader tiles);
}

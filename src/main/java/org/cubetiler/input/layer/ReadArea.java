package org.cubetiler.input.layer;

import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.geometry.cube.LonLatBox;

/**
 * An area in which a block may read the layers.
 *
 * @param leastStep degrees; files whose pixels are all smaller are not read here
 */
public record ReadArea(LonLatBox box, double leastStep) {
  public static final ReadArea ALL = new ReadArea(LonLatBox.SPHERE, 0);

  public boolean takes(PixelGrid grid) {
    return grid.widestStep() >= leastStep;
  }
}

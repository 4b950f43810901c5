package org.cubetiler.use.export.record;

import org.cubetiler.geometry.cube.LonLatBox;

/**
 * What a tile of an export is made of: the leaves in a box, and the other tiles there of the levels
 * that have at least so many texels around the equator. The texels that interpolation adds lie
 * outside the box.
 */
public record Reach(LonLatBox box, double resolution) {
  public Reach widened(double degrees) {
    return new Reach(box.widened(degrees), resolution);
  }
}

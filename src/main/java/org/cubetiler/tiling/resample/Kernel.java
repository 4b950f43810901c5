package org.cubetiler.tiling.resample;

import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;

/** One way to resample. An instance has scratch space, so it serves one thread. */
interface Kernel {
  Probe.Detail detail();

  /** The pixels that texels can need whose fields lie within these bounds. */
  PixelBox reach(double[] min, double[] max);

  /** Whether a texel's last bits depend on the window, which must then be the same each time. */
  default boolean dependsOnWindow() {
    return false;
  }

  /** Sets the texels of a part of a patch, from a window that holds their reach. */
  void resample(Patch patch, TexelBox part, Window window, Texels texels);

  /** The pixels within a margin of the positions. */
  static PixelBox around(double[] min, double[] max, double margin) {
    return PixelBox.covering(
        min[Probe.X] - margin, min[Probe.Y] - margin, max[Probe.X] + margin, max[Probe.Y] + margin);
  }
}

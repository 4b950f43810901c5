package org.cubetiler.base.raster;

/** The pixels of a source, whatever files they come from. One thread uses an instance. */
public interface PixelSource {
  PixelGrid grid();

  Bands bands();

  /** False only if no pixel of a box inside the grid can hold data. Reads no pixels. */
  boolean mayHaveData(PixelBox box);

  /**
   * Writes the stored values of a box inside the grid, with NaN where they are missing. Pixel (x,
   * y) of the box goes to {@code planes[band][offset + y * stride + x]}.
   */
  void read(PixelBox box, double[][] planes, int offset, int stride);

  /** Whether reads wait on a network, so that {@link #prefetch} is worth calling. */
  default boolean isRemote() {
    return false;
  }

  /** Starts to fetch a box inside the grid that will be read soon. */
  default void prefetch(PixelBox box) {}

  /**
   * Reads 8-bit colour straight to linear light, where that is all that a box needs. Returns
   * whether it did.
   */
  default boolean readLight(PixelBox box, double[][] planes, int stride) {
    return false;
  }
}

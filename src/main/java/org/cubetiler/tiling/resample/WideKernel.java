package org.cubetiler.tiling.resample;

import org.cubetiler.tiling.texel.Texels;

/** A kernel whose reach for one texel can be too large to hold, so that it comes in pieces. */
interface WideKernel extends Kernel {
  void begin(Patch patch, long column, long row);

  void add(Window piece);

  void finish(Texels texels, int index);
}

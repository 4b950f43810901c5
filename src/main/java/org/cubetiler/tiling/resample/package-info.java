/**
 * From the pixels of one grid to texels.
 *
 * <p>A texel's bits depend on the source and the settings alone, never on the rectangle in which it
 * was asked for. Borders and determinism both rest on that.
 */
package org.cubetiler.tiling.resample;

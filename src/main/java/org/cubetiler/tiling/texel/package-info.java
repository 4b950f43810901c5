/** Unrounded texels, in the form in which they may be combined. */
package org.cubetiler.tiling.texel;

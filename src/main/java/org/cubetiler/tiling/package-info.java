/** From pixels to tiles: the plan, the texels, and the job that writes them. */
package org.cubetiler.tiling;

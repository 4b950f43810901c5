/** From the texels of each sheet and layer to those of the planet. */
package org.cubetiler.tiling.composite;

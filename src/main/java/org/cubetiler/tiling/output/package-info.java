/** Changing an output folder safely: the lease, tile writers, block records, commit and sweep. */
package org.cubetiler.tiling.output;

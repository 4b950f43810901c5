/** Spark as an engine, and what is asked of a caller's session. */
package org.cubetiler.tiling.spark;

/** From a subtree's leaves to its parents and borders. */
package org.cubetiler.tiling.reduce;

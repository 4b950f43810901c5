/** The stages that run a plan, on any engine. */
package org.cubetiler.tiling.stage;

/** What a build has to compute, and in which order. It needs no Spark. */
package org.cubetiler.tiling.plan;

/** Adaptive triangle meshes of a surface, for any tiling and file format. */
package org.cubetiler.use.export.mesh;

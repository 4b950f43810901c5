/** Cube maps for engines: KTX2 and PNG faces of values, of normals, and of filtered light. */
package org.cubetiler.use.export.texture;

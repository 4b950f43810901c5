/** The exports in tiles of longitude and latitude: quantized-mesh, and web Mercator images. */
package org.cubetiler.use.export.map;

/** From the layers to the cubed sphere of a weather or climate model, as netCDF. */
package org.cubetiler.regrid;

/** The options of a build. Each is declared once, for the command line, job files and the API. */
package org.cubetiler.tiling.option;

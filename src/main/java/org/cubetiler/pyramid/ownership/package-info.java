/** Tells cubetiler's outputs from other people's files, for those that replace or search them. */
package org.cubetiler.pyramid.ownership;

/** Bounded caches, all built on one of Guava's. */
package org.cubetiler.base.cache;

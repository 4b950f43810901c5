/** SHA-256, for fingerprints and for names that follow from content. */
package org.cubetiler.base.digest;

/** The error for a user's bad input, and finding an error that Spark has wrapped. */
package org.cubetiler.base.failure;

/** The error for a user's bad file or option. */
package org.cubetiler.base.failure;

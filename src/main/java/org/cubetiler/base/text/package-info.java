/** Numbers, choices and shell words, as users write and read them. */
package org.cubetiler.base.text;

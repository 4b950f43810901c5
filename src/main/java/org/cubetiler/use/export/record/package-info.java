/** What an export keeps of itself and of its pyramids, so that the next run can update it. */
package org.cubetiler.use.export.record;

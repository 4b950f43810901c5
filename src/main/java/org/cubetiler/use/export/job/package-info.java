/** Runs an export of many tiles on the executors, in pieces that a later run need not repeat. */
package org.cubetiler.use.export.job;

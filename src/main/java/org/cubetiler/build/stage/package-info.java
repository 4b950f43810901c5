/** The stages that run a plan, on any engine. */
package org.cubetiler.build.stage;

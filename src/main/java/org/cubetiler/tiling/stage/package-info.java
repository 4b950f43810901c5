/**
 * Running a plan on any engine. A build begins at {@link org.cubetiler.tiling.stage.PlannedBuild}.
 */
package org.cubetiler.tiling.stage;

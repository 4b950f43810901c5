package org.cubetiler.regrid;

import java.util.List;
import org.cubetiler.base.codec.NetCdfHeader;

/**
 * What a regridding wrote, or would write.
 *
 * @param header the header that each of its files has
 * @param names the variables that hold statistics
 * @param gaps the most cells without data that any variable has at any step
 */
public record RegridOutcome(
    String grid,
    long cells,
    String layout,
    List<String> locations,
    NetCdfHeader header,
    List<String> names,
    long gaps) {
  static RegridOutcome of(RegridPlan plan, NetCdfHeader header, long gaps) {
    return new RegridOutcome(
        plan.grid().toString(),
        plan.grid().cells(),
        plan.layout().toString(),
        plan.locations(),
        header,
        plan.outputs().stream().map(OutputVariable::name).toList(),
        gaps);
  }
}

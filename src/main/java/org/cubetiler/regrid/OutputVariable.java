package org.cubetiler.regrid;

import java.util.List;
import java.util.Map;
import org.cubetiler.input.format.netcdf.VariableFacts;

/**
 * A variable of the output that holds one statistic of one band.
 *
 * @param source the position of its {@link SourceVariable}
 */
record OutputVariable(
    String name,
    int source,
    int band,
    Statistic statistic,
    List<VariableFacts.Dimension> further,
    Map<String, Object> attributes) {}

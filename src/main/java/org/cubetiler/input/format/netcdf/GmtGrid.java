package org.cubetiler.input.format.netcdf;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.PlainReader;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.Systems;

/**
 * GMT's old grids, such as GEBCO's "1D" file: the rows from the north in one long variable, with
 * the extent in others.
 */
record GmtGrid(Opening opening, Map<String, Variable> variables) {
  static boolean isAmong(Map<String, Variable> variables) {
    return Stream.of("x_range", "y_range", "dimension", "z")
        .map(variables::get)
        .allMatch(each -> each != null && each.shape().size() == 1 && each.type() != null);
  }

  private double[] pair(String name) throws IOException {
    return Arrays.copyOf(Objects.requireNonNull(variables.get(name)).values(2), 2);
  }

  RasterReader open() throws IOException {
    Variable z = Objects.requireNonNull(variables.get("z"));
    long width = Header.side(pair("dimension")[0], "width");
    long height = Header.side(pair("dimension")[1], "height");
    if (z.shape().get(0) != width * height) {
      throw new BadInputException(
          "is a GMT grid of "
              + width
              + " × "
              + height
              + " pixels, but has "
              + z.shape().get(0)
              + " values");
    }
    double[] x = pair("x_range");
    double[] y = pair("y_range");
    // The range is of the outer pixels' centres, unless the nodes are offset.
    boolean point = z.number("node_offset", 0) == 0;
    double dx = (x[1] - x[0]) / (point ? width - 1 : width);
    double dy = (y[1] - y[0]) / (point ? height - 1 : height);
    double[] transform = {x[0] - (point ? dx / 2 : 0), dx, 0, y[1] + (point ? dy / 2 : 0), 0, -dy};
    Packing packing = new Packing(z);
    PlainReader stored =
        z.open(new Slice(List.of(height, width), 0, 1, List.of(0, 0)), packing.bands(), false);
    return packing.apply(
        new PlainReader(
            stored.header(),
            stored.chunks(),
            () -> Systems.named("", opening).place(transform, point)));
  }
}

package org.cubetiler.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.use.analysis.Distortion;
import org.cubetiler.use.analysis.MethodTrials;

/** What {@code analyze} prints: a row a method, as CSV or in aligned columns. */
final class MethodTable {
  private final List<String> header = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();

  void add(Distortion figures) {
    rows.add(new ArrayList<>());
    put("method", figures.method().toString());
    put("da", figures.area());
    put("di", figures.angle());
    put("area_ratio", figures.texelAreaRatio());
    put("round_trip", Text.format("%.1e", figures.roundTrip()));
    put("texels_by_area", figures.texelsByArea());
    put("texels_by_length", figures.texelsByLength());
  }

  /** Adds to the last row the c that was found for it. */
  void addParameter(double c) {
    put("c", c);
  }

  /** Adds to the last row how its method did on the user's data. */
  void add(MethodTrials.Trial trial) {
    Manifest manifest = trial.pyramid().manifest();
    put("face_texels", Long.toString(manifest.settings().finestSide()));
    put("rmse", Numbers.rounded(trial.error().rmse(), 5));
    put("max_error", Numbers.rounded(trial.error().largest(), 5));
    put("bytes", Long.toString(manifest.bytes()));
  }

  private void put(String measure, Distortion.Measure values) {
    put(measure + "_avg", values.average());
    put(measure + "_max_err", values.largestError());
    put(measure + "_rmse", values.rmse());
  }

  private void put(String column, double value) {
    put(column, Text.format("%.4f", value));
  }

  private void put(String column, String text) {
    if (rows.size() == 1) {
      header.add(column);
    }
    rows.get(rows.size() - 1).add(text);
  }

  void print(boolean csv, PrintWriter out) {
    List<List<String>> lines = Stream.concat(Stream.of(header), rows.stream()).toList();
    for (List<String> line : lines) {
      out.println(
          csv
              ? String.join(",", line)
              : IntStream.range(0, line.size())
                  .mapToObj(
                      column -> {
                        String padding =
                            " "
                                .repeat(
                                    lines.stream()
                                            .mapToInt(each -> each.get(column).length())
                                            .max()
                                            .orElseThrow()
                                        - line.get(column).length());
                        return column == 0
                            ? line.get(column) + padding
                            : padding + line.get(column);
                      })
                  .collect(Collectors.joining("  ")));
    }
  }
}

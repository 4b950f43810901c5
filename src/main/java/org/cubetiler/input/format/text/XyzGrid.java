package org.cubetiler.input.format.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.SequentialReader;
import org.cubetiler.input.reader.Systems;
import org.jspecify.annotations.Nullable;

/**
 * A regular grid as lines of x, y and z, in any order. A point that is left out is missing. The
 * text is read once to find the grid, and again for the values, which are held whole.
 */
public final class XyzGrid extends SequentialReader {
  private static final String NUMBER = "[-+]?(?:[0-9]++[.,]?+|[.,])[0-9]*+(?:[eE][-+]?[0-9]++)?";
  private static final String TITLE = "\"?[A-Za-z][^\\s,;]*+";

  /** Comments and perhaps the columns' names, and then the first point. */
  private static final Pattern START =
      Pattern.compile(
          "((?:\u00ef\u00bb\u00bf)?(?:\\h*+(?:[#/][^\\n]*+)?\\r?\\n)*+(?:\\h*+("
              + TITLE
              + "(?:[\\h,;]++"
              + TITLE
              + "){2})\\h*+\\r?\\n)?)"
              + "([-+.,;0-9eE\\h]++(?i:nan)?)\\r?\\n");

  private static final int MAX_COORDINATES = 1 << 18;

  /** The share of a step by which a coordinate's rounding may move it. */
  private static final double ROUNDING = 0.05;

  /** The distinct coordinates along an axis, which are the centres of its pixels. */
  private record Axis(double first, double step, int count) {
    /** The step is NaN where all points lie on one line. */
    static Axis of(Set<Double> coordinates) {
      double[] sorted = coordinates.stream().mapToDouble(value -> value).sorted().toArray();
      double least =
          IntStream.range(1, sorted.length)
              .mapToDouble(i -> sorted[i] - sorted[i - 1])
              .min()
              .orElse(0);
      double steps =
          IntStream.range(1, sorted.length)
              .mapToDouble(i -> Math.rint((sorted[i] - sorted[i - 1]) / least))
              .sum();
      requireRegular(steps < 2.0 * sorted.length);
      Axis axis =
          new Axis(sorted[0], (sorted[sorted.length - 1] - sorted[0]) / steps, (int) steps + 1);
      requireRegular(
          Arrays.stream(sorted)
              .noneMatch(
                  value ->
                      Math.abs((value - axis.first) / axis.step - axis.indexOf(value)) > ROUNDING));
      return axis;
    }

    int indexOf(double coordinate) {
      return (int) Math.round((coordinate - first) / step);
    }
  }

  private interface Points {
    void accept(double x, double y, double z, NumberScanner at);
  }

  private final Opening opening;
  private final String start;
  private final boolean decimalComma;
  private final int xColumn;
  private final int yColumn;
  private final Axis east;
  private final Axis north;
  private final Header header;

  public static @Nullable RasterReader open(Opening opening) throws IOException {
    Matcher start = START.matcher(opening.headText());
    String point = start.lookingAt() ? start.group(3).strip() : "";
    boolean decimalComma =
        point.matches(NUMBER + "(?:[\\h;]++(?:" + NUMBER + "|(?i:nan))){2}")
            && !point.matches(".*,\\h.*");
    if (decimalComma || point.split("[\\h,;]+", -1).length == 3) {
      return new XyzGrid(opening, start, decimalComma);
    }
    BadInputException.require(
        !opening.named().name().matches("(?i).*\\.(xyz|csv)"),
        "is not a raster: an XYZ grid has three plain numbers on each line, after at most one line"
            + " of names");
    return null;
  }

  private XyzGrid(Opening opening, Matcher start, boolean decimalComma) throws IOException {
    this.opening = opening;
    this.start = start.group(1);
    this.decimalComma = decimalComma;
    List<String> titles =
        List.of(
            Objects.requireNonNullElse(start.group(2), "").replace("\"", "").split("[\\h,;]+", -1));
    int namedX = columnOf(titles, "x|lon.*|east.*");
    int namedY = columnOf(titles, "y|lat.*|north.*");
    this.xColumn = Math.min(namedX, namedY) < 0 ? 0 : namedX;
    this.yColumn = Math.min(namedX, namedY) < 0 ? 1 : namedY;
    Set<Double> columns = new HashSet<>();
    Set<Double> rows = new HashSet<>();
    long[] points = {0};
    forEachPoint(
        (x, y, z, at) -> {
          columns.add(x);
          rows.add(y);
          points[0]++;
          requireRegular(Double.isFinite(x + y) && columns.size() + rows.size() <= MAX_COORDINATES);
        });
    east = Axis.of(columns);
    north = Axis.of(rows);
    header =
        Header.sequential(
            "XYZ",
            east.count,
            north.count,
            Bands.of(DataType.FLOAT32, 1).withNodata(Double.NaN),
            false);
    // Scattered points with rounded coordinates fit a fine grid too, but leave it nearly empty.
    requireRegular(points[0] > 1 && header.box().area() <= 20.0 * points[0]);
    BadInputException.require(
        header.bytes() <= Header.MAX_PIECE_BYTES,
        "has a grid above the limit of 67 million points; convert it with gdal_translate");
  }

  /** -1 if no column has such a name. */
  private static int columnOf(List<String> titles, String names) {
    return IntStream.range(0, titles.size())
        .filter(column -> titles.get(column).matches("(?i)" + names))
        .findFirst()
        .orElse(-1);
  }

  private static void requireRegular(boolean regular) {
    BadInputException.require(
        regular,
        "has points that are no regular grid; make a raster of them first, as with gdal_grid");
  }

  private void forEachPoint(Points points) throws IOException {
    NumberScanner numbers = new NumberScanner(opening.file(), start, decimalComma);
    double[] point = new double[3];
    for (long line = 0; numbers.advance(); ) {
      boolean whole = numbers.line() > line;
      line = numbers.line();
      for (int i = 0; i < 3 && whole; i++) {
        whole = i == 0 || (numbers.advance() && numbers.line() == line);
        point[i] = whole ? numbers.value() : 0;
      }
      if (!whole) {
        throw new BadInputException("has other than three numbers on line " + line);
      }
      points.accept(point[xColumn], point[yColumn], point[3 - xColumn - yColumn], numbers);
    }
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Georeference georeference() throws IOException {
    double dx = east.count > 1 ? east.step : north.step;
    double dy = north.count > 1 ? north.step : east.step;
    return Systems.beside(opening)
        .place(
            new double[] {
              east.first - dx / 2, dx, 0, north.first + (north.count - 0.5) * dy, 0, -dy
            },
            true);
  }

  @Override
  public void stream(RowSink sink) throws IOException {
    float[] values = new float[east.count * north.count];
    Arrays.fill(values, Float.NaN);
    forEachPoint(
        (x, y, z, at) -> {
          int column = east.indexOf(x);
          int row = north.count - 1 - north.indexOf(y);
          BadInputException.require(
              column >= 0 && column < east.count && row >= 0 && row < north.count,
              "changed while the build ran");
          float before = values[row * east.count + column];
          if (!Float.isNaN(before) && before != (float) z) {
            throw at.fault("has a second value for a point");
          }
          values[row * east.count + column] = (float) z;
        });
    for (int row = 0; row < north.count; row++) {
      ByteBuffer samples =
          ByteBuffer.allocate(east.count * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      samples.asFloatBuffer().put(values, row * east.count, east.count);
      emit(sink, row, samples.array(), new byte[0]);
    }
  }
}

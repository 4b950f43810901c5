package org.cubetiler.tiling.option;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.raster.ValueRange;
import org.cubetiler.base.text.Choices;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.Precision;
import org.cubetiler.pyramid.store.SolidAngleForm;
import picocli.CommandLine;

/** Reads option values. Each refusal says what the option takes. */
public final class Converters {
  /** Keeps the text, once it is found to name a system that is read. */
  static final class CoordinateSystem implements CommandLine.ITypeConverter<String> {
    @Override
    public String convert(String text) {
      try {
        Crs.parse(text, "");
        return text;
      } catch (BadInputException e) {
        throw new CommandLine.TypeConversionException("it " + e.getMessage().split(";", 2)[0]);
      }
    }
  }

  private Converters() {}

  /** A parser for an object whose fields are options. */
  public static CommandLine parser(Object options) {
    // An argument that starts with @ is a list of inputs, not more options.
    CommandLine command = new CommandLine(options).setExpandAtFiles(false);
    add(command, Method.class, Method::parse);
    add(command, Body.class, Body::parse);
    add(command, Precision.class, Precision::parse);
    add(command, LonLatBox.class, Converters::bounds);
    add(command, Double.class, text -> Numbers.parse(text, "the value"));
    add(command, Integer.class, Converters::integer);
    addChoice(command, Resampling.class);
    addChoice(command, TileFormat.class);
    addChoice(command, DataType.class);
    addChoice(command, SolidAngleForm.class);
    addChoice(command, Layout.class);
    addChoice(command, Depth.class);
    addChoice(command, Heights.class);
    addChoice(command, LengthUnit.class);
    addChoice(command, Positive.class);
    add(command, ValueRange.class, ValueRange::parse);

    add(command, Duration.class, Converters::duration);
    return command;
  }

  private static <T> void add(CommandLine command, Class<T> type, Function<String, T> read) {
    command.registerConverter(type, text -> convert(text, read));
  }

  /** Reads a value, and turns a refusal into the parser's own. */
  public static <T> T convert(String text, Function<String, T> read) {
    try {
      return read.apply(text);
    } catch (IllegalArgumentException | BadInputException e) {
      throw new CommandLine.TypeConversionException("'" + text + "': " + e.getMessage());
    }
  }

  public static <T extends Enum<T>> void addChoice(CommandLine command, Class<T> type) {
    add(command, type, text -> Choices.parse(type, text));
  }

  private static Integer integer(String text) {
    if (!text.strip().matches("[-+]?[0-9]{1,9}")) {
      throw new IllegalArgumentException("give a whole number of at most nine digits");
    }
    return Integer.valueOf(text.strip());
  }

  /** An east that is not above west crosses the antimeridian. */
  private static LonLatBox bounds(String text) {
    double[] edges =
        Arrays.stream(text.split(",", -1))
            .mapToDouble(edge -> Numbers.parse(edge, "an edge"))
            .toArray();
    if (edges.length != 4 || !Arrays.stream(edges).allMatch(edge -> Math.abs(edge) <= 720)) {
      throw new IllegalArgumentException("give four numbers of degrees: west,south,east,north");
    }
    if (edges[1] >= edges[3] || edges[0] == edges[2]) {
      throw new IllegalArgumentException(
          "south must be below north, and west must differ from east");
    }
    double east = edges[2] < edges[0] ? edges[2] + 360 : edges[2];
    if (east <= edges[0] || east - edges[0] > 370 || edges[1] < -95 || edges[3] > 95) {
      throw new IllegalArgumentException("that is no extent on a sphere");
    }
    return new LonLatBox(edges[0], edges[1], east, edges[3]);
  }

  private static Duration duration(String text) {
    Matcher time = Pattern.compile("([0-9]{1,6}) ?([smhd])|0").matcher(text.strip());
    if (!time.matches()) {
      throw new IllegalArgumentException("give a whole number and s, m, h or d, as in 24h");
    }
    return time.group(1) == null
        ? Duration.ZERO
        : Duration.parse((time.group(2).equals("d") ? "P" : "PT") + time.group(1) + time.group(2));
  }
}

package org.cubetiler.base.raster;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cubetiler.base.text.Numbers;
import org.jspecify.annotations.Nullable;

/** The units of length that are converted. */
public enum LengthUnit {
  M(1, 9001, "m|met(er|re)s?"),
  FT(0.3048, 9002, "ft|f(oo|ee)t|internationalf(oo|ee)t|f(oo|ee)tinternational"),
  US_FT(
      1200.0 / 3937, 9003, "usft|ftus|(us)?survey(foot|feet|ft)|f(oo|ee)t(survey)?us|usf(oo|ee)t"),
  KM(1000, 9036, "km|kilomet(er|re)s?"),
  DM(0.1, 0, "dm|decimet(er|re)s?"),
  CM(0.01, 1033, "cm|centimet(er|re)s?"),
  MM(0.001, 1025, "mm|millimet(er|re)s?"),
  IN(0.0254, 0, "in|inch(es)?"),
  YD(0.9144, 9096, "yd|yards?"),
  FATH(1.8288, 9014, "fath|fathoms?"),
  CLARKE_FT(0.3047972654, 9005, "clarkeft|clarke'?sfoot|footclarke"),
  BRITISH_FT(0.3048007491, 9095, "britishft|britishfoot1936|footbritish1936");

  private static final Pattern NO_PART = Pattern.compile("\\sabove\\s.*|[\\s_.()-]");

  private static final Map<String, LengthUnit> BY_NAME =
      Arrays.stream(values()).collect(Collectors.toMap(LengthUnit::toString, unit -> unit));

  public final double metres;
  private final int epsgCode;
  private final Pattern spellings;

  /** A unit that EPSG lacks has the code 0. */
  LengthUnit(double metres, int epsgCode, String spellings) {
    this.metres = metres;
    this.epsgCode = epsgCode;
    this.spellings = Pattern.compile(spellings);
  }

  /**
   * The unit as any format spells it. What follows "above", as in "m above sea level", is no part
   * of it.
   */
  public static Optional<LengthUnit> named(@Nullable String text) {
    // Every file of a survey is asked for its unit, which is mostly none or already in our
    // spelling.
    if (text == null || text.isEmpty() || BY_NAME.containsKey(text)) {
      return Optional.ofNullable(text).map(BY_NAME::get);
    }
    String plain = NO_PART.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    return Arrays.stream(values())
        .filter(unit -> unit.spellings.matcher(plain).matches())
        .findFirst();
  }

  public static Optional<LengthUnit> ofSize(double metres) {
    return Arrays.stream(values())
        .filter(unit -> Math.abs(metres / unit.metres - 1) < 1e-7)
        .findFirst();
  }

  /** The name of the unit of some size, or else that size in words. */
  public static String nameOfSize(double metres) {
    return ofSize(metres).map(LengthUnit::toString).orElse(Numbers.exact(metres) + " m");
  }

  public static Optional<LengthUnit> ofEpsgCode(int code) {
    return Arrays.stream(values()).filter(unit -> code != 0 && unit.epsgCode == code).findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

package org.cubetiler.base.raster;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The units of length that are converted. */
public enum LengthUnit {
  M(1, "m|met(er|re)s?"),
  FT(0.3048, "ft|f(oo|ee)t|internationalf(oo|ee)t|f(oo|ee)tinternational"),
  US_FT(1200.0 / 3937, "usft|ftus|(us)?survey(foot|feet|ft)|f(oo|ee)t(survey)?us|usf(oo|ee)t"),
  KM(1000, "km|kilomet(er|re)s?");

  private static final Pattern NO_PART = Pattern.compile("\\sabove\\s.*|[\\s_.()-]");

  public final double metres;
  private final Pattern spellings;

  LengthUnit(double metres, String spellings) {
    this.metres = metres;
    this.spellings = Pattern.compile(spellings);
  }

  /**
   * The unit as any format spells it. What follows "above", as in "m above sea level", is no part
   * of it.
   */
  public static Optional<LengthUnit> named(@Nullable String text) {
    String plain =
        text == null ? "" : NO_PART.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    return Arrays.stream(values())
        .filter(unit -> unit.spellings.matcher(plain).matches())
        .findFirst();
  }

  public static Optional<LengthUnit> ofSize(double metres) {
    return Arrays.stream(values())
        .filter(unit -> Math.abs(metres / unit.metres - 1) < 1e-7)
        .findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

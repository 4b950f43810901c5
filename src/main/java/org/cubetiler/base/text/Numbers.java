package org.cubetiler.base.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;

/** Numbers as users and headers write them, the same in every locale. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  private Numbers() {}

  /** Reads a decimal number, {@code nan} or {@code inf}; {@code what} names it in an error. */
  public static double parse(String text, String what) {
    String trimmed = text.strip();
    return switch (trimmed.toLowerCase(Locale.ROOT)) {
      case "nan", "-nan", ".nan" -> Double.NaN;
      case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> {
        if (!DECIMAL.matcher(trimmed).matches()) {
          throw new BadInputException(what + " is '" + trimmed + "', which is not a number");
        }
        yield Double.parseDouble(trimmed);
      }
    };
  }

  /** The shortest text that reads back as the same value, with no ".0" on a whole number. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-6 && size < 1e15)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value).replace('E', 'e');
  }

  /** A value rounded to some significant digits, for people to read. */
  public static String rounded(double value, int digits) {
    return exact(
        Double.isFinite(value)
            ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
            : value);
  }

  /** Reads a positive number; empty for "auto". */
  public static OptionalDouble positiveOrAuto(String text) {
    if (text.strip().equalsIgnoreCase("auto")) {
      return OptionalDouble.empty();
    }
    double value = parse(text, "the value");
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException("give a number above 0, or auto");
    }
    return OptionalDouble.of(value);
  }
}

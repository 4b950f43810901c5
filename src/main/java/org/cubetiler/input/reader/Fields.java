package org.cubetiler.input.reader;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;

/** The keys and values of a text header. Keys ignore case, and a value may end in a unit. */
public final class Fields {
  private static final Pattern UNIT = Pattern.compile("<([^<>]*)>");

  private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  public void put(String key, String value) {
    values.put(key.strip(), value.strip());
  }

  /** Whether the key has a value, other than one of the ways in which labels say "none". */
  public boolean has(String key) {
    return !text(key).matches("(?i)(N/A|UNK|NULL)?\\s*(<.*>)?");
  }

  /** The value without quotes around it; empty if there is none. */
  public String text(String key) {
    return values.getOrDefault(key, "").replaceFirst("(?s)^([\"'])(.*)\\1$", "$2").strip();
  }

  public String upperCase(String key) {
    return text(key).toUpperCase(Locale.ROOT);
  }

  /** The items of a value in parentheses or braces. */
  public List<String> items(String key) {
    return Arrays.stream(text(key).replaceFirst("(?s)^[({](.*)[)}]$", "$1").split(",", -1))
        .map(item -> item.strip().replaceFirst("^\"(.*)\"$", "$1"))
        .toList();
  }

  public String unit(String key) {
    Matcher unit = UNIT.matcher(text(key));
    return unit.find() ? unit.group(1).strip().toUpperCase(Locale.ROOT) : "";
  }

  public double number(String key) {
    if (!has(key)) {
      throw new BadInputException("its header has no " + key);
    }
    return Numbers.parse(UNIT.matcher(text(key)).replaceFirst(""), "its " + key);
  }

  public double number(String key, double fallback) {
    return has(key) ? number(key) : fallback;
  }

  /** A count of bytes or the like. */
  public long count(String key, long fallback) {
    double count = number(key, (double) fallback);
    if (!(count >= 0 && count < 1e15 && count == Math.rint(count))) {
      throw new BadInputException(
          "its " + key + " is " + Numbers.exact(count) + ", which is not a possible count");
    }
    return (long) count;
  }

  public int side(String key) {
    return Header.side(number(key), key);
  }
}

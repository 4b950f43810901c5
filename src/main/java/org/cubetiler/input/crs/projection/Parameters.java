package org.cubetiler.input.crs.projection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;

/** The keys and values of a PROJ string. */
public final class Parameters {
  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final Map<String, String> values = new TreeMap<>();

  public static Parameters parse(String text) {
    Parameters parameters = new Parameters();
    for (String word : SPACES.split(text.strip(), -1)) {
      String[] pair = word.substring(word.startsWith("+") ? 1 : 0).split("=", 2);
      parameters.values.putIfAbsent(pair[0], pair.length > 1 ? pair[1] : "");
    }
    return parameters;
  }

  public Parameters set(String key, String value) {
    values.put(key, value);
    return this;
  }

  public Parameters set(String key, double value) {
    return set(key, Numbers.exact(value + 0.0));
  }

  /** Takes over the keys that another has and this has not. */
  public Parameters complete(Parameters other) {
    other.values.forEach(values::putIfAbsent);
    return this;
  }

  /** Those whose keys match a pattern. */
  public Parameters only(String keys) {
    Parameters kept = copy();
    kept.values.keySet().removeIf(Pattern.compile(keys).asMatchPredicate().negate());
    return kept;
  }

  public Parameters copy() {
    Parameters copy = new Parameters();
    copy.values.putAll(values);
    return copy;
  }

  /** A key for a cache, which is quicker to make than the text. */
  public Map<String, String> toMap() {
    return copy().values;
  }

  public Set<String> keys() {
    return Set.copyOf(values.keySet());
  }

  public boolean has(String key) {
    return values.containsKey(key);
  }

  /** Empty if there is no such key. */
  public String text(String key) {
    return values.getOrDefault(key, "");
  }

  public double number(String key, double fallback) {
    return has(key) ? finite(text(key), key) : fallback;
  }

  public double[] numbers(String key) {
    return Arrays.stream(text(key).split(",", -1)).mapToDouble(item -> finite(item, key)).toArray();
  }

  private static double finite(String text, String key) {
    double value = Numbers.parse(text, "the " + key + " of its coordinate system");
    if (!Double.isFinite(value)) {
      throw new BadInputException("has a coordinate system whose " + key + " is " + text);
    }
    return value;
  }

  /** In radians. */
  double latitude(String key, double fallback) {
    double degrees = number(key, Math.toDegrees(fallback));
    if (Math.abs(degrees) > 90 + 1e-9) {
      throw new BadInputException(
          "has a coordinate system whose " + key + " is " + text(key) + "°");
    }
    return has(key) ? Math.toRadians(Math.max(-90, Math.min(90, degrees))) : fallback;
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .sorted(Comparator.comparing(entry -> !entry.getKey().equals("proj")))
        .map(
            entry ->
                "+" + entry.getKey() + (entry.getValue().isEmpty() ? "" : "=" + entry.getValue()))
        .collect(Collectors.joining(" "));
  }
}

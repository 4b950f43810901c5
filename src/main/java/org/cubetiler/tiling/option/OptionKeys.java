package org.cubetiler.tiling.option;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Sets options by their long names, through the parser that the command line uses. */
public final class OptionKeys {
  private final Map<String, OptionSpec> options = new LinkedHashMap<>();
  private final Supplier<Object> blank;
  private final List<String> otherKeys;

  /**
   * Gives access to the options of {@code target}.
   *
   * @param blank makes another object of its class, as a parser resets the one that it fills
   * @param otherKeys those that the caller reads itself, for the message about an unknown one
   */
  public OptionKeys(Object target, Supplier<Object> blank, List<String> otherKeys) {
    Converters.parser(target)
        .getCommandSpec()
        .options()
        .forEach(option -> options.put(option.longestName().substring(2), option));
    this.blank = blank;
    this.otherKeys = otherKeys;
  }

  public boolean isFlag(String key) {
    return option(key).typeInfo().isBoolean();
  }

  public boolean isRepeatable(String key) {
    return option(key).isMultiValue();
  }

  public boolean has(String key) {
    return options.containsKey(key);
  }

  /** Returns the value of an option that is given once with each text, and sets nothing. */
  public Object parse(String key, String... texts) {
    String name = option(key).longestName();
    CommandLine parser = Converters.parser(blank.get());
    try {
      parser.parseArgs(Arrays.stream(texts).map(text -> name + "=" + text).toArray(String[]::new));
    } catch (ParameterException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
    return parser.getCommandSpec().findOption(name).getValue();
  }

  /**
   * An option that may be repeated gains the value. A variable replaces the one before, as a build
   * takes only one.
   */
  public void set(String key, String... texts) {
    Object value = parse(key, texts);
    OptionSpec option = option(key);
    Object before = key.equals("variable") ? null : option.getValue();
    option.setValue(
        before instanceof List<?> earlier && value instanceof List<?> more
            ? Stream.concat(earlier.stream(), more.stream()).toList()
            : value);
  }

  private OptionSpec option(String key) {
    OptionSpec option = options.get(key);
    if (option == null) {
      throw new BadInputException(
          "unknown key '"
              + key
              + "'; the keys are "
              + Stream.concat(otherKeys.stream(), options.keySet().stream())
                  .collect(Collectors.joining(", ")));
    }
    return option;
  }
}

package org.cubetiler.base.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads the name of an enum's constant as users write it. */
public final class Choices {
  private Choices() {}

  /** Throws {@code IllegalArgumentException}, with the choices, for any other text. */
  public static <T extends Enum<T>> T parse(Class<T> type, String text) {
    return parse(List.of(type.getEnumConstants()), text);
  }

  /** Takes one of some values, each named by its {@code toString}. */
  public static <T> T parse(List<T> values, String text) {
    Map<String, T> choices = new LinkedHashMap<>();
    values.forEach(choice -> choices.put(choice.toString().toLowerCase(Locale.ROOT), choice));
    T choice = choices.get(text.strip().toLowerCase(Locale.ROOT));
    if (choice == null) {
      throw new IllegalArgumentException("choose from " + String.join(", ", choices.keySet()));
    }
    return choice;
  }
}

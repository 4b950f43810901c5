package org.cubetiler.base.files;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.Queries;

/** Keeps credentials out of messages. */
public final class Secrets {
  private static final String NAME =
      "(?i)[\\w.-]*(?:secret|password|token|access[._]key|account\\.key|encryption\\.key)[\\w.-]*";
  private static final Pattern SETTING = Pattern.compile("(?<![\\w.-])(" + NAME + "=)[^\\s']+");
  private static final Pattern IN_URI = Pattern.compile("(://)[^/\\s:@]+:[^\\s@]+@");
  private static final String HIDDEN = "***";

  /** A shorter value is no real credential, and would match inside ordinary words. */
  private static final int MIN_LENGTH = 8;

  private static final Set<String> KNOWN = ConcurrentHashMap.newKeySet();

  private Secrets() {}

  static void remember(Map<String, String> settings) {
    settings.forEach(
        (key, value) -> {
          if (key.matches(NAME) && value.length() >= MIN_LENGTH) {
            KNOWN.add(value);
          }
        });
  }

  /** Hides the credentials that were given as settings, and whatever else is written like one. */
  public static String hide(String message) {
    String text = Queries.hide(message);
    for (String secret : KNOWN) {
      text = text.replace(secret, HIDDEN);
    }
    text = SETTING.matcher(text).replaceAll("$1" + HIDDEN);
    return IN_URI.matcher(text).replaceAll("$1" + HIDDEN + "@");
  }
}

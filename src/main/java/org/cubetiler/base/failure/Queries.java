package org.cubetiler.base.failure;

import java.util.regex.Pattern;

/** Keeps the queries of web addresses out of messages, as a query may hold a signature. */
public final class Queries {
  /** A colon or a quote that ends the address belongs to the message. */
  private static final Pattern QUERY =
      Pattern.compile("(?i)(https?://[^\\s?]*+)\\?\\S*?(?=[:;,'\")]*+(\\s|$))");

  private Queries() {}

  public static String hide(String text) {
    return text.indexOf('?') < 0 ? text : QUERY.matcher(text).replaceAll("$1");
  }
}

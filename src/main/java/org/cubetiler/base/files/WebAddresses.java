package org.cubetiler.base.files;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;

/**
 * The rules of http and https addresses, which differ from those of paths: a query, and escapes.
 */
public final class WebAddresses {
  private static final Pattern START =
      Pattern.compile("(?i)(?:/vsicurl(?:_streaming)?/)?(https?)://");
  private static final Pattern PARTS =
      Pattern.compile("([^/?#]*)([^?#]*)(\\?[^#]*)?(#.*)?", Pattern.DOTALL);

  /** What a path or a query may not hold as it is. */
  private static final Pattern UNSAFE =
      Pattern.compile("[^-A-Za-z0-9._~!$&'()*+,;=:@/?%]|%(?!\\p{XDigit}{2})");

  private WebAddresses() {}

  /** Whether a text is an address, also as GDAL writes one. */
  public static boolean isAddress(String text) {
    return START.matcher(text).lookingAt();
  }

  /** The address in its usual spelling, with its query. */
  static String of(String text) {
    Matcher start = START.matcher(text);
    Matcher parts = PARTS.matcher(start.replaceFirst(""));
    if (!start.reset().lookingAt() || !parts.matches() || parts.group(1).isEmpty()) {
      throw new BadInputException("names no host").in(text);
    }
    BadInputException.require(
        !parts.group(1).contains("@"),
        "a web address holds a user's name, which is not sent; use a signed address");
    return start.group(1).toLowerCase(Locale.ROOT)
        + "://"
        + parts.group(1)
        + (parts.group(2).isEmpty() ? "/" : parts.group(2))
        + Objects.requireNonNullElse(parts.group(3), "");
  }

  /** From the "?" on; empty if there is none. */
  public static String queryOf(String address) {
    int start = Locations.isWeb(address) ? address.indexOf('?') : -1;
    return start < 0 ? "" : address.substring(start);
  }

  /** Any other location than a web address stays as it is. */
  public static String withoutQuery(String address) {
    return address.substring(0, address.length() - queryOf(address).length());
  }

  /**
   * The address of a link in a document. A relative link in a file keeps that file's query, as one
   * signature often holds for a whole folder.
   */
  public static String resolve(String document, String link) {
    String resolved = follow(document, link);
    boolean isFile = Locations.name(withoutQuery(document)).matches(".*\\.[A-Za-z][A-Za-z0-9]*");
    return isFile && !link.contains("//") && queryOf(resolved).isEmpty()
        ? resolved + queryOf(document)
        : resolved;
  }

  /** The address that a browser would go to. */
  static String follow(String from, String link) {
    if (link.matches("(?s)[A-Za-z][-A-Za-z0-9+.]*:/.*")) {
      return Locations.of(link);
    }
    if (link.startsWith("//")) {
      return of(from.substring(0, from.indexOf("//")) + link);
    }
    // Java would take a link that is only a query for a file in the same folder.
    return link.startsWith("?")
        ? withoutQuery(from) + link
        : of(
            toUri(from)
                .resolve(
                    (link.startsWith("/") ? "" : "./") + escaped(link.replaceFirst("(?s)#.*", "")))
                .toString());
  }

  /** What is asked of the server for an address, which may hold spaces and any letters. */
  static URI toUri(String address) {
    String plain = address.replaceFirst("#\\d+(?=\\?|$)", "");
    int path = plain.indexOf('/', plain.indexOf("//") + 2);
    try {
      URI uri =
          new URI(plain.substring(0, path) + escaped(plain.substring(path))).parseServerAuthority();
      return uri.getRawPath().contains("/.") ? uri.normalize() : uri;
    } catch (URISyntaxException e) {
      throw new BadInputException("is not a usable address: " + e.getReason()).in(address);
    }
  }

  private static String escaped(String text) {
    return UNSAFE
        .matcher(text)
        .replaceAll(
            found ->
                HexFormat.of()
                    .withPrefix("%")
                    .withUpperCase()
                    .formatHex(found.group().getBytes(StandardCharsets.UTF_8)));
  }
}

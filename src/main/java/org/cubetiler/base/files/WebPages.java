package org.cubetiler.base.files;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;

/** Knows a web page that stands in place of data, as a login page or a page of an error does. */
public final class WebPages {
  private static final Pattern START =
      Pattern.compile(
          "(?is)[^<]{0,3}\\s*+(<(\\?|!--)[^>]*+>\\s*+)*+<(!doctype html|html|head|body)\\b");

  private WebPages() {}

  /** Refuses a file that begins so. */
  public static void refuse(byte[] bytes) {
    BadInputException.require(
        !START
            .matcher(
                new String(bytes, 0, Math.min(1024, bytes.length), StandardCharsets.ISO_8859_1))
            .lookingAt(),
        "is a web page, not a raster or a list of them; the server may want a login, or the address"
            + " may be that of a page about the file");
  }
}

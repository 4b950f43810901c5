package org.cubetiler.testing;

import java.util.List;

/** Writes STAC documents for tests. */
public final class Stac {
  private Stac() {}

  public static String link(String relation, String href) {
    return "{\"rel\":\"" + relation + "\",\"href\":\"" + href + "\"}";
  }

  /** An item with one raster of data, and a thumbnail. */
  public static String item(String href, String time) {
    return itemOf(
        "\"dem\":{\"href\":\""
            + href
            + "\",\"type\":\"image/tiff; application=geotiff\",\"roles\":[\"data\"]},"
            + "\"small\":{\"href\":\"small.png\",\"type\":\"image/png\",\"roles\":[\"thumbnail\"]}",
        time);
  }

  public static String itemOf(String assets, String time) {
    return "{\"type\":\"Feature\",\"stac_version\":\"1.1.0\",\"id\":\"tile\",\"properties\":{\"datetime\":\""
        + time
        + "\"},\"assets\":{"
        + assets
        + "}}";
  }

  /** An ItemCollection. {@code next} is empty on the last page. */
  public static String page(List<String> items, String next) {
    return "{\"type\":\"FeatureCollection\",\"features\":["
        + String.join(",", items)
        + "],\"links\":["
        + (next.isEmpty() || next.startsWith("{") ? next : link("next", next))
        + "]}";
  }

  public static String catalog(String... links) {
    return "{\"type\":\"Catalog\",\"stac_version\":\"1.1.0\",\"links\":["
        + String.join(",", links)
        + "]}";
  }
}

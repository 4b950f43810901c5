package org.cubetiler.input.find;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.file.SourceFile;

/**
 * Finds out when a folder holds several products for each place, such as heights, their errors and
 * a mask of water.
 */
final class Products {
  /** A name up to its last underscore, the product, and the extension. */
  private static final Pattern NAME =
      Pattern.compile("(.*_)([A-Za-z][A-Za-z0-9]*)(\\.[A-Za-z0-9]+)");

  private static final String HEIGHTS = "(?i)dem|dsm|dtm";

  private Products() {}

  /** Refuses listed files that lie on one grid, and whose names differ only in such a product. */
  static void requireOne(List<SourceFile> listed) {
    Map<List<Object>, SortedMap<String, SourceFile>> places = new HashMap<>();
    for (SourceFile file : listed) {
      Matcher name = NAME.matcher(Locations.name(file.location()));
      if (name.matches()) {
        places
            .computeIfAbsent(
                List.of(name.group(1), name.group(3), file.grid()), absent -> new TreeMap<>())
            .put(name.group(2), file);
      }
    }
    for (SortedMap<String, SourceFile> products : places.values()) {
      Optional<String> heights =
          products.keySet().stream().filter(product -> product.matches(HEIGHTS)).findFirst();
      // Files of one kind may be versions, of which the later one wins.
      boolean differ =
          products.values().stream()
                  .map(file -> List.of(file.bands().type(), file.bands().count()))
                  .distinct()
                  .count()
              > 1;
      if (products.size() > 1 && (differ || heights.isPresent())) {
        SourceFile wanted =
            Objects.requireNonNull(products.get(heights.orElse(products.firstKey())));
        String folder =
            listed.stream()
                .map(file -> Locations.parent(file.location()))
                .reduce(Products::commonFolder)
                .orElseThrow();
        String glob =
            folder
                + (Locations.parent(wanted.location()).equals(folder) ? "/*_" : "/**/*_")
                + Locations.name(wanted.location()).replaceFirst(".*_", "");
        throw new BadInputException(
                "holds several products for each place ("
                    + String.join(", ", products.keySet())
                    + "); "
                    + (Archives.isPacked(wanted.files().get(0))
                        ? "unpack it, and pick one with a glob, such as *_"
                            + glob.replaceFirst(".*_", "")
                        : "pick one with a glob, as in '" + glob + "'"))
            .in(folder);
      }
    }
  }

  private static String commonFolder(String a, String b) {
    return (b + "/").startsWith(a + "/") || a.length() <= 1
        ? a
        : commonFolder(Locations.parent(a), b);
  }
}

package org.cubetiler.input.find;

import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.geometry.cube.BoxIndex;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.file.SourceFile;
import org.jspecify.annotations.Nullable;

/**
 * Finds out when a folder or a glob holds several products for one place, such as heights, their
 * errors and a mask of water, so that one never silently covers another. Such files cover the same
 * place at the same resolution, and their names differ by a word.
 */
final class Products {
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");

  /** Dates and the like, by which versions of one product differ. Of those, the later one wins. */
  private static final Pattern VERSION =
      Pattern.compile("(?i)[a-z]|(v|ver|r|rev)?\\d+|\\d{8}T\\d+Z?");

  private static final Pattern HEIGHTS =
      Pattern.compile("(?i)dem|dsm|dtm|dgm|elev(ation)?|heights?");

  /**
   * The share of its size by which a product's extent, or its resolution, may differ from
   * another's.
   */
  private static final double SLACK = 0.05;

  /** A file is compared with so many of the others at its place. */
  private static final int MAX_COMPARED = 32;

  /** A file's name, cut around the words in which it differs from another's. They may be none. */
  private record Difference(String before, String words, String after) {
    /** Null unless the names differ in one word, or in the two that stand for one. */
    static @Nullable Difference of(String name, String other) {
      List<MatchResult> own = wordsOf(name);
      List<MatchResult> theirs = wordsOf(other);
      int fewest = Math.min(own.size(), theirs.size());
      int first = 0;
      while (first < fewest && own.get(first).group().equals(theirs.get(first).group())) {
        first++;
      }
      int last = 0;
      while (first + last < fewest
          && own.get(own.size() - 1 - last)
              .group()
              .equals(theirs.get(theirs.size() - 1 - last).group())) {
        last++;
      }
      int count = own.size() - first - last;
      int most = Math.max(own.size(), theirs.size()) - first - last;
      if (most == 0 || most > 2 || fewest - first - last > 1) {
        return null;
      }
      int start = first < own.size() ? own.get(first).start() : stemOf(name).length();
      int end = count == 0 ? start : own.get(first + count - 1).end();
      return new Difference(
          name.substring(0, start), name.substring(start, end), name.substring(end));
    }

    boolean isVersion() {
      return WORD.matcher(words)
          .results()
          .allMatch(word -> VERSION.matcher(word.group()).matches());
    }
  }

  private Products() {}

  private static String stemOf(String name) {
    return name.replaceFirst("\\.[A-Za-z][A-Za-z0-9]*$", "");
  }

  private static List<MatchResult> wordsOf(String name) {
    return WORD.matcher(stemOf(name)).results().toList();
  }

  /** Refuses the files of one folder or glob if two of them are different products. */
  static void requireOne(List<SourceFile> files) {
    // The names of a survey's many files mostly differ in numbers alone, which spares the search.
    if (files.stream().map(Products::shapeOf).distinct().limit(2).count() < 2) {
      return;
    }
    BoxIndex index = new BoxIndex(files.size(), file -> extentOf(files.get(file)));
    for (int i = 0; i < files.size(); i++) {
      SourceFile file = files.get(i);
      LonLatBox extent = extentOf(file);
      int position = i;
      List<SourceFile> alike =
          index
              .under(
                  LonLatBox.at(
                      new LonLat(
                          (extent.west() + extent.east()) / 2,
                          (extent.south() + extent.north()) / 2)))
              .filter(other -> other != position && coverAlike(file, files.get(other)))
              .limit(MAX_COMPARED)
              .mapToObj(files::get)
              .filter(other -> areProducts(file, other))
              .toList();
      if (!alike.isEmpty()) {
        throw refusal(files, Stream.concat(Stream.of(file), alike.stream()).toList());
      }
    }
  }

  /** A location without its numbers and punctuation. */
  private static String shapeOf(SourceFile file) {
    StringBuilder shape = new StringBuilder();
    boolean inWord = false;
    for (char character : file.location().toCharArray()) {
      inWord = Character.isLetter(character) || (inWord && Character.isDigit(character));
      if (inWord) {
        shape.append(character);
      }
    }
    return shape.toString();
  }

  private static LonLatBox extentOf(SourceFile file) {
    return file.grid().extent(file.grid().box());
  }

  private static boolean coverAlike(SourceFile file, SourceFile other) {
    LonLatBox own = extentOf(file);
    LonLatBox theirs = extentOf(other);
    return Math.abs(file.resolution() / other.resolution() - 1) <= SLACK
        && own.padded(SLACK * own.width(), SLACK * own.height()).contains(theirs)
        && theirs.padded(SLACK * own.width(), SLACK * own.height()).contains(own);
  }

  /** In the files' own names, or where those are equal in their folders. */
  private static @Nullable Difference differenceOf(SourceFile file, SourceFile other) {
    String name = Locations.name(file.location());
    String otherName = Locations.name(other.location());
    return stemOf(name).equals(stemOf(otherName))
        ? Difference.of(file.location(), other.location())
        : Difference.of(name, otherName);
  }

  private static boolean areProducts(SourceFile file, SourceFile other) {
    Difference own = differenceOf(file, other);
    Difference theirs = differenceOf(other, file);
    return own != null && theirs != null && !(own.isVersion() && theirs.isVersion());
  }

  /** Takes a file, and then those that are other products for its place. */
  private static BadInputException refusal(List<SourceFile> all, List<SourceFile> products) {
    SortedMap<String, SourceFile> byWord = new TreeMap<>();
    for (SourceFile file : products) {
      byWord.put(
          Objects.requireNonNull(
                  differenceOf(file, products.get(file.equals(products.get(0)) ? 1 : 0)))
              .words,
          file);
    }
    String word =
        byWord.keySet().stream()
            .filter(HEIGHTS.asMatchPredicate())
            .findFirst()
            .orElse(byWord.firstKey());
    SourceFile wanted = Objects.requireNonNull(byWord.get(word));
    SourceFile other = products.get(wanted.equals(products.get(0)) ? 1 : 0);
    String folder =
        all.stream()
            .map(file -> Locations.parent(file.location()))
            .reduce(Products::commonFolder)
            .orElseThrow();
    return new BadInputException(
            "holds several products for each place ("
                + byWord.entrySet().stream()
                    .map(
                        each ->
                            each.getKey().isEmpty()
                                ? Locations.name(each.getValue().location())
                                : each.getKey())
                    .collect(Collectors.joining(", "))
                + "); to lay one over the other name both, or else pick one with a glob, as in '"
                + globFor(wanted, other, folder)
                + "'")
        .in(folder.replaceFirst("!$", ""));
  }

  private static String globFor(SourceFile wanted, SourceFile other, String folder) {
    Difference own = Objects.requireNonNull(differenceOf(wanted, other));
    String parent = Locations.parent(wanted.location());
    if (own.before.contains("/")) {
      return parent + "/*" + wanted.location().substring(stemOf(wanted.location()).length());
    }
    String between =
        parent.equals(folder)
            ? "/"
            : parent.substring(folder.length()).matches("(?is).*\\.zip!(/.*)?")
                ? "/**.zip" + Archives.SEPARATOR + (parent.endsWith("!") ? "" : "**/")
                : "/**/";
    String theirs = Objects.requireNonNull(differenceOf(other, wanted)).words;
    boolean atEnd = stemOf(own.after).isEmpty();
    if (own.words.isEmpty()) {
      // A product without a word of its own is told by what it lacks.
      return folder
          + between
          + (atEnd
              ? "*[!" + theirs.substring(theirs.length() - 1) + "]" + own.after
              : own.before + "[!" + theirs.charAt(0) + "]*");
    }
    return folder
        + between
        + (own.before.isEmpty() ? "" : "*" + own.before.substring(own.before.length() - 1))
        + own.words
        + (atEnd ? own.after : own.after.charAt(0) + "*");
  }

  private static String commonFolder(String a, String b) {
    return (b + "/").startsWith(a + "/") || a.length() <= 1
        ? a
        : commonFolder(Locations.parent(a), b);
  }
}

package org.cubetiler.input.crs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;

/** A part of well-known text: KEYWORD[values and children]. Keywords are asked for by pattern. */
record WktNode(String keyword, List<String> values, List<WktNode> children) {
  private static final int MAX_DEPTH = 16;
  private static final Pattern TOKEN =
      Pattern.compile("\"[^\"]*+\"|[\\[\\](),]|[^\\s\\[\\](),\"]++");

  /** A node without a keyword, which holds the text's own. */
  static WktNode parse(String text) {
    Deque<String> tokens =
        TOKEN
            .matcher(text)
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toCollection(ArrayDeque::new));
    return read("", tokens, 0);
  }

  private static WktNode read(String keyword, Deque<String> tokens, int depth) {
    WktNode node =
        new WktNode(keyword.toUpperCase(Locale.ROOT), new ArrayList<>(), new ArrayList<>());
    while (!tokens.isEmpty()) {
      String token = tokens.remove();
      if (token.equals("]") || token.equals(")")) {
        return node;
      }
      if ("[".equals(tokens.peek()) || "(".equals(tokens.peek())) {
        if (depth == MAX_DEPTH) {
          throw unreadable();
        }
        tokens.remove();
        node.children.add(read(token, tokens, depth + 1));
      } else if (!token.equals(",")) {
        node.values.add(token.replace("\"", ""));
      }
    }
    if (depth > 0) {
      throw unreadable();
    }
    return node;
  }

  static BadInputException unreadable() {
    return new BadInputException(
        "has a coordinate system that is no EPSG code, PROJ string or well-known text of a body;"
            + " give one with --crs, or if it is equirectangular its extent with --bounds");
  }

  Stream<WktNode> all(String keywords) {
    Stream<WktNode> below = children.stream().flatMap(child -> child.all(keywords));
    return keyword.matches(keywords) ? Stream.concat(Stream.of(this), below) : below;
  }

  Optional<WktNode> first(String keywords) {
    return all(keywords).findFirst();
  }

  Optional<WktNode> child(String keywords) {
    return children.stream().filter(child -> child.keyword.matches(keywords)).findFirst();
  }

  String text(int index) {
    return index < values.size() ? values.get(index) : "";
  }

  /** The name in lower case, without the spaces and underscores that dialects differ in. */
  String plainName() {
    return text(0).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  double number(int index) {
    return Numbers.parse(text(index), "the " + keyword + " of its coordinate system");
  }

  /** The size of this node's unit, which version 2 puts on the axes. */
  double unit(double fallback) {
    return child(".*UNIT")
        .or(() -> child("AXIS").flatMap(axis -> axis.child(".*UNIT")))
        .map(unit -> unit.number(1))
        .orElse(fallback);
  }

  /** Degrees per unit. The degree is printed with too few digits to be taken as it stands. */
  double degrees(double fallback) {
    double degrees = Math.toDegrees(unit(Math.toRadians(fallback)));
    return Math.abs(degrees - 1) < 1e-6 ? 1 : degrees;
  }

  /** This node's authority and code, as the {@link Registry} spells them. */
  Optional<String> code() {
    return child("AUTHORITY|ID")
        .filter(
            id ->
                (id.text(0) + ":" + id.text(1)).matches(Registry.CODE)
                    && id.text(1).matches("\\d+"))
        .map(id -> Registry.code(id.text(0), id.text(1)));
  }

  /** The parameters of a system's own projection, without those of any system inside it. */
  List<WktNode> parameters() {
    return child("(DERIVING)?CONVERSION").orElse(this).children.stream()
        .filter(child -> child.keyword.equals("PARAMETER"))
        .toList();
  }
}

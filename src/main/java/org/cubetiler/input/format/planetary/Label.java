package org.cubetiler.input.format.planetary;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.input.reader.Fields;

/** An object or group of a PDS3 or ISIS3 label. Both are written in PVL. */
record Label(String name, Fields fields, List<Label> children) {
  private static final int MAX_BYTES = 4 << 20;
  private static final int MAX_DEPTH = 32;

  static Label parse(ByteSource file) throws IOException {
    for (int size = 1 << 16; ; size *= 4) {
      Label label = new Label("", new Fields(), new ArrayList<>());
      boolean ended =
          new Parser(new String(file.head(size), StandardCharsets.ISO_8859_1)).read(label, 0);
      if (ended) {
        return label;
      }
      if (size >= file.length() || size >= MAX_BYTES) {
        throw new BadInputException(
            "is truncated or damaged: its label has no END within "
                + (size >= file.length() ? "the file" : "4 MiB"));
      }
    }
  }

  /** The first object or group of this name, at any depth. */
  Optional<Label> find(String wanted) {
    return parentOf(wanted).flatMap(parent -> parent.child(wanted));
  }

  Optional<Label> parentOf(String wanted) {
    return child(wanted).isPresent()
        ? Optional.of(this)
        : children.stream().flatMap(child -> child.parentOf(wanted).stream()).findFirst();
  }

  Fields require(String wanted) {
    return find(wanted)
        .orElseThrow(() -> new BadInputException("its label has no " + wanted))
        .fields;
  }

  private Optional<Label> child(String wanted) {
    return children.stream().filter(child -> child.name.equalsIgnoreCase(wanted)).findFirst();
  }

  private static final class Parser {
    private final String text;
    private int at;
    private boolean ended;

    Parser(String text) {
      this.text = text;
    }

    /** Reads statements up to the end of the object; returns whether the label has ended. */
    boolean read(Label label, int depth) {
      while (!ended && skipBlanks()) {
        String key = word().toUpperCase(Locale.ROOT);
        // A word at the very end of a longer file may be the start of END_OBJECT.
        ended = key.equals("END") && depth == 0;
        String value = "";
        if (!ended && skipBlanks() && text.charAt(at) == '=') {
          at++;
          value = value();
        }
        if (key.matches("END_?(OBJECT|GROUP)") && depth > 0) {
          break;
        }
        if (key.matches("(BEGIN_)?(OBJECT|GROUP)") && depth < MAX_DEPTH) {
          Label child = new Label(value.replace("\"", "").strip(), new Fields(), new ArrayList<>());
          label.children.add(child);
          read(child, depth + 1);
        } else {
          label.fields.put(key, value);
        }
      }
      return ended;
    }

    /** Skips spaces and comments; returns whether there is more text. */
    private boolean skipBlanks() {
      while (at < text.length()) {
        if (text.startsWith("/*", at)) {
          skipPast("*/");
        } else if (text.charAt(at) == '#') {
          skipPast("\n");
        } else if (text.charAt(at) <= ' ' || text.charAt(at) == ';') {
          at++;
        } else {
          return true;
        }
      }
      return false;
    }

    private void skipPast(String end) {
      int found = text.indexOf(end, at + 1);
      at = found < 0 ? text.length() : found + end.length();
    }

    private String word() {
      int start = at++;
      while (at < text.length()
          && text.charAt(at) > ' '
          && "=<;".indexOf(text.charAt(at)) < 0
          && !text.startsWith("/*", at)) {
        at++;
      }
      return text.substring(start, at);
    }

    /** A word, a quoted text or a list, with any unit after it. */
    private String value() {
      if (!skipBlanks()) {
        return "";
      }
      int start = at;
      String value;
      if ("\"'({".indexOf(text.charAt(at)) >= 0) {
        int open = 0;
        do {
          char next = text.charAt(at);
          open += "({".indexOf(next) >= 0 ? 1 : ")}".indexOf(next) >= 0 ? -1 : 0;
          if (next == '"' || next == '\'') {
            skipPast(String.valueOf(next));
          } else {
            at++;
          }
        } while (open > 0 && at < text.length());
        value = text.substring(start, at);
      } else {
        value = word();
        // ISIS breaks a long word with a hyphen at the end of the line.
        while (value.length() < 4096
            && value.endsWith("-")
            && text.startsWith("\n", at)
            && skipBlanks()) {
          value = value.substring(0, value.length() - 1) + word();
        }
      }
      if (skipBlanks() && text.charAt(at) == '<') {
        int unit = at;
        skipPast(">");
        return value.replaceFirst("^\"(.*)\"$", "$1") + " " + text.substring(unit, at);
      }
      return value;
    }
  }
}

package org.cubetiler.tiling.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cubetiler.input.file.Exclusions;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.HeightDatum;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;

/** What a user should hear of the layers' units and vertical datums. */
final class HeightNotes {
  private HeightNotes() {}

  static List<String> of(LayerStack stack) {
    List<String> notes = new ArrayList<>();
    HeightDatum datum = stack.datum();
    for (Layer layer : stack.layers()) {
      String name = "layer '" + layer.name() + "'";
      List<SourceFile> files = layer.source().files();
      if (stack.converts() && files.stream().allMatch(file -> file.vertical().unit() == null)) {
        notes.add(
            "note: "
                + name
                + " declares no unit, so it is taken to be in metres; its key 'units' can say"
                + " otherwise");
      }
      Exclusions excluded = files.get(0).exclusions();
      if ((datum != null || (excluded != null && excluded.sea() != null))
          && files.stream().anyMatch(file -> file.vertical().heights() == null)) {
        notes.add(
            "note: "
                + name
                + " does not say what its heights are counted from, so that is taken to be the"
                + " geoid; its key 'heights' can say otherwise");
      }
      if (datum == null) {
        continue;
      }
      files.stream()
          .filter(file -> datum.shiftOf(file) != 0)
          .flatMap(file -> Stream.ofNullable(file.vertical().geoid()))
          .distinct()
          .filter(geoid -> !plain(datum.geoid().name()).contains(plain(geoid)))
          .forEach(
              geoid ->
                  notes.add(
                      "note: "
                          + name
                          + " has heights above "
                          + geoid
                          + ", but is converted with "
                          + datum.geoid().name()
                          + "; --geoid can give its own"));
    }
    List<String> kinds =
        firstOfEach(
            stack,
            file ->
                file.vertical().heights() == null
                    ? ""
                    : "heights above the " + file.vertical().heights());
    if (datum == null && kinds.size() > 1) {
      notes.add(
          "warning: " + String.join(", but ", kinds) + "; --heights brings them onto one datum");
    }
    List<String> units =
        firstOfEach(
            stack,
            file ->
                file.vertical().unit() == null ? "" : "the unit '" + file.vertical().unit() + "'");
    if (units.size() > 1) {
      notes.add("warning: " + String.join(", but ", units) + "; they are joined as they are");
    }
    return notes;
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** For each fact that is not empty, a phrase with the first file that has it. */
  private static List<String> firstOfEach(LayerStack stack, Function<SourceFile, String> fact) {
    Map<String, String> phrases = new LinkedHashMap<>();
    stack
        .files()
        .forEach(
            file ->
                phrases.computeIfAbsent(
                    fact.apply(file), text -> file.location() + " has " + text));
    phrases.remove("");
    return List.copyOf(phrases.values());
  }
}

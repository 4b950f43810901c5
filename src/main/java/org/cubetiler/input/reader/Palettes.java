package org.cubetiler.input.reader;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;

/** The colours of classes, where they are given beside a raster or in a VRT. */
public final class Palettes {
  private static final int MAX_CLASSES = 1 << 16;

  private Palettes() {}

  /** Applies a GDAL band's ColorTable, and marks the classes that it only names. */
  public static Bands apply(XmlElement band, Bands bands, Opening opening) {
    boolean thematic =
        band.children("Metadata").stream()
            .flatMap(items -> items.children("MDI").stream())
            .anyMatch(
                item ->
                    item.attribute("key").equals("LAYER_TYPE") && item.text().equals("thematic"));
    if (bands.count() == 1 && (thematic || band.child("CategoryNames").isPresent())) {
      opening.declare(Vertical.CLASSES);
    }
    return band.child("ColorTable")
        .map(
            table ->
                with(
                    table.children("Entry").stream()
                        .map(
                            entry ->
                                Bands.argb(
                                    entry.attribute("c4").isEmpty()
                                        ? 255
                                        : code(entry.attribute("c4")),
                                    code(entry.attribute("c1")),
                                    code(entry.attribute("c2")),
                                    code(entry.attribute("c3"))))
                        .toList(),
                    bands,
                    opening))
        .orElse(bands);
  }

  /** Applies ESRI's .clr: lines of a value, red, green and blue. Any other line is a comment. */
  static Bands apply(String clr, Bands bands, Opening opening) {
    List<Integer> colours = new ArrayList<>();
    Matcher line =
        Pattern.compile("(?m)^\\h*(\\d{1,5})\\h+(\\d{1,3})\\h+(\\d{1,3})\\h+(\\d{1,3})\\b")
            .matcher(clr);
    while (line.find()) {
      int value = Integer.parseInt(line.group(1));
      colours.addAll(
          Collections.nCopies(Math.max(0, value + 1 - colours.size()), Bands.argb(255, 0, 0, 0)));
      colours.set(
          value, Bands.argb(255, code(line.group(2)), code(line.group(3)), code(line.group(4))));
    }
    return with(colours, bands, opening);
  }

  private static int code(String text) {
    return (int) Numbers.parse(text, "a colour of its palette");
  }

  /** Only unsigned integers can keep a palette. On floats it is a ramp for display. */
  private static Bands with(List<Integer> colours, Bands bands, Opening opening) {
    if (colours.isEmpty() || bands.count() > 1 || bands.type().isFloat()) {
      return bands;
    }
    if (bands.type().min() < 0 || colours.size() > MAX_CLASSES) {
      opening.declare(Vertical.CLASSES);
      return bands;
    }
    return bands.withPalette(colours);
  }
}

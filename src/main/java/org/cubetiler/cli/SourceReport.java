package org.cubetiler.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.cubetiler.base.codec.RasterJson;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.crs.Projection;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.Sheet;
import org.cubetiler.input.layer.Source;
import org.cubetiler.tiling.option.BuildOptions;

/** What was understood of the inputs, for people and as JSON. */
final class SourceReport {
  private static final int MAX_NOTES = 10;

  /** The pixels that a mosaic would have at the size of its finest. */
  private record Span(
      long width, long height, double lonStep, double latStep, boolean coversSphere) {
    static Span of(Source source) {
      LonLatBox extent = source.extent();
      double lonStep = finest(source, Grid::lonStep);
      double latStep = finest(source, Grid::latStep);
      PixelGrid first = source.sheets().get(0).span();
      if (source.sheets().size() == 1 && first instanceof ProjectedGrid) {
        return new Span(first.width(), first.height(), lonStep, latStep, false);
      }
      return new Span(
          (long) Math.ceil((extent.east() - extent.west()) / lonStep - 0.01),
          (long) Math.ceil((extent.north() - extent.south()) / latStep - 0.01),
          lonStep,
          latStep,
          extent
              .padded(Grid.SAME_POSITION * lonStep, Grid.SAME_POSITION * latStep)
              .contains(LonLatBox.SPHERE));
    }
  }

  private SourceReport() {}

  private static double finest(Source source, ToDoubleFunction<Grid> step) {
    return source.sheets().stream()
        .map(Sheet::span)
        .mapToDouble(
            grid -> grid instanceof Grid degrees ? step.applyAsDouble(degrees) : grid.finestStep())
        .min()
        .orElseThrow();
  }

  /** Those of the files that are not equirectangular. */
  private static List<Projection> projections(Source source) {
    return source.sheets().stream()
        .map(Sheet::span)
        .filter(ProjectedGrid.class::isInstance)
        .map(grid -> ((ProjectedGrid) grid).projection())
        .distinct()
        .toList();
  }

  /** The least and the greatest side of a pixel on the ground, in radians. */
  private static List<Double> groundSteps(Source source) {
    return List.of(
        Math.toRadians(360 / source.resolution()),
        Math.toRadians(
            source.files().stream()
                .mapToDouble(file -> file.grid().widestStep())
                .max()
                .orElseThrow()));
  }

  static void printVertical(Vertical vertical, PrintWriter out) {
    if (!vertical.describe().isEmpty()) {
      Text.field(out, vertical.unit() == null ? "heights" : "unit", vertical.describe());
    }
  }

  /** Each note once, with the first file that it is about. */
  static List<String> notes(Source source) {
    Map<String, List<String>> filesByNote = new LinkedHashMap<>();
    for (SourceFile file : source.files()) {
      file.notes()
          .forEach(
              note ->
                  filesByNote
                      .computeIfAbsent(note, absent -> new ArrayList<>())
                      .add(file.location()));
    }
    List<String> notes = new ArrayList<>();
    filesByNote.forEach(
        (note, files) ->
            notes.add(
                files.get(0)
                    + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "")
                    + ": "
                    + note));
    return notes;
  }

  static void printNotes(Source source, PrintWriter err) {
    List<String> notes = notes(source);
    notes.stream().limit(MAX_NOTES).forEach(note -> err.println("note: " + Text.printable(note)));
    if (notes.size() > MAX_NOTES) {
      err.println(
          "note: "
              + (notes.size() - MAX_NOTES)
              + " more notes; 'cubetiler info --json' lists them all");
    }
  }

  static void printBands(Bands bands, String withoutNodata, PrintWriter out) {
    String scale =
        ", scale "
            + RasterJson.oneOrEach(bands.scale())
            + ", offset "
            + RasterJson.oneOrEach(bands.offset());
    Text.field(out, "values", bands.describe() + (bands.isScaled() ? scale : ""));
    Text.field(
        out, "no data", bands.nodata() == null ? withoutNodata : Numbers.exact(bands.nodata()));
  }

  static void print(Source source, PrintWriter out) {
    LonLatBox extent = source.extent();
    Span grid = Span.of(source);
    Text.field(out, "source", source.name());
    Text.field(out, "format", formats(source));
    Text.field(
        out,
        "size",
        grid.width()
            + " × "
            + grid.height()
            + " pixels of "
            + (projections(source).isEmpty()
                ? degrees(grid.lonStep()) + " × " + degrees(grid.latStep())
                : groundSteps(source).stream()
                        .map(step -> Text.length(step, source.body()))
                        .distinct()
                        .collect(Collectors.joining(" to "))
                    + " on the ground"));
    projections(source).stream()
        .limit(MAX_NOTES)
        .forEach(projection -> Text.field(out, "projection", projection.describe()));
    projections(source).stream()
        .map(Projection::shift)
        .filter(shift -> !shift.isEmpty())
        .distinct()
        .limit(MAX_NOTES)
        .forEach(shift -> Text.field(out, "datum shift", shift));
    Text.field(
        out,
        "extent",
        "longitude "
            + degrees(extent.west())
            + " to "
            + degrees(extent.east())
            + ", latitude "
            + degrees(extent.south())
            + " to "
            + degrees(extent.north())
            + (grid.coversSphere() ? " (global)" : ""));
    Text.field(out, "registration", registration(source));
    printBands(source.bands(), source.files().get(0).header().masked() ? "masked" : "none", out);
    printVertical(source.vertical(), out);
    Text.field(out, "body", Text.body(source.body(), source.latitude()));
    Text.field(
        out,
        "finest level",
        BuildOptions.defaultLevel(source.resolution())
            + ", with tiles of "
            + BuildOptions.DEFAULT_TILE_SIZE);
    notes(source).stream().limit(MAX_NOTES).forEach(note -> Text.field(out, "note", note));
  }

  static JsonNode toJson(Source source) {
    LonLatBox extent = source.extent();
    Span grid = Span.of(source);
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("source", source.name());
    json.put("files", source.files().size()).put("format", formats(source));
    json.put("width", grid.width()).put("height", grid.height());
    json.set("pixelSize", RasterJson.numbers(List.of(grid.lonStep(), grid.latStep())));
    json.set(
        "bounds",
        RasterJson.numbers(List.of(extent.west(), extent.south(), extent.east(), extent.north())));
    json.put("global", grid.coversSphere()).put("registration", registration(source));
    RasterJson.putBands(json, source.bands());
    RasterJson.putVertical(json, source.vertical());
    for (Projection projection : projections(source)) {
      ObjectNode entry =
          json.withArray("/projections")
              .addObject()
              .put("name", projection.describe())
              .put("definition", projection.definition());
      if (!projection.shift().isEmpty()) {
        entry.put("shift", projection.shift());
      }
    }
    if (json.has("projections")) {
      json.set(
          "groundPixelSize",
          RasterJson.numbers(
              groundSteps(source).stream()
                  .map(step -> step * source.body().equatorialRadius())
                  .toList()));
    }
    RasterJson.putBody(json, source.body(), source.latitude());
    json.put("tileSize", BuildOptions.DEFAULT_TILE_SIZE)
        .put("maxLevel", BuildOptions.defaultLevel(source.resolution()));
    notes(source).forEach(json.putArray("notes")::add);
    return json;
  }

  private static String formats(Source source) {
    return source.files().stream()
        .map(file -> file.header().format())
        .distinct()
        .collect(Collectors.joining(", "));
  }

  private static String registration(Source source) {
    return source.files().get(0).georeference().point() ? "point" : "area";
  }

  private static String degrees(double value) {
    return Numbers.rounded(Math.abs(value) < 1e-11 ? 0 : value, 9) + "°";
  }
}

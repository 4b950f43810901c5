package org.cubetiler.tiling.plan;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.ValueRange;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.input.crs.Affine;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.crs.Projection;
import org.cubetiler.input.file.Exclusions;
import org.cubetiler.input.file.Sea;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.Figure;
import org.cubetiler.input.layer.Geoid;
import org.cubetiler.input.layer.HeightDatum;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.reader.BandMap;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.ReadOptions;
import org.cubetiler.pyramid.store.Precision;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.jspecify.annotations.Nullable;

/**
 * Decides, for every field of a plan, whether a change of it is a change of the pyramid, and
 * digests the fields that count. {@link Fingerprints} is made of these digests.
 *
 * <p>{@code FingerprintsTest} fails for a field that is not decided here. A field that is unset
 * adds nothing to a digest, so a new option leaves existing pyramids up to date.
 */
final class CountedFields {
  /**
   * What is decided for the fields of one record.
   *
   * @param counted those that are part of the record's digest
   * @param placed those that count only in some places, where {@link Fingerprints} adds them
   * @param ignored those that change nothing in a pyramid, or only repeat other fields
   */
  record Decision(
      List<RecordComponent> counted, List<RecordComponent> placed, List<RecordComponent> ignored) {}

  static final Map<Class<?>, Decision> DECISIONS = new HashMap<>();

  static {
    decide(BuildPlan.class, "settings stack", "tree", "storage typeWasAsked output");
    decide(
        PyramidSettings.class,
        "grid border levels resampling fill encoding precision quality figure layout",
        "solidAngles",
        "");
    decide(PyramidSettings.Levels.class, "depth limit", "deepest", "");
    countAll(Figure.class, "body latitude");
    countAll(CubeGrid.class, "method tileSize turn");
    countAll(TileEncoding.class, "format bands mask");
    countAll(Precision.class, "step auto metresPerUnit");
    decide(LayerStack.class, "bands plain", "layers datum", "figure vertical");
    decide(Layer.class, "maxLevel resampling blend", "name credit source", "");
    decide(HeightDatum.class, "heights", "geoid", "");
    decide(Geoid.class, "", "source", "");
    countAll(TileTree.Reach.class, "extent level grid pixels blend");

    decide(
        SourceFile.class,
        "files options header bands vertical georeference placement data exclusions",
        "",
        "id notes");
    decide(FileInfo.class, "location length version", "", "folder query");
    decide(
        ReadOptions.class,
        "bounds nodata body variable overviewResolution crs units heights select bands positive"
            + " validRange",
        "",
        "asset");
    countAll(Exclusions.class, "valid offMap sea");
    countAll(ValueRange.class, "min max");
    countAll(Sea.class, "metres geoid");
    countAll(BandMap.class, "picks type through");
    countAll(BandMap.Pick.class, "band ratio offset missing nodata");
    countAll(Header.class, "format width height bands masked chunkWidth chunkHeight sequential");
    countAll(Bands.class, "type count rgb alpha nodata scale offset palette deepSrgb");
    countAll(Vertical.class, "unit inMetres heights geoid classes depths");
    countAll(Georeference.class, "transform projection point body latitude rows");
    countAll(Affine.class, "x xPerColumn xPerRow y yPerColumn yPerRow");
    decide(Projection.class, "definition", "", "title shift");
    countAll(Body.class, "name equatorialRadius polarRadius");
    countAll(Placement.class, "grid window flipColumns flipRows");
    countAll(Grid.class, "width height west north lonStep latStep rows");
    countAll(
        ProjectedGrid.class,
        "width height projection transform middleLon bounds finestStep widestStep leastStep");
    countAll(PixelBox.class, "x y width height");
    countAll(LonLatBox.class, "west south east north");
  }

  private CountedFields() {}

  private static void countAll(Class<? extends Record> type, String counted) {
    decide(type, counted, "", "");
  }

  private static void decide(
      Class<? extends Record> type, String counted, String placed, String ignored) {
    DECISIONS.put(
        type, new Decision(fields(type, counted), fields(type, placed), fields(type, ignored)));
  }

  private static List<RecordComponent> fields(Class<?> type, String names) {
    List<String> wanted = List.of(names.split(" ", -1));
    return Arrays.stream(type.getRecordComponents())
        .filter(field -> wanted.contains(field.getName()))
        .toList();
  }

  /** The SHA-256 of some values, in hexadecimal. It is the same on every Java and machine. */
  static String digest(@Nullable Object... values) {
    StringBuilder text = new StringBuilder();
    append(text, Arrays.asList(values));
    return new Digest().add(text.toString()).hex();
  }

  /** The first 63 bits of a {@link #digest}: enough to tell apart the versions of one thing. */
  static long number(@Nullable Object... values) {
    return HexFormat.fromHexDigitsToLong(digest(values), 0, 16) >>> 1;
  }

  private static void append(StringBuilder text, @Nullable Object value) {
    text.append('(');
    if (value instanceof String string) {
      text.append(string.length()).append(':').append(string);
    } else if (value instanceof Double number) {
      // The decimal digits of a double differ between versions of Java.
      text.append(Double.doubleToLongBits(number));
    } else if (value instanceof Enum<?> constant) {
      text.append(constant.name());
    } else if (value instanceof Method method) {
      append(text, Arrays.asList(method.toString().split(":", 2)[0], method.parameter()));
    } else if (value instanceof List<?> list) {
      list.forEach(each -> append(text, each));
    } else if (value instanceof Map<?, ?> map) {
      new TreeMap<>(map).forEach((key, each) -> append(text, Arrays.asList(key, each)));
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      text.append(value);
    } else {
      appendFields(text, value);
    }
    text.append(')');
  }

  private static void appendFields(StringBuilder text, Object record) {
    for (RecordComponent field :
        Objects.requireNonNull(DECISIONS.get(record.getClass()), record.getClass().getName())
            .counted) {
      Object value;
      try {
        value = field.getAccessor().invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
      if (value != null && !isUnset(field, value)) {
        append(text.append(field.getName()), value);
      }
    }
  }

  private static boolean isUnset(RecordComponent field, Object value) {
    return field.getType().isPrimitive()
        ? value.equals(false) || (value instanceof Number number && number.doubleValue() == 0)
        : value.equals(List.of()) || value.equals(Map.of());
  }
}

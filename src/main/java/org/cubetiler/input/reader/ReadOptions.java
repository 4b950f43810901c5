package org.cubetiler.input.reader;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.ValueRange;
import org.cubetiler.geometry.cube.LonLatBox;
import org.jspecify.annotations.Nullable;

/**
 * What the user, or a VRT, says about the inputs, over what they say themselves.
 *
 * @param overviewResolution if set, the pixels per 360° down to which a file's overviews may be
 *     used
 * @param crs the coordinate system of a file that has no usable one
 * @param select the index along each further dimension of a netCDF variable
 * @param bands null for all of a file's own
 * @param validRange of physical values, in the file's own unit
 * @param asset the key of the asset to read of each STAC item
 */
public record ReadOptions(
    @Nullable LonLatBox bounds,
    @Nullable Double nodata,
    @Nullable Body body,
    @Nullable String variable,
    @Nullable Double overviewResolution,
    @Nullable String crs,
    @Nullable LengthUnit units,
    @Nullable Heights heights,
    Map<String, Integer> select,
    @Nullable BandMap bands,
    @Nullable Positive positive,
    @Nullable ValueRange validRange,
    @Nullable String asset)
    implements Serializable {
  /** The key of {@link #select} for every dimension that it does not name. No user can give it. */
  private static final String OTHER_DIMENSIONS = "";

  public static final ReadOptions NONE =
      new ReadOptions(
          null, null, null, null, null, null, null, null, Map.of(), null, null, null, null);

  public ReadOptions {
    select = Collections.unmodifiableMap(new TreeMap<>(select));
  }

  /** For a file that another has placed, in its full resolution. */
  public ReadOptions placed(@Nullable String ownVariable, @Nullable BandMap ownBands) {
    return new ReadOptions(
        null,
        nodata,
        body,
        ownVariable == null ? variable : ownVariable,
        null,
        crs,
        units,
        heights,
        select,
        ownBands,
        positive,
        validRange,
        asset);
  }

  /** Returns a copy that also picks the given index along each named netCDF dimension. */
  public ReadOptions selecting(Map<String, Integer> more) {
    Map<String, Integer> all = new HashMap<>(select);
    all.putAll(more);
    return new ReadOptions(
        bounds,
        nodata,
        body,
        variable,
        overviewResolution,
        crs,
        units,
        heights,
        all,
        bands,
        positive,
        validRange,
        asset);
  }

  /** Returns a copy that picks index 0 along each netCDF dimension that --select leaves open. */
  public ReadOptions atFirstSteps() {
    return selecting(Map.of(OTHER_DIMENSIONS, 0));
  }

  public boolean takesFirstSteps() {
    return select.containsKey(OTHER_DIMENSIONS);
  }

  /** The steps that are chosen by their dimension's name, in a map that may be changed. */
  public Map<String, Integer> namedSteps() {
    Map<String, Integer> named = new TreeMap<>(select);
    named.remove(OTHER_DIMENSIONS);
    return named;
  }
}

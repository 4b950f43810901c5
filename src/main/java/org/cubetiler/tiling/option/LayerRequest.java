package org.cubetiler.tiling.option;

import java.util.List;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * A layer's options, checked, and with the build's own where it gives none.
 *
 * @param maxLevel null if the layer's files alone decide how deep it goes
 * @param blend in metres; 0 for none
 * @param sea the distance from the geoid, in metres, within which a height is missing
 */
public record LayerRequest(
    String name,
    @Nullable String credit,
    List<String> inputs,
    ReadOptions reading,
    @Nullable Integer maxLevel,
    Resampling resampling,
    double blend,
    @Nullable Double sea) {

  /** Returns a request for index 0 of each netCDF dimension that --select does not name. */
  public LayerRequest atFirstSteps() {
    return new LayerRequest(
        name, credit, inputs, reading.atFirstSteps(), maxLevel, resampling, blend, sea);
  }
}

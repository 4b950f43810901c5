package org.cubetiler.tiling.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * A layer as the user asks for it. What is null is settled from its inputs.
 *
 * @param blend in metres; 0 for none
 */
public record LayerRequest(
    @Nullable String name,
    @Nullable String credit,
    List<String> inputs,
    ReadOptions reading,
    @Nullable Integer maxLevel,
    Resampling resampling,
    double blend) {
  /** Each layer's name: its own, or else that of its first input, numbered if that is taken. */
  static List<String> namesOf(List<LayerRequest> layers) {
    Set<String> taken = new HashSet<>();
    for (LayerRequest layer : layers) {
      if (layer.name != null) {
        BuildRequest.require(
            !layer.name.isBlank() && layer.name.length() <= 200,
            "a layer's name must have 1 to 200 characters");
        BuildRequest.require(
            taken.add(layer.name), "layer '" + layer.name + "': another layer has the same name");
      }
    }
    List<String> names = new ArrayList<>();
    for (LayerRequest layer : layers) {
      String name = layer.name == null ? layer.nameOfInput() : layer.name;
      for (int number = 2; layer.name == null && !taken.add(name); number++) {
        name = layer.nameOfInput() + "-" + number;
      }
      names.add(name);
    }
    return names;
  }

  /** The last name of its path that has no wildcard, without an extension. */
  private String nameOfInput() {
    String fixed =
        Locations.of(inputs.get(0).replaceFirst("^@", "")).replaceFirst("(?s)/[^/]*[*?\\[{].*", "");
    String name = Locations.name(fixed).replaceFirst("(?<=.)\\.[^.]*$", "");
    return name.isBlank() ? "layer" : name;
  }
}

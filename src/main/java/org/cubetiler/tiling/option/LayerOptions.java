package org.cubetiler.tiling.option;

import static org.cubetiler.base.failure.BadInputException.require;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.WebAddresses;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.text.Numbers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The keys of a layer. One that is not given takes the build's option of the same name, apart from
 * heights and max-level, which there describe the pyramid.
 */
public final class LayerOptions {
  public List<String> inputs = new ArrayList<>();

  @Option(names = "--name")
  @Nullable String name;

  @Option(names = "--credit")
  @Nullable String credit;

  @Option(names = "--max-level")
  @Nullable Integer maxLevel;

  @Option(names = "--resampling")
  @Nullable Resampling resampling;

  @Option(names = "--overviews", arity = "1")
  @Nullable Boolean overviews;

  @Option(names = "--blend")
  @Nullable Double blend;

  @Option(names = "--heights")
  @Nullable Heights heights;

  @Option(names = "--sea")
  @Nullable Double sea;

  @Mixin FileOptions reading = new FileOptions();

  public static LayerOptions of(List<String> inputs) {
    LayerOptions layer = new LayerOptions();
    layer.inputs.addAll(inputs);
    return layer;
  }

  public OptionKeys keys() {
    return new OptionKeys(this, LayerOptions::new, List.of("inputs"));
  }

  /** A layer without a name takes that of its first input, numbered if that is taken. */
  static List<LayerRequest> toRequests(
      List<LayerOptions> layers, BuildOptions build, int variable) {
    Set<String> taken = new HashSet<>();
    for (LayerOptions layer : layers) {
      String name = layer.name;
      require(
          !layer.inputs.isEmpty(),
          (name == null ? "a layer" : "layer '" + name + "'") + " has no inputs");
      if (name != null) {
        require(
            !name.isBlank() && name.length() <= 200,
            "a layer's name must have 1 to 200 characters");
        require(taken.add(name), "layer '" + name + "': another layer has the same name");
      }
    }
    List<LayerRequest> requests = new ArrayList<>();
    for (LayerOptions layer : layers) {
      String name = layer.name == null ? layer.nameOfInput() : layer.name;
      for (int number = 2; layer.name == null && !taken.add(name); number++) {
        name = layer.nameOfInput() + "-" + number;
      }
      requests.add(layer.toRequest(name, build, variable));
    }
    return requests;
  }

  /** The last name in the first input's path that has no wildcard, without its extension. */
  private String nameOfInput() {
    String fixed =
        WebAddresses.withoutQuery(Locations.of(inputs.get(0).replaceFirst("^@", "")))
            .replaceFirst("(?s)/[^/]*[*?\\[{].*", "");
    String stem = Locations.name(fixed).replaceFirst("(?<=.)\\.[^.]*$", "");
    return stem.isBlank() ? "layer" : stem;
  }

  private LayerRequest toRequest(String settledName, BuildOptions build, int variable) {
    String what = "layer '" + settledName + "'";
    double metres = Objects.requireNonNullElse(blend, build.source.blend());
    require(
        metres >= 0 && Double.isFinite(metres),
        what + ": blend must be 0 or more metres, not " + Numbers.exact(metres));
    Double seaMetres = sea == null ? build.source.sea : sea;
    require(
        seaMetres == null || (seaMetres >= 0 && Double.isFinite(seaMetres)),
        what + ": sea must be 0 or more metres");
    build.requireLevel(maxLevel, what + ": max-level");
    Optional<Integer> level =
        Stream.of(maxLevel, build.maxLevel).filter(Objects::nonNull).min(Integer::compare);
    boolean reduced = Objects.requireNonNullElse(overviews, build.overviews);
    require(
        !reduced || level.isPresent(),
        (overviews == null ? "--overviews needs --max-level" : what + ": overviews needs max-level")
            + ", as the default level is as fine as the source");
    Double resolution =
        reduced ? Double.valueOf(4.0 * build.grid().texelsPerSide(level.orElseThrow())) : null;
    return new LayerRequest(
        settledName,
        credit,
        inputs,
        reading
            .over(build.source.reading.files)
            .toReadOptions(variable, build.source.reading.body, resolution, heights),
        maxLevel,
        Objects.requireNonNullElse(resampling, build.source.resampling),
        metres,
        seaMetres);
  }
}

package org.cubetiler.tiling.option;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.tiling.plan.BuildRequest;
import org.cubetiler.tiling.plan.LayerRequest;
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

  @Mixin FileOptions reading = new FileOptions();

  public static LayerOptions of(List<String> inputs) {
    LayerOptions layer = new LayerOptions();
    layer.inputs.addAll(inputs);
    return layer;
  }

  public OptionKeys keys() {
    return new OptionKeys(this, LayerOptions::new, List.of("inputs"));
  }

  LayerRequest toRequest(BuildOptions build, CubeGrid grid) {
    String what = name == null ? "a layer" : "layer '" + name + "'";
    BuildRequest.require(!inputs.isEmpty(), what + " has no inputs");
    Optional<Integer> level =
        Stream.of(maxLevel, build.maxLevel).filter(Objects::nonNull).min(Integer::compare);
    boolean reduced = Objects.requireNonNullElse(overviews, build.overviews);
    BuildRequest.require(
        !reduced || level.isPresent(),
        (overviews == null ? "--overviews needs --max-level" : what + ": overviews needs max-level")
            + ", as the default level is as fine as the source");
    Double resolution =
        reduced ? Double.valueOf(4.0 * grid.texelsPerSide(level.orElseThrow())) : null;
    return new LayerRequest(
        name,
        credit,
        inputs,
        reading.over(build.reading.files).toReadOptions(build.reading.body, resolution, heights),
        maxLevel,
        Objects.requireNonNullElse(resampling, build.resampling),
        Objects.requireNonNullElse(blend, build.blend));
  }
}

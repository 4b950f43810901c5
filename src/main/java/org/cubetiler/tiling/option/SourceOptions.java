package org.cubetiler.tiling.option;

import static org.cubetiler.base.failure.BadInputException.require;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.input.layer.Geoid;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what the planet is made of, which a build and a regridding share. */
public final class SourceOptions {
  @Parameters(
      paramLabel = "INPUT",
      description = "Files, folders, globs or @list.txt. Where they overlap, the later one wins.")
  public List<String> inputs = new ArrayList<>();

  /** The layers of a job file or the API, which lie above the inputs. */
  public final List<LayerOptions> layers = new ArrayList<>();

  @Option(
      names = "--layer",
      paramLabel = "INPUT",
      description =
          "A layer above the inputs and the layers before it, with its own resolution and type. May"
              + " be repeated.")
  List<String> topLayers = new ArrayList<>();

  @Option(
      names = "--resampling",
      paramLabel = "NAME",
      description =
          "${COMPLETION-CANDIDATES}. Default: auto, which in a pyramid is bilinear widened to the"
              + " texel's footprint. mode says that the values are classes.")
  public Resampling resampling = Resampling.AUTO;

  @Mixin InputOptions reading = new InputOptions();

  @Option(
      names = "--fill",
      paramLabel = "V",
      description = "The physical value for every place without data.")
  @Nullable Double fill;

  @Option(
      names = "--blend",
      paramLabel = "METRES",
      description =
          "Fade each layer into what lies below over this distance, and so fill its voids. No valid"
              + " texel changes.")
  @Nullable Double blend;

  @Option(
      names = "--close-gaps",
      paramLabel = "METRES",
      description =
          "For a DEM with nothing below it: fill its voids, and slope its edge down to 0 over this"
              + " distance. Short for --depth adaptive --fill 0 --blend METRES.")
  @Nullable Double closeGaps;

  @Option(
      names = "--heights",
      paramLabel = "geoid|ellipsoid",
      description =
          "What the output's heights are to be counted from. Default: nothing is converted.")
  public @Nullable Heights heights;

  @Option(
      names = "--geoid",
      paramLabel = "FILE",
      description =
          "With --heights or --sea: a raster of the geoid's height. Default on the Earth: "
              + Geoid.BUILT_IN
              + ", which is built in.")
  public @Nullable String geoid;

  @Option(
      names = "--sea",
      paramLabel = "METRES",
      description =
          "A height within this distance of the geoid is missing, so that the sea floor of a layer"
              + " below shows.")
  @Nullable Double sea;

  /** False if there are only plain inputs, which then are the one layer. */
  public boolean hasLayers() {
    return !layers.isEmpty() || !topLayers.isEmpty();
  }

  public @Nullable Double fill() {
    return fill == null && closeGaps != null ? Double.valueOf(0) : fill;
  }

  double blend() {
    return Objects.requireNonNullElse(blend, Objects.requireNonNullElse(closeGaps, 0.0));
  }

  /** Returns the layers from the bottom up. Refuses options that no input could make right. */
  List<LayerOptions> checked() {
    List<LayerOptions> all =
        new ArrayList<>(inputs.isEmpty() ? List.of() : List.of(LayerOptions.of(inputs)));
    all.addAll(layers);
    topLayers.forEach(input -> all.add(LayerOptions.of(List.of(input))));
    require(!all.isEmpty(), "no input: name a raster, or a job file with --job");
    require(
        geoid == null
            || heights != null
            || sea != null
            || layers.stream().anyMatch(layer -> layer.sea != null),
        "--geoid needs --heights, to say which way to convert, or --sea");
    require(fill == null || Double.isFinite(fill), "--fill must be a finite number, not " + fill);
    require(
        closeGaps == null || (closeGaps > 0 && Double.isFinite(closeGaps)),
        "--close-gaps must be above 0 metres, not " + closeGaps);
    return all;
  }
}

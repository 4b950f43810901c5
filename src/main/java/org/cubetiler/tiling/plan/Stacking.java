package org.cubetiler.tiling.plan;

import static org.cubetiler.base.failure.BadInputException.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.find.SourceFinder;
import org.cubetiler.input.layer.Geoid;
import org.cubetiler.input.layer.HeightDatum;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.Source;
import org.cubetiler.input.reader.ReadOptions;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.option.LayerRequest;
import org.jspecify.annotations.Nullable;

/**
 * Finds the files of a request's layers, and makes them one stack with its classes, blends and
 * heights settled.
 */
public final class Stacking {
  private static final int MAX_BLEND_TEXELS = 512;

  private Stacking() {}

  /** Reads the headers of the files of some layers, which are those of the options. */
  public static LayerStack find(
      BuildOptions options, List<LayerRequest> layers, SourceFinder finder) throws IOException {
    List<Source> sources = new ArrayList<>();
    for (LayerRequest layer : layers) {
      try {
        sources.add(finder.find(layer.inputs(), layer.reading()));
      } catch (Exception e) {
        for (Throwable cause : ExceptionUtils.getThrowableList(e)) {
          if (options.source.hasLayers() && cause instanceof BadInputException bad) {
            throw new BadInputException(bad.getMessage()).in("layer '" + layer.name() + "'");
          }
        }
        throw e;
      }
    }
    String named = options.source.geoid;
    Geoid geoid =
        new Geoid(
            named == null || Geoid.BUILT_IN.equalsIgnoreCase(named)
                ? null
                : finder.find(List.of(named), ReadOptions.NONE));
    for (int i = 0; i < layers.size(); i++) {
      Double sea = layers.get(i).sea();
      if (sea != null) {
        sources.set(i, geoid.withoutSea(sources.get(i), sea));
      }
    }
    return of(options, layers, sources, geoid);
  }

  /** A mean of classes is no class: they keep to mode, or are blended as their colours. */
  public static LayerStack of(
      BuildOptions options, List<LayerRequest> asked, List<Source> sources, Geoid geoid) {
    List<Layer> layers =
        IntStream.range(0, sources.size())
            .mapToObj(
                i ->
                    new Layer(
                        asked.get(i).name(),
                        asked.get(i).credit(),
                        sources.get(i),
                        asked.get(i).maxLevel(),
                        asked.get(i).resampling(),
                        0))
            .toList();
    boolean plain = !options.source.hasLayers() && options.depth() == Depth.UNIFORM;
    LayerStack stack = LayerStack.of(layers, plain, false, false, null);
    Optional<SourceFile> coded =
        stack.files().stream()
            .filter(file -> file.vertical().classes() && file.bands().palette().isEmpty())
            .findFirst();
    boolean palette = !stack.bands().palette().isEmpty() || coded.isPresent();
    Predicate<Layer> blends =
        layer ->
            switch (layer.resampling()) {
              case MODE, NEAREST -> false;
              case AUTO -> !palette;
              default -> true;
            };
    Optional<Layer> classes =
        layers.stream().filter(layer -> layer.resampling() == Resampling.MODE).findFirst();
    Optional<Layer> blending = layers.stream().filter(blends).findFirst();
    if (coded.isPresent() && blending.isPresent()) {
      throw new BadInputException(
              "holds classes, which --resampling "
                  + blending.get().resampling()
                  + " would average; use mode or nearest")
          .in(coded.get().location());
    }
    if (classes.isPresent() && blending.isPresent()) {
      throw new BadInputException(
          "layer '"
              + classes.get().name()
              + "' holds classes, by its resampling 'mode', but layer '"
              + blending.get().name()
              + "' would blend them with '"
              + blending.get().resampling()
              + "'; give every layer mode or nearest");
    }
    boolean mode = blending.isEmpty() && (palette || classes.isPresent());
    List<Layer> settled = new ArrayList<>();
    for (Layer layer : layers) {
      // A layer with nothing under it has nothing to blend into.
      boolean bottom = settled.isEmpty() && options.source.fill() == null && !mode;
      double metres = bottom ? 0 : asked.get(settled.size()).blend();
      settled.add(
          (mode ? layer.with(Resampling.MODE) : layer)
              .withBlend(metres == 0 ? 0 : blendOf(options, metres, layer, stack, mode)));
    }
    TileFormat format = options.format;
    return LayerStack.of(
        settled,
        plain,
        !mode || (format != null && format.isLossy()),
        format != null && format.isTerrain(),
        datumOf(options.source.heights, geoid, stack, mode));
  }

  /** Turns a blend's metres into degrees, and refuses one that cannot be made. */
  private static double blendOf(
      BuildOptions options, double metres, Layer layer, LayerStack stack, boolean classes) {
    String what = "layer '" + layer.name() + "': a blend of " + Numbers.exact(metres) + " m ";
    Body body = stack.figure().body();
    require(!classes, what + "would invent classes; leave it out");
    require(!body.equals(Body.UNKNOWN), what + "needs the body's size; give it with --body");
    int level =
        TileTree.ownLevel(options.grid(), layer, layer.source().resolution(), options.maxLevel);
    double most =
        MAX_BLEND_TEXELS
            * body.equatorialRadius()
            * Math.sqrt(4 * Math.PI / 6)
            / options.grid().texelsPerSide(level);
    require(
        metres <= most,
        what
            + "is more than "
            + MAX_BLEND_TEXELS
            + " texels of its level, "
            + level
            + "; give at most "
            + Numbers.exact(Math.floor(most))
            + " m, or a lower max-level");
    // By the largest radius of curvature, so that it reaches no further than was asked anywhere.
    return Math.toDegrees(
        metres * body.polarRadius() / (body.equatorialRadius() * body.equatorialRadius()));
  }

  private static @Nullable HeightDatum datumOf(
      @Nullable Heights heights, Geoid geoid, LayerStack stack, boolean classes) {
    if (heights == null) {
      return null;
    }
    HeightDatum datum = new HeightDatum(heights, geoid);
    Body body = stack.figure().body();
    require(
        geoid.source() != null || body.isSameAs(Body.EARTH),
        stack.name()
            + ": --heights needs a geoid, and only the Earth's is built in, but "
            + (body.equals(Body.UNKNOWN)
                ? "its body is not known; give --body earth, or --geoid FILE"
                : "its body is " + body.name() + "; give one with --geoid FILE"));
    Source own = geoid.source();
    require(
        own == null
            || own.body().equals(Body.UNKNOWN)
            || body.equals(Body.UNKNOWN)
            || own.body().isSameAs(body),
        "--geoid " + geoid.name() + " is of another body than " + stack.name());
    for (SourceFile file : stack.files()) {
      Vertical vertical = file.vertical();
      require(
          !classes && file.bands().count() == 1 && file.bands().palette().isEmpty(),
          file.location()
              + ": --heights needs one band of heights, not classes or "
              + file.bands().describe());
      require(
          vertical.unit() == null || vertical.length().isPresent(),
          file.location()
              + ": --heights needs lengths, but its unit is '"
              + vertical.unit()
              + "'; if that is wrong, give --units");
      require(
          datum.shiftOf(file) == 0 || geoid.covers(file),
          file.location()
              + ": reaches beyond the geoid "
              + geoid.name()
              + "; give one that covers it with --geoid");
    }
    return datum;
  }
}

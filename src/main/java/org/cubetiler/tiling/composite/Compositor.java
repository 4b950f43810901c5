package org.cubetiler.tiling.composite;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.HeightDatum;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.Sheet;
import org.cubetiler.tiling.resample.Warper;
import org.cubetiler.tiling.texel.Leaves;
import org.cubetiler.tiling.texel.Shares;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;
import org.jspecify.annotations.Nullable;

/**
 * Resamples each sheet from its own pixels, and puts the texels together from the top down. Within
 * a layer a kernel reaches from one sheet into the next. Between layers the top one that is valid
 * takes the texel, or with {@code average} the share that it covers. An instance serves one thread.
 */
public final class Compositor implements Leaves, Closeable {
  /** A layer, by its position from the bottom. It has no sheets here if only its blend is near. */
  private record Near(int position, Layer layer, List<Sheet> sheets) {}

  /** Says how a sheet is resampled to the texels of a level. */
  public interface Resamplings {
    Resampling of(Layer layer, Sheet sheet, int level);
  }

  private record BlendKey(int position, int level) {}

  private final WarpSettings settings;
  private final LayerStack stack;
  private final Storage storage;
  private final SheetWarpers warpers = new SheetWarpers();
  private final SolidAngles solidAngles;
  private final @Nullable Sheet alone;
  private final @Nullable GeoidShift geoid;
  private final ToIntFunction<Layer> ownLevels;
  private final Resamplings resamplings;
  private final Map<BlendKey, Blend> blends = new HashMap<>();

  /** {@code alone} is a sheet that is all there is, and takes the fill among its own pixels. */
  public Compositor(
      WarpSettings settings,
      LayerStack stack,
      @Nullable Sheet alone,
      ToIntFunction<Layer> ownLevels,
      Resamplings resamplings,
      Storage storage) {
    HeightDatum datum = stack.datum();
    this.geoid = datum == null ? null : new GeoidShift(datum.geoid(), settings.grid(), storage);
    this.ownLevels = ownLevels;
    this.resamplings = resamplings;
    this.settings = settings;
    this.stack = stack;
    this.alone = alone;
    this.storage = storage;
    this.solidAngles = new SolidAngles(settings.grid());
  }

  /** The layers below position {@code under} that can bear on a box, from the top down. */
  private List<Near> layersNear(TexelBox box, int under) {
    LonLatBox area = settings.grid().surroundings(box);
    List<Near> near = new ArrayList<>();
    for (int position = under - 1; position >= 0; position--) {
      Layer layer = stack.layers().get(position);
      List<Sheet> sheets = layer.source().sheetsNear(area);
      if (!sheets.isEmpty() || (layer.blend() > 0 && layer.isNear(area))) {
        near.add(new Near(position, layer, sheets));
      }
    }
    return near;
  }

  /** Fitting a patch to far pixels is slow, as it must still be right to a fraction of one. */
  static Predicate<TexelBox> reachedBy(Sheet sheet, CubeGrid grid) {
    double kernel = sheet.first().margin();
    return sheet.span().coversSphere()
        ? box -> true
        : box -> sheet.touches(grid.surroundings(box).widened(kernel));
  }

  private Warper warper(Layer layer, Sheet sheet, int level) {
    return warpers.of(
        sheet,
        level,
        () -> sheet.open(storage, sheet.grid(), settings.bands()),
        pixels ->
            new Warper(
                alone == null ? settings.forSheet(resamplings.of(layer, sheet, level)) : settings,
                pixels,
                level));
  }

  /** Prefetches only the top layer's pixels, as the layers below may not be needed. */
  @Override
  public void expect(TexelBox box) {
    for (Near top : layersNear(box, stack.layers().size()).stream().limit(1).toList()) {
      top.sheets.forEach(
          sheet ->
              warper(top.layer, sheet, box.level()).expect(box, reachedBy(sheet, settings.grid())));
    }
  }

  @Override
  public Set<String> fill(Texels texels) {
    return fill(texels, stack.layers().size());
  }

  /** Fills texels from the layers below position {@code under}, and names those that show. */
  private Set<String> fill(Texels texels, int under) {
    if (alone != null) {
      return fillFrom(stack.layers().get(0), alone, texels);
    }
    List<Near> near = layersNear(texels.box, under);
    boolean plain = settings.fill() == null && settings.resampling() != Resampling.MODE;
    Near direct =
        plain && !near.isEmpty() && needsNoPile(near.get(0), near.size() == 1) ? near.get(0) : null;
    if (direct != null) {
      // The top sheet alone gives the same bits as a pile would, unless something below shows.
      Set<String> top = fillFrom(direct.layer, direct.sheets.get(0), texels);
      if (near.size() == 1 || texels.hasNoGap()) {
        return top;
      }
    }
    Set<String> showing = new HashSet<>();
    Pile planet = new Pile(settings, texels.box);
    for (Near each : near) {
      if (!each.sheets.isEmpty()
          && planet.isOpen(texels.box)
          && planet.addBelow(each.equals(direct) ? texels : texelsOf(each, planet))) {
        showing.add(each.layer.name());
      }
      if (each.layer.blend() > 0 && blendOf(each.position, texels.box.level()).lift(planet)) {
        showing.add(each.layer.name());
      }
    }
    if (settings.fill() != null) {
      planet.fillRest();
    }
    planet.finishInto(texels, () -> solidAngles.of(texels.box));
    return showing;
  }

  /** Whether the top layer is one sheet, whose valid texels hide all that is below them. */
  private boolean needsNoPile(Near top, boolean only) {
    return top.sheets.size() == 1
        && (only || (!settings.bands().alpha() && top.layer.resampling() != Resampling.AVERAGE));
  }

  /** The blend of the layer at a position from the bottom, for texels of a level. */
  Blend blendOf(int position, int level) {
    Layer layer = stack.layers().get(position);
    int rimLevel = Math.min(level, ownLevels.applyAsInt(layer));
    return blends.computeIfAbsent(
        new BlendKey(position, rimLevel),
        key -> new Blend(settings, surfacesOf(position, layer), rimLevel, layer.blend()));
  }

  private Rim.Surfaces surfacesOf(int position, Layer layer) {
    return new Rim.Surfaces() {
      @Override
      public boolean mayHaveData(TexelBox box) {
        return layer.source().isNear(settings.grid().surroundings(box));
      }

      @Override
      public Texels own(TexelBox box) {
        return texelsOf(
            new Near(position, layer, layer.source().sheetsNear(settings.grid().surroundings(box))),
            new Pile(settings, box));
      }

      @Override
      public Texels below(TexelBox box) {
        Texels texels = settings.newTexels(box);
        fill(texels, position);
        return texels;
      }
    };
  }

  private void shift(Layer layer, Sheet sheet, Texels texels) {
    SourceFile file = sheet.first();
    if (geoid != null && stack.shiftOf(file) != 0) {
      geoid.apply(
          stack.shiftOf(file), texels, layer.resampling() == Resampling.AVERAGE, file.location());
    }
  }

  private Set<String> fillFrom(Layer layer, Sheet sheet, Texels texels) {
    boolean everywhere = settings.fill() != null || sheet.span().coversSphere();
    if (!everywhere) {
      texels.markMissing(texels.box);
    }
    warper(layer, sheet, texels.box.level())
        .fill(texels, everywhere ? box -> true : reachedBy(sheet, settings.grid()));
    shift(layer, sheet, texels);
    return stack.recordsLayers() && shows(texels) ? Set.of(layer.name()) : Set.of();
  }

  private boolean shows(Texels texels) {
    boolean hasAlpha = settings.bands().alpha() && texels.classes.length == 0;
    return hasAlpha
        ? Arrays.stream(texels.values[texels.values.length - 1]).anyMatch(alpha -> alpha > 0)
        : texels.hasData();
  }

  /** A layer's texels, where those above leave room for them. */
  private Texels texelsOf(Near near, Pile above) {
    TexelBox box = above.texels.box;

    boolean intoFill = settings.fill() != null && stack.fillsPixels();
    boolean byArea = near.layer.resampling() == Resampling.AVERAGE;
    if (near.sheets.size() == 1 && !intoFill && !byArea) {
      return resample(near.layer, near.sheets.get(0), false, List.of(above));
    }
    Pile mosaic = new Pile(settings, box);
    for (Sheet sheet : near.sheets) {
      if (isOpen(box, List.of(above, mosaic))) {
        mosaic.addBelow(resample(near.layer, sheet, true, List.of(above, mosaic)));
      }
    }
    if (intoFill) {
      mosaic.fillRest();
    }
    return mosaic.finish(byArea);
  }

  private Texels resample(Layer layer, Sheet sheet, boolean withShares, List<Pile> above) {
    Texels texels = settings.newTexels(above.get(0).texels.box);
    texels.markMissing(texels.box);
    texels.shares = withShares ? new Shares(texels.values.length, texels.box.area()) : null;
    warper(layer, sheet, texels.box.level())
        .fill(texels, reachedBy(sheet, settings.grid()).and(part -> isOpen(part, above)));
    shift(layer, sheet, texels);
    return texels;
  }

  private static boolean isOpen(TexelBox part, List<Pile> piles) {
    return piles.get(0).isOpen(part, piles.get(piles.size() - 1));
  }

  @Override
  public void close() throws IOException {
    try (warpers) {
      if (geoid != null) {
        geoid.close();
      }
    }
  }
}

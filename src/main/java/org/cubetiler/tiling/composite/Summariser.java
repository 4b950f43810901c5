package org.cubetiler.tiling.composite;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.layer.HeightDatum;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.Sheet;
import org.cubetiler.tiling.resample.SummaryKernel;
import org.cubetiler.tiling.resample.Warper;
import org.cubetiler.tiling.texel.Summary;
import org.cubetiler.tiling.texel.WarpSettings;
import org.jspecify.annotations.Nullable;

/**
 * Finds the statistics of a planet's pixels in each texel, where a {@link Compositor} finds one
 * value. It does so for several stacks at once, such as the months of a year, whose files must lie
 * alike. An instance serves one thread.
 *
 * <p>A texel under one sheet is measured at once, from the exact area of each pixel in it. It is
 * measured as the sum of its four parts where it has too many pixels, where sheets share it, and
 * where a blend, a geoid or a projection's scale varies within it.
 */
public final class Summariser implements Closeable {
  /** The side of the boxes to ask for, and so of those that are held on each level. */
  public static final int BOX_SIDE = 64;

  /** A texel with more pixels along a side is measured in parts, which fit a core's cache. */
  private static final int MAX_PIXELS_A_SIDE = 64;

  /** The texels that are measured again are found in squares of this side. */
  private static final int REFINED_SIDE = 8;

  /**
   * A projection's scale counts as even within a texel. So a projected sheet is measured on texels
   * as fine as its pixels, but on at least and at most these many per 360°.
   */
  private static final double LEAST_PROJECTED = 4096;

  private static final double MOST_PROJECTED = 16_384;

  /**
   * All that decides a summary, apart from the stacks.
   *
   * @param fill the physical value that missing places get, if any
   * @param blendLevels for each layer from the bottom, the level on which its blend is made
   */
  public record Settings(
      CubeGrid grid, Summary.Wanted wanted, @Nullable Double fill, List<Integer> blendLevels)
      implements Serializable {}

  private final Settings settings;
  private final CubeGrid grid;
  private final List<LayerStack> stacks;

  /** The stack that stands for all, in where their files lie. */
  private final LayerStack first;

  private final Storage storage;
  private final int planes;
  private final SummaryKernel kernel;
  private final SolidAngles solidAngles;
  private final SheetWarpers warpers = new SheetWarpers();
  private final @Nullable GeoidShift geoid;

  /** For each stack, what makes its blends. */
  private final List<Compositor> blenders;

  public Summariser(Settings settings, List<LayerStack> stacks, Storage storage) {
    this.settings = settings;
    this.grid = settings.grid;
    this.stacks = stacks;
    this.first = stacks.get(0);
    this.storage = storage;
    this.planes = stacks.stream().mapToInt(stack -> stack.bands().colours()).sum();
    this.kernel = new SummaryKernel(settings.wanted);
    this.solidAngles = new SolidAngles(grid);
    HeightDatum datum = first.datum();
    this.geoid = datum == null ? null : new GeoidShift(datum.geoid(), grid, storage);
    this.blenders = first.blends() ? stacks.stream().map(this::blenderOf).toList() : List.of();
  }

  private Compositor blenderOf(LayerStack stack) {
    // Colours are summarised as the numbers that they are stored as.
    Bands bands = stack.bands().withColour(false, stack.bands().alpha());
    return new Compositor(
        new WarpSettings(
            grid,
            0,
            Resampling.AVERAGE,
            bands,
            settings.fill,
            Collections.nCopies(bands.count(), Double.NEGATIVE_INFINITY),
            Collections.nCopies(bands.count(), Double.POSITIVE_INFINITY)),
        stack,
        null,
        layer -> settings.blendLevels.get(stack.layers().indexOf(layer)),
        (layer, sheet, level) -> Resampling.AVERAGE,
        storage);
  }

  /**
   * Returns a summary for each band of each stack. The box's level may be below 0: the texels of
   * level -1 are twice as wide as those of level 0.
   */
  public Summary[] of(TexelBox box) {
    LonLatBox area = grid.surroundings(box.finer(Math.max(0, box.level())));
    List<Sheet> near =
        first.layers().stream().flatMap(layer -> layer.source().sheetsNear(area).stream()).toList();
    if (box.level() < near.stream().mapToInt(this::leastLevelOf).max().orElse(0)) {
      Summary[] summaries = Summary.blank(box, planes);
      addParts(box, summaries, (plane, texel) -> true);
      return summaries;
    }
    // Shared texels are cut until the parts are half as wide as the second finest pixels.
    double second =
        near.stream()
            .map(Summariser::resolutionOf)
            .sorted(Comparator.reverseOrder())
            .skip(1)
            .findFirst()
            .orElse(0.0);
    SummaryPile pile = pileUp(box, area, box.level() < grid.levelFor(2 * second));
    BitSet unsettled = new BitSet();
    for (int plane = 0; plane < planes; plane++) {
      pile.unsettled[plane].stream().forEach(pile.summaries[plane]::clear);
      unsettled.or(pile.unsettled[plane]);
    }
    for (TexelBox square : box.squares(REFINED_SIDE)) {
      if (holdsAny(square, box, unsettled)) {
        addParts(square, pile.summaries, (plane, texel) -> pile.unsettled[plane].get(texel));
      }
    }
    return pile.summaries;
  }

  private static boolean holdsAny(TexelBox square, TexelBox box, BitSet texelsOfBox) {
    return LongStream.range(square.row(), square.endRow())
        .mapToInt(row -> box.indexOf(square.column(), row))
        .anyMatch(start -> !texelsOfBox.get(start, start + square.width()).isEmpty());
  }

  private static double resolutionOf(Sheet sheet) {
    return 360 / sheet.span().finestStep();
  }

  /** The first level on which a sheet can be measured. */
  private int leastLevelOf(Sheet sheet) {
    double own = resolutionOf(sheet);
    double needed = own / MAX_PIXELS_A_SIDE;
    if (sheet.span() instanceof ProjectedGrid plane) {
      double typical = 360 / Math.sqrt(plane.finestStep() * plane.widestStep());
      needed = Math.max(needed, Math.max(LEAST_PROJECTED, Math.min(typical, MOST_PROJECTED)));
    }
    if (geoid != null && first.shiftOf(sheet.first()) != 0) {
      needed = Math.max(needed, Math.min(own, 2 * geoid.resolution()));
    }
    return grid.levelFor(needed);
  }

  private interface Choice {
    boolean takes(int plane, int texel);
  }

  /** Adds what a finer level finds in a square to the chosen texels of summaries that hold it. */
  private void addParts(TexelBox square, Summary[] summaries, Choice choice) {
    int depth = Math.max(1, -square.level());
    TexelBox box = summaries[0].box;
    List<TexelBox> pieces = square.finer(square.level() + depth).squares(BOX_SIDE);
    for (TexelBox piece : pieces) {
      int[] targets = new int[piece.area()];
      Arrays.setAll(
          targets,
          i ->
              box.indexOf(
                  (piece.column() + i % piece.width()) >> depth,
                  (piece.row() + i / piece.width()) >> depth));
      double[] steradians = solidAngles.of(piece);
      // All parts of a texel lie in one piece, whose side is a multiple of the texel's.
      double[] wholes = new double[box.area()];
      for (int i = 0; i < targets.length; i++) {
        wholes[targets[i]] += steradians[i];
      }
      Summary[] parts = of(piece);
      double[] shares = new double[piece.area()];
      for (int plane = 0; plane < planes; plane++) {
        for (int i = 0; i < shares.length; i++) {
          shares[i] =
              choice.takes(plane, targets[i])
                  ? parts[plane].cover[i] * steradians[i] / wholes[targets[i]]
                  : 0;
        }
        summaries[plane].addAll(parts[plane], targets, shares);
      }
    }
  }

  private SummaryPile pileUp(TexelBox box, LonLatBox area, boolean mayRefine) {
    SummaryPile pile = new SummaryPile(box, planes);
    for (int position = first.layers().size() - 1; position >= 0; position--) {
      int at = position;
      List<List<Sheet>> near =
          stacks.stream().map(stack -> stack.layers().get(at).source().sheetsNear(area)).toList();
      for (int i = 0; i < near.get(0).size() && pile.isOpen(box); i++) {
        int rank = i;
        pile.addBelow(
            measure(near.stream().map(sheets -> sheets.get(rank)).toList(), pile), mayRefine);
      }
      Layer layer = first.layers().get(position);
      if (layer.blend() > 0 && layer.isNear(area)) {
        blend(position, pile);
      }
    }
    if (settings.fill != null && pile.isOpen(box)) {
      pile.fillRest(settings.fill, settings.wanted);
    }
    return pile;
  }

  private void blend(int position, SummaryPile pile) {
    if (pile.box.level() < settings.blendLevels.get(position)) {
      pile.unsettleOpen();
      return;
    }
    int plane = 0;
    for (int stack = 0; stack < stacks.size(); stack++) {
      Bands bands = stacks.get(stack).bands();
      blenders.get(stack).blendOf(position, pile.box.level()).lift(pile.planesOf(bands, plane));
      plane += bands.colours();
    }
  }

  /** Summarises one sheet of each stack, where a pile has room. */
  private Summary[] measure(List<Sheet> sheets, SummaryPile pile) {
    Sheet sheet = sheets.get(0);
    int level = pile.box.level();
    Warper warper =
        warpers.of(
            sheet,
            level,
            () -> open(sheets),
            pixels ->
                new Warper(
                    new WarpSettings(
                        grid, 0, Resampling.AVERAGE, pixels.bands(), null, List.of(), List.of()),
                    pixels,
                    level,
                    kernel));
    Predicate<TexelBox> wanted = Compositor.reachedBy(sheet, grid).and(pile::isOpen);
    warper.expect(pile.box, wanted);
    Summary[] summaries = Summary.blank(pile.box, planes);
    warper.fill(kernel.begin(summaries, offsetsOf(sheet, pile), pile.slivers), wanted);
    for (int texel = 0; geoid != null && texel < pile.box.area(); texel++) {
      for (Summary summary : summaries) {
        if (summary.cover[texel] > 0 && Double.isNaN(summary.mean[texel])) {
          throw geoid.lacksData(sheet.first().location());
        }
      }
    }
    return summaries;
  }

  private OpenSource open(List<Sheet> sheets) {
    return new StackedPixels(
        IntStream.range(0, sheets.size())
            .mapToObj(i -> sheets.get(i).open(storage, sheets.get(i).grid(), stacks.get(i).bands()))
            .toList());
  }

  /** What the blends and the geoid add to a sheet's pixels, for each plane and texel. */
  private double[][] offsetsOf(Sheet sheet, SummaryPile pile) {
    int sign = first.shiftOf(sheet.first());
    if (geoid == null || sign == 0) {
      return pile.lifts;
    }
    double[] heights = geoid.heightsIn(pile.box);
    return Arrays.stream(pile.lifts)
        .map(
            lifts ->
                IntStream.range(0, heights.length)
                    .mapToDouble(
                        texel -> sign * heights[texel] + (lifts.length == 0 ? 0 : lifts[texel]))
                    .toArray())
        .toArray(double[][]::new);
  }

  @Override
  public void close() throws IOException {
    try (warpers) {
      for (Compositor blender : blenders) {
        blender.close();
      }
      if (geoid != null) {
        geoid.close();
      }
    }
  }
}

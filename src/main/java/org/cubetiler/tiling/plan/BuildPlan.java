package org.cubetiler.tiling.plan;

import static org.cubetiler.base.failure.BadInputException.require;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.cubetiler.base.codec.tile.Quantizer;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.codec.tile.TileImages;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.CatmullRom;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.input.layer.Sheet;
import org.cubetiler.input.layer.Source;
import org.cubetiler.pyramid.store.Depth;
import org.cubetiler.pyramid.store.LayerSummary;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.SolidAngleForm;
import org.cubetiler.tiling.composite.Compositor;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.tiling.texel.WarpSettings;

/**
 * A build with every default settled: the layers as they were understood, the shape of the tree,
 * and the pyramid's settings. A task gets it {@link #within} its own vicinity.
 */
public record BuildPlan(
    Storage storage,
    LayerStack stack,
    TileTree tree,
    PyramidSettings settings,
    boolean typeWasAsked,
    String output)
    implements Serializable {

  /** Settles the defaults from each layer's files, and refuses what cannot be built. */
  public static BuildPlan of(BuildOptions options, Storage storage, LayerStack stack) {
    Double fill = options.source.fill();
    TileTree tree =
        new TileTree(options.grid(), stack, options.depth(), options.maxLevel, fill != null);
    TileEncoding encoding =
        TileEncoding.choose(
            stack.bands(), options.format, options.dataType, fill == null && stack.hasGaps());
    boolean classes = stack.layers().get(0).resampling() == Resampling.MODE;
    PyramidSettings settings =
        new PyramidSettings(
            options.grid(),
            options.border,
            new PyramidSettings.Levels(
                options.depth(),
                tree.maxLevel(),
                options.depth() == Depth.ADAPTIVE ? options.maxLevel : null),
            classes
                ? Resampling.MODE
                : options.source.resampling == Resampling.MODE
                    ? Resampling.AUTO
                    : options.source.resampling,
            fill,
            stack.keepsEncoding() ? encoding : encoding.sparingValuesOf(stack.bands()),
            options.precision.in(stack.vertical()),
            encoding.format().quality(options.quality),
            stack.figure(),
            options.solidAngles,
            options.layout);
    checkPrecision(settings, stack);
    TileImages.requireSupport(encoding.format());
    BuildPlan plan =
        new BuildPlan(
            storage, stack, tree, settings, options.dataType != null, options.outputLocation());
    if (fill != null) {
      plan.checkFill(fill);
    }
    return plan;
  }

  private static void checkPrecision(PyramidSettings settings, LayerStack stack) {
    if (!settings.precision().rounds()) {
      return;
    }
    Bands bands = stack.bands();
    require(
        settings.resampling() != Resampling.MODE
            && bands.palette().isEmpty()
            && !stack.vertical().classes(),
        "--precision would turn classes into other classes; leave it out");
    require(
        !bands.rgb() && !bands.alpha(),
        "--precision is for measurements, not for "
            + bands.describe()
            + "; for smaller tiles of colour use --format webp or jpeg, and --quality");
    DataType type = settings.encoding().bands().type();
    require(
        type.isFloat(),
        "--precision is for floats and the terrain formats, but the tiles would hold "
            + type
            + "; add --data-type float32, or --format terrarium");
    require(
        !settings.precision().auto() || !settings.body().equals(Body.UNKNOWN),
        "--precision auto needs the body's size; give it with --body, or give a step");
  }

  private void checkFill(double fill) {
    Bands bands = stack.bands();
    try {
      if (bands.isSrgb() && !bands.type().holds(bands.stored(0, fill))) {
        throw new BadInputException(
            8 * bands.type().bytes()
                + "-bit colour takes a whole number from 0 to "
                + Numbers.exact(bands.type().max()));
      }
      for (int band = 0; band < bands.count() - (bands.alpha() ? 1 : 0); band++) {
        quantizer().check(band, bands.stored(band, fill));
      }
    } catch (BadInputException e) {
      throw e.in("--fill " + Numbers.exact(fill));
    }
  }

  /** This plan, with only the files and the part of the tree that some blocks need. */
  public BuildPlan within(Vicinity near) {
    return new BuildPlan(storage, near.stack(), near.tree(), settings, typeWasAsked, output);
  }

  /** The same plan with an adaptive tree, if that could have fewer tiles. */
  public Optional<BuildPlan> madeAdaptive() {
    return settings.depth() == Depth.UNIFORM && tree.hasCoarserFiles()
        ? Optional.of(
            new BuildPlan(
                storage,
                stack,
                new TileTree(
                    settings.grid(),
                    stack,
                    Depth.ADAPTIVE,
                    settings.maxLevel(),
                    settings.fill() != null),
                settings,
                typeWasAsked,
                output))
        : Optional.empty();
  }

  /** The level that so many pixels per 360° of a layer ask for. */
  public int levelOf(Layer layer, double resolution) {
    return TileTree.ownLevel(settings.grid(), layer, resolution, settings.maxLevel());
  }

  /** A standing pyramid's settings, with those that follow the files made this plan's own. */
  public PyramidSettings updated(PyramidSettings standing) {
    // The fit gives all that the other forms of solid angles do, so it may take their place.
    boolean fitted = settings.solidAngles() == SolidAngleForm.FIT;
    return withOwnEncoding(fitted ? standing.with(SolidAngleForm.FIT) : standing);
  }

  private PyramidSettings withOwnEncoding(PyramidSettings standing) {
    TileEncoding old = standing.encoding();
    TileEncoding own = settings.encoding();
    if ((!stack.keepsEncoding() || stack.converts())
        && (!typeWasAsked || old.bands().type() == own.bands().type())) {
      return standing.with(new TileEncoding(old.format(), own.bands(), own.mask()));
    }
    // Gaps open and close as files come and go, and so does the value that all files mark them
    // with.
    return old.marksGaps() == own.marksGaps() && stack.files().size() == 1
        ? standing
        : standing.with(
            new TileEncoding(
                old.format(),
                old.bands().withNodata(own.bands().nodata()).withDeepSrgb(own.bands().deepSrgb()),
                own.mask()));
  }

  /** What the manifest says of each layer, apart from its tiles. */
  public List<LayerSummary> layerSummaries(ToLongFunction<String> tiles) {
    return stack.layers().stream()
        .filter(layer -> stack.recordsLayers())
        .map(layer -> summaryOf(layer, tiles.applyAsLong(layer.name())))
        .toList();
  }

  public LayerSummary summaryOf(Layer layer, long tiles) {
    Source source = layer.source();
    return new LayerSummary(
        layer.name(),
        layer.credit(),
        levelOf(layer, source.resolution()),
        tiles,
        source.files().size(),
        360 / source.resolution(),
        source.extent());
  }

  private double resolution() {
    return stack.layers().stream()
        .mapToDouble(layer -> layer.source().resolution())
        .max()
        .orElseThrow();
  }

  public PyramidFolder folder() {
    return new PyramidFolder(storage, output);
  }

  public BadInputException noData() {
    boolean coarse = settings.maxLevel() < settings.grid().levelFor(resolution());
    return new BadInputException(
            coarse
                ? "found no data under the centre of any texel; raise --max-level"
                : "found no data: every pixel is missing")
        .in(stack.name());
  }

  public Quantizer quantizer() {
    return quantizer(0);
  }

  /** A quantizer that rounds to multiples of a physical step. */
  public Quantizer quantizer(double step) {
    return new Quantizer(stack.bands(), settings.encoding(), step);
  }

  public WarpSettings warpSettings() {
    Quantizer quantizer = quantizer();
    Bands bands = stack.bands();
    List<Double> lowest = new ArrayList<>();
    List<Double> highest = new ArrayList<>();
    for (int band = 0; band < bands.count(); band++) {
      boolean alpha = bands.alpha() && band == bands.count() - 1;
      lowest.add(alpha ? 0 : quantizer.lowest(band));
      highest.add(alpha ? bands.opaque() : quantizer.highest(band));
    }
    return new WarpSettings(
        settings.grid(),
        settings.border(),
        settings.resampling(),
        bands,
        settings.fill(),
        lowest,
        highest);
  }

  /** The layers' texels, for one thread. */
  public Compositor openLayers() {
    Map<String, Integer> levels = new HashMap<>();
    // Whether to smooth depends on every file, and few blocks ask.
    Map<String, Boolean> smooth = new HashMap<>();
    return new Compositor(
        warpSettings(),
        stack,
        sheetAlone().orElse(null),
        layer ->
            levels.computeIfAbsent(
                layer.name(), name -> levelOf(layer, layer.source().resolution())),
        (layer, sheet, level) ->
            magnifies(layer, sheet, level)
                    && smooth.computeIfAbsent(layer.name(), name -> smoothsMagnified())
                ? Resampling.CUBIC
                : layer.resampling(),
        storage);
  }

  /**
   * Whether a leaf of a level is so much finer than a sheet that {@code auto} would show facets.
   */
  boolean magnifies(Layer layer, Sheet sheet, int level) {
    CubeGrid grid = settings.grid();
    return layer.resampling() == Resampling.AUTO
        && grid.texelsPerSide(level) >= CatmullRom.SMOOTH_FROM * grid.texelsPerSide(levelOf(sheet));
  }

  /** The first level that is as fine as a sheet. */
  int levelOf(Sheet sheet) {
    return settings.grid().levelFor(360 / sheet.span().finestStep());
  }

  /** Whether the sheets that a leaf {@link #magnifies} are resampled as by {@code cubic}. */
  boolean smoothsMagnified() {
    return settings.depth() == Depth.ADAPTIVE && stack.vertical().mayBeHeights(stack.bands());
  }

  /**
   * The sheet of plain, equirectangular inputs that have no other and are only resampled. With a
   * fill it must not be far finer than the texels, as the fill would be read in its pixels all over
   * the sphere.
   */
  Optional<Sheet> sheetAlone() {
    return stack
        .onlySheet()
        .filter(
            sheet ->
                stack.fillsPixels()
                    && stack.datum() == null
                    && sheet.span() instanceof Grid
                    && (settings.fill() == null
                        || sheet.span().coversSphere()
                        || settings.grid().levelFor(resolution()) <= settings.maxLevel() + 2));
  }
}

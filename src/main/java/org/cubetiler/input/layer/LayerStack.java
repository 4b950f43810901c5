package org.cubetiler.input.layer;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.geometry.cube.BoxIndex;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.file.SourceFile;
import org.jspecify.annotations.Nullable;

/**
 * All that a build reads: layers, of which the later ones lie on top.
 *
 * @param bands those in which every file is read
 * @param plain whether it is plain inputs at a uniform depth, and not layers. Such a pyramid has
 *     format version 1, whose rules differ in {@link #recordsLayers}, {@link #fillsPixels} and
 *     {@link #keepsEncoding}.
 * @param datum null if heights stay as they are
 * @param vertical what is known of the planet's values
 */
public record LayerStack(
    List<Layer> layers,
    Bands bands,
    Figure figure,
    boolean plain,
    @Nullable HeightDatum datum,
    Vertical vertical)
    implements Serializable {
  /**
   * Refuses layers that cannot be parts of one planet.
   *
   * @param asColours whether classes are to be read as the colours of their palette
   * @param inMetres whether lengths must be converted even if all files have the same unit
   */
  public static LayerStack of(
      List<Layer> given,
      boolean plain,
      boolean asColours,
      boolean inMetres,
      @Nullable HeightDatum datum) {
    List<Layer> layers = Units.agreedLayers(given, inMetres || datum != null);
    Function<SourceFile, String> nameOf =
        file ->
            layers.stream()
                .filter(layer -> layer.source().files().contains(file))
                .map(layer -> "layer '" + layer.name() + "' (" + file.location() + ")")
                .findFirst()
                .orElseThrow();
    List<SourceFile> files = filesOf(layers);
    Figure figure = Figure.of(files, nameOf);
    Bands common = CommonBands.of(files, asColours, nameOf);
    if (!asColours) {
      common = CommonBands.holdingEveryCode(files, common);
    }
    if (converts(files, datum) && common.palette().isEmpty()) {
      common =
          common
              .withType(common.type() == DataType.FLOAT64 ? DataType.FLOAT64 : DataType.FLOAT32)
              .withScale(1, 0);
    }
    return new LayerStack(
        layers,
        common.withNodata(CommonBands.nodataOf(files, common)),
        figure,
        plain,
        datum,
        verticalOf(files, datum));
  }

  private static boolean converts(List<SourceFile> files, @Nullable HeightDatum datum) {
    return files.stream()
        .anyMatch(
            file ->
                (file.vertical().inMetres() && file.bands().isScaled())
                    || (datum != null && datum.shiftOf(file) != 0));
  }

  /** Whether some values are brought into metres, or onto another datum. */
  public boolean converts() {
    return converts(files(), datum);
  }

  /** How often the geoid's height is added to a file's values: 1, 0 or -1. */
  public int shiftOf(SourceFile file) {
    return datum == null ? 0 : datum.shiftOf(file);
  }

  private static Vertical verticalOf(List<SourceFile> files, @Nullable HeightDatum datum) {
    Vertical common = Units.common(files);
    if (datum == null) {
      // A layer that says nothing may hold either kind.
      boolean declared =
          files.stream().allMatch(file -> file.vertical().heights() != null)
              && common.heights() != null;
      return declared
          ? common
          : Vertical.UNKNOWN
              .withUnit(Objects.requireNonNullElse(common.unit(), ""))
              .counted(common.depths() ? Positive.DOWN : null);
    }
    boolean shifted = files.stream().anyMatch(file -> datum.shiftOf(file) != 0);
    return common
        .withUnit("m")
        .above(datum.heights(), shifted ? datum.geoid().name() : common.geoid());
  }

  /** Whether the manifest and the index name the layers. */
  public boolean recordsLayers() {
    return !plain;
  }

  /** Whether a fill stands in for missing pixels under the kernels, and not for missing texels. */
  public boolean fillsPixels() {
    return plain && !blends();
  }

  /**
   * Whether tiles keep the files' own type and way to mark a gap, so that another is a new setting.
   */
  public boolean keepsEncoding() {
    return plain;
  }

  public boolean blends() {
    return layers.stream().anyMatch(layer -> layer.blend() > 0);
  }

  private static List<SourceFile> filesOf(List<Layer> layers) {
    return layers.stream().flatMap(layer -> layer.source().files().stream()).toList();
  }

  /** Every layer's files, from the bottom up. */
  public List<SourceFile> files() {
    return filesOf(layers);
  }

  /** The name by which messages call the inputs. */
  public String name() {
    return layers.size() == 1
        ? layers.get(0).source().name()
        : "layers " + layers.stream().map(Layer::name).collect(Collectors.joining(", "));
  }

  /** The one sheet, if there is no other. */
  public Optional<Sheet> onlySheet() {
    return layers.size() == 1 ? layers.get(0).source().onlySheet() : Optional.empty();
  }

  /** Returns a stack in which each file whose id is in the map is replaced by its copy there. */
  public LayerStack withCopies(Map<UUID, SourceFile> copies) {
    UnaryOperator<SourceFile> copyOf = file -> copies.getOrDefault(file.id(), file);
    return copies.isEmpty() ? this : withSources(source -> source.withFiles(copyOf));
  }

  /** Returns a stack whose layers are resampled by area average; classes keep their mode. */
  public LayerStack averaged() {
    List<Layer> changed =
        layers.stream()
            .map(
                layer ->
                    layer.resampling() == Resampling.MODE ? layer : layer.with(Resampling.AVERAGE))
            .toList();
    return new LayerStack(changed, bands, figure, plain, datum, vertical);
  }

  /** These layers for a task that reads only some areas. They have only the files near those. */
  public LayerStack near(List<ReadArea> areas) {
    return withSources(source -> source.near(areas));
  }

  private LayerStack withSources(UnaryOperator<Source> change) {
    List<Layer> changed =
        layers.stream().map(layer -> layer.with(change.apply(layer.source()))).toList();
    return new LayerStack(changed, bands, figure, plain, datum, vertical);
  }

  /** The files that can bear on the texels of an area, from the bottom up. */
  public List<SourceFile> filesNear(ReadArea area) {
    return layers.stream()
        .map(Layer::source)
        .flatMap(source -> source.filesNear(area).mapToObj(source.files()::get))
        .toList();
  }

  /**
   * Whether tiles must be able to mark a missing texel. Plain inputs keep their own way to mark
   * one, although another file may fill every gap.
   */
  public boolean hasGaps() {
    List<SourceFile> files = files();
    boolean marked =
        bands.nodata() != null
            || files.stream().anyMatch(file -> file.header().masked() || isSentinel(file.bands()));
    return (keepsEncoding() && marked)
        || layers.stream().noneMatch(layer -> layer.source().isWhole());
  }

  /** Whether a file's no-data value is what tiles of its type take by default. */
  private static boolean isSentinel(Bands bands) {
    Double nodata = bands.nodata();
    return nodata != null && (nodata.isNaN() || (nodata < 0 && nodata == bands.type().min()));
  }

  /** The files that lie wholly under later ones that have no missing or transparent pixel. */
  public Set<UUID> hiddenFiles() {
    List<SourceFile> files = files();
    BoxIndex opaque =
        new BoxIndex(
            files.size(), file -> isOpaque(files.get(file)) ? files.get(file).extent() : null);
    Set<UUID> hidden = new HashSet<>();
    for (int i = 0; i < files.size(); i++) {
      int position = i;
      LonLatBox extent = files.get(i).extent();
      List<SourceFile> above =
          extent == null
              ? List.of()
              : opaque
                  .under(extent)
                  .filter(other -> other > position)
                  .mapToObj(files::get)
                  .toList();
      if (extent != null && !blends() && !above.isEmpty() && Extents.cover(above, extent)) {
        hidden.add(files.get(i).id());
      }
    }
    return hidden;
  }

  private static boolean isOpaque(SourceFile file) {
    Bands own = file.bands();
    // Only an equirectangular file is known to cover its whole extent.
    return file.grid() instanceof Grid
        && !file.hasGaps()
        && !own.alpha()
        && (own.palette().isEmpty() || !CommonBands.coloursOf(own).alpha());
  }
}

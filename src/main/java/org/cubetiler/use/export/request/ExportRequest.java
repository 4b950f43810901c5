package org.cubetiler.use.export.request;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.WebType;
import org.cubetiler.base.raster.Body;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.ownership.OutputKind;
import org.cubetiler.pyramid.ownership.StoppedExport;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.query.TileSearch;
import org.cubetiler.pyramid.store.LayerSummary;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.jspecify.annotations.Nullable;

/**
 * An export's options, with the pyramids that it reads.
 *
 * @param output a location, where the options have the user's text
 * @param defaultLevel the finest level to read, unless the options name one
 */
public record ExportRequest(
    ExportOptions options,
    Pyramid pyramid,
    @Nullable Pyramid imagery,
    String output,
    int defaultLevel)
    implements Serializable {
  public ExportForm form() {
    return options.form();
  }

  public @Nullable Integer level() {
    return options.level;
  }

  public @Nullable Integer width() {
    return options.width;
  }

  public @Nullable MaxError maxError() {
    return options.maxError;
  }

  /** The region that is exported: the whole sphere, unless it has --bounds. */
  public LonLatBox region() {
    return options.bounds == null
        ? LonLatBox.SPHERE
        : options.bounds.near(0).clippedTo(LonLatBox.SPHERE);
  }

  /** Whether a tile with these bounds is part of the region. */
  public boolean reaches(LonLatBox tile) {
    return options.bounds == null || tile.overlap(options.bounds) > 0;
  }

  /** Refuses --bounds without data, and otherwise makes the deepest level in them the default. */
  public ExportRequest narrowed() throws IOException {
    if (options.bounds == null) {
      return this;
    }
    TileReader tiles = TileReader.forWalk(pyramid);
    int level = Math.min(settings().maxLevel(), manifest().likelyLevel(region()));
    while (level > 0
        && TileSearch.first(
                TileAddress.FACES,
                level,
                tile -> reaches(grid().bounds(tile)) && tiles.index().find(tile).isPresent())
            .isEmpty()) {
      level--;
    }
    // The search ends at nodes of a few texels.
    int fine = level + Integer.numberOfTrailingZeros(Integer.highestOneBit(grid().tileSize() / 2));
    if (TileSearch.first(
            TileAddress.FACES, fine, node -> reaches(grid().bounds(node)) && tiles.hasData(node))
        .isEmpty()) {
      throw noDataInBounds();
    }
    return new ExportRequest(
        options, pyramid, imagery, output, Math.max(level, manifest().evenLevel()));
  }

  public BadInputException noDataInBounds() {
    return new BadInputException(
        "--bounds " + region().edges() + " hold no data; the order is west,south,east,north");
  }

  public boolean isFolder() {
    return switch (form()) {
      case EQUIRECT, CROSS, KTX2 -> false;
      case XYZ -> !output.toLowerCase(Locale.ROOT).endsWith(".pmtiles");
      case FACES, VRT, PANNELLUM, TILES_3D, QUANTIZED_MESH -> true;
    };
  }

  /** The kind of folder that it writes, if that is one of many tiles. */
  public Optional<OutputKind> kind() {
    return switch (form()) {
      case TILES_3D -> Optional.of(OutputKind.TILES_3D);
      case QUANTIZED_MESH -> Optional.of(OutputKind.QUANTIZED_MESH);
      case XYZ -> isFolder() ? Optional.of(OutputKind.XYZ) : Optional.empty();
      case PANNELLUM -> Optional.of(OutputKind.PANNELLUM);
      case EQUIRECT, CROSS, FACES, VRT, KTX2 -> Optional.empty();
    };
  }

  /** The pyramids that it reads. */
  public List<Pyramid> pyramids() {
    return imagery == null ? List.of(pyramid) : List.of(pyramid, imagery);
  }

  /** Where the export keeps its records. A folder may hold exports of several forms. */
  public String records() {
    return isFolder()
        ? Locations.child(output, StoppedExport.RECORDS + "/" + form())
        : output + StoppedExport.RECORDS;
  }

  /**
   * The location of one of its files, by a path within its folder; a single file's path is its
   * name.
   */
  public String locate(String path) {
    return Locations.child(isFolder() ? output : Locations.parent(output), path);
  }

  /** The credits of some of the layers, each once. */
  public Stream<String> credits(Predicate<LayerSummary> wanted) {
    return pyramids().stream()
        .flatMap(read -> read.manifest().layers().stream())
        .filter(wanted)
        .flatMap(layer -> Stream.ofNullable(layer.credit()))
        .distinct();
  }

  /** All credits, for a client that reads them as HTML. */
  public String attribution() {
    return credits(layer -> true).map(Markup::escape).collect(Collectors.joining("; "));
  }

  /** Fails if what has been read may mix the tiles from before and after an update. */
  public void requireUnmixed() throws IOException {
    for (Pyramid read : pyramids()) {
      if (read.mayBeMixed()) {
        throw new IOException(
            read.folder().location()
                + " was updated while it was exported; when its build has finished, export again,"
                + " or use --layout packed, whose updates are atomic");
      }
    }
  }

  public PyramidSettings settings() {
    return pyramid.settings();
  }

  public Manifest manifest() {
    return pyramid.manifest();
  }

  public CubeGrid grid() {
    return settings().grid();
  }

  public Body body() {
    return settings().body();
  }

  public TileEncoding encoding() {
    return settings().encoding();
  }

  public Storage storage() {
    return pyramid.folder().storage();
  }

  /**
   * By default tiles follow the tree to its end, and an image of the sphere stops where it would
   * magnify a leaf.
   */
  public int levelOrFinest() {
    return Objects.requireNonNullElse(level(), defaultLevel);
  }

  /** Texels along a face, at the level that is exported. */
  public long side() {
    return settings().grid().texelsPerSide(levelOrFinest());
  }

  public void writeFile(String path, byte[] bytes) throws IOException {
    String location = locate(path);
    Optional<WebType> type = WebType.of(path, bytes);
    if (type.isPresent()) {
      storage().publish(location, bytes, type.get());
    } else {
      storage().write(location, bytes);
    }
  }

  public void writeFile(String path, String text) throws IOException {
    writeFile(path, text.getBytes(StandardCharsets.UTF_8));
  }

  public void require(boolean possible, String otherwise) {
    options.require(possible, otherwise);
  }

  /** Refuses a level that does not fit, and names the finest that does. */
  public void requireSize(IntPredicate fits, String limit) {
    int fitting = IntStream.range(0, levelOrFinest()).filter(fits).max().orElse(-1);
    require(
        fits.test(levelOrFinest()),
        "is limited to "
            + limit
            + ", and level "
            + levelOrFinest()
            + " has more; "
            + (fitting < 0 ? "build with a smaller --tile-size" : "use --level " + fitting));
  }
}

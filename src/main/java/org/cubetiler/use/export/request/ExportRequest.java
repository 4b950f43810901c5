package org.cubetiler.use.export.request;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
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
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.WebType;
import org.cubetiler.base.raster.Body;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.pyramid.ownership.OutputKind;
import org.cubetiler.pyramid.store.LayerSummary;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.ManifestWriter;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.jspecify.annotations.Nullable;

/** An export as the user asks for it. What is null takes its default. */
public record ExportRequest(
    Pyramid pyramid,
    ExportForm form,
    String output,
    @Nullable Integer level,
    @Nullable Integer width,
    @Nullable Pyramid imagery,
    @Nullable MaxError maxError,
    ImageOptions images,
    boolean overwrite)
    implements Serializable {
  /** Refuses the options that its form does not take. */
  public void requireOwnOptions() {
    if (level != null) {
      pyramid.settings().requireLevel(level);
    }
    require(
        width == null || form == ExportForm.EQUIRECT,
        "takes no --width; choose its size with --level");
    require(imagery == null || form == ExportForm.TILES_3D, "takes no --imagery");
    require(
        maxError == null || form == ExportForm.TILES_3D || form == ExportForm.QUANTIZED_MESH,
        "takes no --max-error");
    require(
        images.equals(ImageOptions.DEFAULTS) || form == ExportForm.XYZ,
        "takes no --format, --precision or --quality");
  }

  public boolean isFolder() {
    return switch (form) {
      case EQUIRECT, CROSS, KTX2 -> false;
      case XYZ -> !output.toLowerCase(Locale.ROOT).endsWith(".pmtiles");
      case FACES, VRT, PANNELLUM, TILES_3D, QUANTIZED_MESH -> true;
    };
  }

  /** The kind of folder that it writes, if that is one of many tiles. */
  public Optional<OutputKind> kind() {
    return switch (form) {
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

  /** A digest that is the same for two requests that write the same bytes. */
  public String identity() {
    Digest digest =
        new Digest()
            .add(
                Arrays.asList(
                        form,
                        level,
                        maxError,
                        images,
                        getClass().getPackage().getImplementationVersion())
                    .toString());
    pyramids().forEach(read -> digest.add(ManifestWriter.toText(read.manifest())));
    return digest.shortHex();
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

  /** Refuses an output that may not be written. With {@code replace}, one of ours may be there. */
  public void requireUsableOutput(boolean replace) throws IOException {
    for (Pyramid read : pyramids()) {
      if (read.folder().contains(output)) {
        throw new BadInputException("--output must lie outside the pyramid's folder").in(output);
      }
    }
    Optional<FileInfo> existing = storage().find(output);
    if (existing.isEmpty()) {
      return;
    }
    if (existing.get().folder() != isFolder()) {
      throw new BadInputException(
              isFolder()
                  ? "is a file, but --as " + form + " writes a folder"
                  : "is a folder, but --as " + form + " writes a file")
          .in(output);
    }
    if (!replace && isFolder()) {
      storage().list(Scope.under(output), ExportRequest::requireEmpty);
    } else if (!replace) {
      requireEmpty(existing.get());
    } else if (kind().isPresent()) {
      kind().get().requireReplaceable(storage(), output);
    }
  }

  private static void requireEmpty(FileInfo file) {
    if (file.length() > 0) {
      throw new BadInputException("is already there; choose another --output, or add --overwrite")
          .in(file.location());
    }
  }

  /** Fails if what has been read may mix the tiles from before and after an update. */
  public void requireUnmixed() throws IOException {
    for (Pyramid read : pyramids()) {
      if (read.mayBeMixed()) {
        throw new IOException(
            read.folder().location()
                + " was updated while it was exported; when its build has finished, export again"
                + " with --overwrite, or use --layout packed, whose updates are atomic");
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
   * By default tiles follow the tree to its end, and an image stops where it would magnify a leaf.
   */
  public int levelOrFinest() {
    return Objects.requireNonNullElse(
        level, form.followsTree() ? settings().maxLevel() : pyramid.manifest().evenLevel());
  }

  /** Texels along a face, at the level that is exported. */
  public long side() {
    return settings().grid().texelsPerSide(levelOrFinest());
  }

  public void writeFile(String path, byte[] bytes) throws IOException {
    String location = Locations.child(output, path);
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
    if (!possible) {
      throw new BadInputException("--as " + form + " " + otherwise);
    }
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

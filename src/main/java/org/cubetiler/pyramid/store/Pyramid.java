package org.cubetiler.pyramid.store;

import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.tile.TileCodec;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.Face;

/** A pyramid that is open for reading. */
public record Pyramid(PyramidFolder folder, Manifest manifest) implements Serializable {

  /** Opens the pyramid in a folder, which may also be named by its manifest. */
  public static Pyramid open(Storage storage, String location) throws IOException {
    return find(storage, location)
        .orElseThrow(
            () ->
                new BadInputException("is not a pyramid: it has no " + PyramidPaths.MANIFEST)
                    .in(location));
  }

  public static Optional<Pyramid> find(Storage storage, String location) throws IOException {
    PyramidFolder folder =
        new PyramidFolder(
            storage, location.replaceFirst("/" + Pattern.quote(PyramidPaths.MANIFEST) + "$", ""));
    String file = folder.locate(PyramidPaths.MANIFEST);
    return storage
        .snapshot(file)
        .map(text -> new Pyramid(folder, ManifestReader.read(file, text.text())));
  }

  /** Whether a manifest that cannot be read is whole, but of a format that came after ours. */
  public static boolean isOfLaterRelease(PyramidFolder folder) throws IOException {
    return folder
        .storage()
        .snapshot(folder.locate(PyramidPaths.MANIFEST))
        .filter(text -> ManifestReader.isLater(text.text()))
        .isPresent();
  }

  public PyramidSettings settings() {
    return manifest.settings();
  }

  /** The pyramid as it is now, if an update may have changed it in place; otherwise this one. */
  Pyramid latest() throws IOException {
    return settings().layout() == Layout.FILES ? open(folder.storage(), folder.location()) : this;
  }

  /** The rows in one file of the index, of any face, within a range of levels and positions. */
  public List<IndexRow> readIndex(int part, IndexTable.Range range) throws IOException {
    String path = PyramidPaths.part(manifest.index(), part);
    try (OpenFile file = folder.open(path)) {
      return IndexTable.read(file, folder.locate(path), settings(), range);
    }
  }

  private Collection<String> solidAngleFiles() throws IOException {
    String list = manifest.solidAngleFiles();
    return list == null
        ? IntStream.range(0, manifest.indexParts()).mapToObj(PyramidPaths::partName).toList()
        : LookupTable.readNames(folder, list);
  }

  /** The paths of all that the manifest names, apart from the tiles of the files layout. */
  public Set<String> filesBesideTiles() throws IOException {
    Set<String> paths = new HashSet<>(Set.of(PyramidPaths.MANIFEST, PyramidPaths.PREVIEW));
    for (int part = 0; part < manifest.indexParts(); part++) {
      paths.add(PyramidPaths.part(manifest.index(), part));
    }
    String solidAngles = manifest.solidAngles();
    if (solidAngles != null) {
      solidAngleFiles().forEach(name -> paths.add(solidAngles + "/" + name));
    }
    Optional.ofNullable(manifest.solidAngleFiles()).ifPresent(paths::add);
    String lookup = manifest.lookup();
    if (lookup != null) {
      paths.add(PyramidPaths.pageNames(lookup));
      LookupTable.readNames(folder, PyramidPaths.pageNames(lookup))
          .forEach(page -> paths.add(PyramidPaths.page(lookup, page)));
    }
    String catalog = manifest.catalog();
    if (catalog != null) {
      for (Face face : Face.values()) {
        paths.add(PyramidPaths.catalog(catalog, face));
        paths.addAll(ArchiveCatalog.read(folder, catalog, face).values());
      }
    }
    return paths;
  }

  /** A tile's file, exactly as the row describes it. */
  public byte[] readExactly(StoredTile row) throws IOException {
    String location = folder.locate(row.path());
    try (OpenFile file = folder.open(row.path())) {
      byte[] bytes = file.read(row.offset(), Math.toIntExact(row.length()), "tile " + row.tile());
      if (IndexRow.checksum(bytes) != row.crc32c()
          || (settings().layout() == Layout.FILES && file.length() != row.length())) {
        throw new BadInputException(
            "tile " + row.tile() + " does not match its checksum in the index");
      }
      return bytes;
    } catch (BadInputException e) {
      throw e.in(location);
    }
  }

  /** A tile's file. In the files layout an update may have replaced it, and then that is read. */
  public byte[] readBytes(StoredTile row) throws IOException {
    try {
      return readExactly(row);
    } catch (BadInputException mismatch) {
      if (settings().layout() == Layout.PACKED) {
        throw mismatch;
      }
      if (isBeingUpdated()) {
        Storage storage = folder.storage();
        String path = PyramidPaths.tile(row.tile(), settings().encoding().format());
        return storage.read(storage.file(folder.locate(path)), Integer.MAX_VALUE - 8);
      }
      // An update may also have come and gone since the row was read.
      Pyramid latest = latest();
      if (!latest.settings().isAlike(settings())) {
        throw mismatch;
      }
      return readExactly(new TileIndex(latest).find(row.tile()).orElseThrow(() -> mismatch));
    }
  }

  /** Whether a build of this folder is under way, or was stopped. */
  public boolean isBeingUpdated() throws IOException {
    return folder.find(PyramidPaths.UNFINISHED).isPresent();
  }

  /**
   * Whether an update may have replaced some of this manifest's tiles, as it does in the files
   * layout. If not, all that has been read so far is of one pyramid.
   */
  public boolean mayBeMixed() throws IOException {
    return settings().layout() == Layout.FILES && (isBeingUpdated() || !isLatest());
  }

  /** The text of an earlier release differs from ours, and is compared once it has been parsed. */
  private boolean isLatest() throws IOException {
    String own = ManifestWriter.toText(manifest);
    return folder
            .storage()
            .snapshot(folder.locate(PyramidPaths.MANIFEST))
            .filter(file -> file.text().equals(own))
            .isPresent()
        || ManifestWriter.toText(latest().manifest).equals(own);
  }

  /** A tile's physical values with its border, a plane a band, with NaN where they are missing. */
  public double[][] read(StoredTile row) throws IOException {
    return decode(row, readBytes(row));
  }

  public double[][] decode(StoredTile row, byte[] file) {
    return decode(row, file, new double[0][]);
  }

  /** It may overwrite the planes of another tile that nothing reads any more. */
  public double[][] decode(StoredTile row, byte[] file, double[][] spare) {
    TileCodec codec = settings().codec();
    try {
      return codec.decode(file, spare);
    } catch (BadInputException | IOException e) {
      throw new BadInputException("tile " + row.tile() + " cannot be decoded: " + e.getMessage())
          .in(folder.locate(row.path()));
    }
  }
}

package org.cubetiler.input.reader;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.crs.Crs;
import org.jspecify.annotations.Nullable;

/** A file that is being opened as a raster, with the other files that its format leads to. */
public final class Opening implements Closeable {
  /** Finds the files beside the named one. */
  public interface Finder {
    Optional<FileInfo> file(String location) throws IOException;
  }

  private static final int HEAD_BYTES = 4096;
  private static final int MAX_SIDE_FILE_BYTES = 16 << 20;

  private final Storage storage;
  private final ReadOptions options;

  private final Finder finder;

  private final Map<FileInfo, OpenFile> opened;
  private final List<String> notes = new ArrayList<>();
  private Vertical vertical = Vertical.UNKNOWN;
  private @Nullable Crs system;
  private final FileInfo named;
  private final ByteSource file;

  public Opening(Storage storage, FileInfo named, ReadOptions options, Finder finder)
      throws IOException {
    this.storage = storage;
    this.options = options;
    this.finder = finder;
    this.named = named;
    this.opened = new LinkedHashMap<>();
    this.file = open(named);
  }

  private Opening(Opening outer, FileInfo other) throws IOException {
    this.storage = outer.storage;
    this.options = ReadOptions.NONE;
    this.finder = location -> Optional.empty();
    this.named = other;
    this.opened = outer.opened;
    this.file = outer.open(other);
  }

  /** For a file that this one leads to, and that is a raster of its own. It is closed with this. */
  public Opening of(FileInfo other) throws IOException {
    return new Opening(this, other);
  }

  public Storage storage() {
    return storage;
  }

  public FileInfo named() {
    return named;
  }

  public String location() {
    return named.location();
  }

  public ByteSource file() {
    return file;
  }

  public ReadOptions options() {
    return options;
  }

  /** The first bytes, by which a format knows its files. */
  public byte[] head() throws IOException {
    return file.head(HEAD_BYTES);
  }

  /** The first bytes as text, a character a byte. */
  public String headText() throws IOException {
    return new String(head(), StandardCharsets.ISO_8859_1);
  }

  /** The file's name without its extension. */
  public String stem() {
    int dot = named.name().lastIndexOf('.');
    return dot < 0 ? named.name() : named.name().substring(0, dot);
  }

  /** The first of these that is beside the file. Archives often change the case of a name. */
  public Optional<FileInfo> sibling(String... names) throws IOException {
    Set<String> spellings = new LinkedHashSet<>();
    for (String name : names) {
      int dot = name.lastIndexOf('.') + 1;
      String upperExtension = name.substring(0, dot) + name.substring(dot).toUpperCase(Locale.ROOT);
      spellings.addAll(
          List.of(
              name, upperExtension, name.toLowerCase(Locale.ROOT), name.toUpperCase(Locale.ROOT)));
    }
    for (String spelling : spellings) {
      Optional<FileInfo> found = exactSibling(spelling);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /**
   * False on the web, where each side file costs a request, unless they lie in the same archive.
   */
  public boolean seesSideFiles() {
    return !Locations.isWeb(location()) || (Archives.isPacked(named) && !Archives.isAlone(named));
  }

  /** A side file that the raster can do without. */
  public Optional<FileInfo> optionalSibling(String name) throws IOException {
    return seesSideFiles() ? exactSibling(name) : Optional.empty();
  }

  public Optional<FileInfo> exactSibling(String name) throws IOException {
    // What lies beside a .gz lies beside the file in it.
    String file =
        Archives.isPacked(named) && Archives.isAlone(named)
            ? Archives.archiveOf(named).location()
            : location();
    // A name is no link, so it keeps the spelling of the address that it was made of.
    return finder.file(
        Locations.isWeb(file) && !name.contains("/")
            ? Locations.child(Locations.parent(file), name)
            : Locations.beside(file, name));
  }

  /** Opens a file that the raster's pixels depend on. */
  public ByteSource open(FileInfo info) throws IOException {
    OpenFile open = opened.get(info);
    if (open == null) {
      open = Archives.open(storage, info);
      opened.put(info, open);
    }
    return open;
  }

  /** A small file that says something about the raster. */
  public byte[] readSideFile(FileInfo info) throws IOException {
    if (!Archives.isPacked(info)) {
      return storage.read(info, MAX_SIDE_FILE_BYTES);
    }
    if (info.length() > MAX_SIDE_FILE_BYTES) {
      throw new BadInputException("is above the limit of 16 MiB for a side file")
          .in(info.location());
    }
    try (OpenFile side = Archives.open(storage, info)) {
      return side.head(MAX_SIDE_FILE_BYTES);
    }
  }

  /** Records something that the user should know of how the file was understood. */
  public void note(String note) {
    if (!notes.contains(note)) {
      notes.add(note);
    }
  }

  /**
   * Records the unit that the file gives its values, over any that its coordinate system implies.
   */
  public void declareUnit(String unit) {
    vertical = vertical.withUnit(unit);
  }

  /** Records what is not yet known of its values' unit and datum. */
  public void declare(Vertical more) {
    vertical = vertical.or(more);
  }

  /**
   * Reads the file's own place only for what its system says of heights, without notes or refusals.
   */
  public void declareHeightsOf(Locating.OwnPlace place) throws IOException {
    int known = notes.size();
    try {
      place.read();
    } catch (BadInputException unusable) {
      // Another file places this one, so its own place need not be readable.
    }
    notes.subList(known, notes.size()).clear();
  }

  public Vertical vertical() {
    return vertical;
  }

  /** Records the coordinate system that holds, whatever else names one. */
  void settleSystem(Crs crs) {
    system = crs;
  }

  @Nullable Crs settledSystem() {
    return system;
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** The named file, and each other that was opened. */
  public List<FileInfo> files() {
    return List.copyOf(opened.keySet());
  }

  @Override
  public void close() throws IOException {
    for (Closeable each : opened.values()) {
      each.close();
    }
  }
}

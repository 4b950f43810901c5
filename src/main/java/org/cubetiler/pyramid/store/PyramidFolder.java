package org.cubetiler.pyramid.store;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Storage;

/** The files of a pyramid, by their paths within its folder. */
public record PyramidFolder(Storage storage, String location) implements Serializable {
  public String locate(String path) {
    return Locations.child(location, path);
  }

  /** The path of a file that lies in this folder. */
  public String pathOf(FileInfo file) {
    return file.location().substring(locate("").length());
  }

  /** Whether a build here would remove or replace this file. */
  public boolean owns(FileInfo file) {
    return !file.folder() && contains(file.location()) && PyramidPaths.isOwn(pathOf(file));
  }

  public Optional<FileInfo> find(String path) throws IOException {
    return storage.find(locate(path));
  }

  /** The location of a file that the pyramid itself names, and that must not lead out of it. */
  public String locateInside(String path) {
    if (!PyramidPaths.staysInside(path)) {
      throw new BadInputException("lies outside the pyramid").in(locate(path));
    }
    return locate(path);
  }

  public OpenFile open(String path) throws IOException {
    return storage.open(storage.file(locateInside(path)));
  }

  /** Whether a location is this folder, or lies in it. */
  public boolean contains(String other) {
    return Locations.child(other, "").startsWith(locate(""));
  }

  public void write(String path, byte[] bytes) throws IOException {
    storage.write(locate(path), bytes);
  }

  /** Writes a file, unless {@code compare} finds it there already. Returns whether it wrote. */
  public boolean update(String path, byte[] bytes, boolean compare) throws IOException {
    boolean differs = !compare || !holds(path, bytes);
    if (differs) {
      write(path, bytes);
    }
    return differs;
  }

  public void write(String path, String text) throws IOException {
    write(path, text.getBytes(StandardCharsets.UTF_8));
  }

  public void delete(String path) throws IOException {
    storage.delete(locate(path));
  }

  public void deleteAll(Collection<String> paths) throws IOException {
    storage.deleteAll(paths.stream().map(this::locate).toList());
  }

  /** Whether a file is there with exactly these bytes. */
  public boolean holds(String path, byte[] bytes) throws IOException {
    Optional<FileInfo> file = find(path).filter(found -> found.length() == bytes.length);
    return file.isPresent() && Arrays.equals(storage.read(file.get(), bytes.length), bytes);
  }

  /** Where a build keeps tiled copies of its inputs while it runs. */
  public String copies() {
    return locate(PyramidPaths.COPIES);
  }
}

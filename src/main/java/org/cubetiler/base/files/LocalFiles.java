package org.cubetiler.base.files;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The local disk, through the JDK. Hadoop's own local file system writes checksum side files, and
 * without its native library starts a process for each file that it creates.
 */
final class LocalFiles implements FileStore {
  private static final int MAX_NAME_BYTES = 255;

  /** What is there but cannot be looked at is an error: a side file would otherwise be ignored. */
  @Override
  public Optional<FileInfo> find(String location) throws IOException {
    Path path = Path.of(location);
    BasicFileAttributes file;
    try {
      file = Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    } catch (AccessDeniedException e) {
      throw new BadInputException("may not be read: permission denied").in(location);
    } catch (FileSystemException e) {
      // Java has no exception of its own for a name that is too long, or for one under a file.
      if (Locations.name(location).getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES
          || find(Locations.parent(location)).filter(FileInfo::folder).isEmpty()) {
        return Optional.empty();
      }
      throw e;
    }
    try {
      file = file.isSymbolicLink() ? Files.readAttributes(path, BasicFileAttributes.class) : file;
    } catch (FileSystemException e) {
      throw new BadInputException(
              "is a link to " + Files.readSymbolicLink(path) + ", which cannot be followed")
          .in(location);
    }
    return Optional.of(
        new FileInfo(
            location, file.isDirectory(), file.size(), file.lastModifiedTime().toString()));
  }

  /** A link to a folder is not followed, but visited like a file: what it leads to is not ours. */
  @Override
  public void list(Scope scope, Visitor visitor) throws IOException {
    for (Path child : children(Path.of(scope.folder()))) {
      String name = child.getFileName().toString();
      String location = Locations.child(scope.folder(), name);
      if (!name.startsWith(scope.prefix())) {
        continue;
      }
      if (!Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
        visitor.visit(listed(location));
      } else if (scope.deep()) {
        list(Scope.under(location), visitor);
      } else {
        visitor.visitFolder(location);
      }
    }
  }

  /** A broken link is listed as an empty file, and fails only whoever goes on to read it. */
  private FileInfo listed(String location) throws IOException {
    FileInfo empty = new FileInfo(location, false, 0, "");
    try {
      return find(location).orElse(empty);
    } catch (BadInputException broken) {
      return empty;
    }
  }

  /** A handle that the pool closed is opened again only if the name still is the same file's. */
  @Override
  public OpenFile open(FileInfo file) throws IOException {
    Optional<FileInfo> first = find(file.location());
    PooledFile pooled =
        new PooledFile(
            file.length(),
            () -> {
              if (!find(file.location()).equals(first)) {
                throw new BadInputException("changed while it was read").in(file.location());
              }
              return handleOf(file.location());
            });
    pooled.park(handleOf(file.location()));
    return pooled;
  }

  private static PooledFile.Handle handleOf(String location) throws IOException {
    FileChannel channel = FileChannel.open(Path.of(location));
    return new PooledFile.Handle() {
      @Override
      public void readAt(long position, byte[] into, int offset, int count) throws IOException {
        read(channel, location, position, ByteBuffer.wrap(into, offset, count));
      }

      @Override
      public boolean rest() {
        return true;
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }

  static void read(FileChannel channel, String location, long position, ByteBuffer into)
      throws IOException {
    for (long start = position - into.position(); into.hasRemaining(); ) {
      if (channel.read(into, start + into.position()) < 0) {
        throw new BadInputException("became shorter while it was read").in(location);
      }
    }
  }

  @Override
  public void write(String location, long maxBytes, Content content) throws IOException {
    Path partial = writeBeside(location, content);
    Cleanup.onFailure(
        () -> Files.move(partial, Path.of(location), StandardCopyOption.ATOMIC_MOVE),
        () -> Files.deleteIfExists(partial));
  }

  @Override
  public boolean copy(String from, String to) throws IOException {
    Path partial = Path.of(Storage.partialOf(to));
    Files.createDirectories(Objects.requireNonNull(partial.getParent()));
    try {
      Files.createLink(partial, Path.of(from));
    } catch (FileSystemException | UnsupportedOperationException noLinks) {
      return false;
    }
    Cleanup.always(
        () -> Files.move(partial, Path.of(to), StandardCopyOption.ATOMIC_MOVE),
        () -> Files.deleteIfExists(partial));
    return true;
  }

  static Path writeBeside(String location, Content content) throws IOException {
    Path partial = Path.of(Storage.partialOf(location));
    Path folder = Objects.requireNonNull(partial.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return Cleanup.onFailure(
        () -> {
          try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
            content.writeTo(out);
            return partial;
          } catch (IOException e) {
            throw naming(location, e);
          }
        },
        () -> Files.deleteIfExists(partial));
  }

  /** A full disk is a plain IOException that names no file. */
  static IOException naming(String location, IOException fault) {
    return fault.getClass() == IOException.class
        ? new FileSystemException(location, null, fault.getMessage())
        : fault;
  }

  @Override
  public Optional<Snapshot> snapshot(String location) throws IOException {
    if (find(location).filter(file -> !file.folder()).isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(Path.of(location))) {
      return Optional.of(Snapshot.read(location, in, ""));
    } catch (NoSuchFileException removed) {
      return Optional.empty();
    }
  }

  @Override
  public boolean swap(String location, @Nullable Snapshot expected, byte[] content)
      throws IOException {
    Path partial = writeBeside(location, out -> out.write(content));
    return Cleanup.always(
        () -> LocalSwaps.swap(Path.of(location), expected, partial),
        () -> Files.deleteIfExists(partial));
  }

  @Override
  public Atomicity atomicity(String existing, byte[] content) {
    return Atomicity.EVERYWHERE;
  }

  @Override
  public void deleteAll(List<String> files) throws IOException {
    for (String file : files) {
      Files.deleteIfExists(Path.of(file));
    }
  }

  @Override
  public void deleteIfEmpty(String folder) throws IOException {
    try {
      if (Files.isDirectory(Path.of(folder), LinkOption.NOFOLLOW_LINKS)) {
        Files.deleteIfExists(Path.of(folder));
      }
    } catch (DirectoryNotEmptyException inUse) {
      // It stays.
    }
  }

  /** A folder that another run has just removed is empty. */
  private static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> listing = Files.list(folder)) {
      return listing.sorted().toList();
    } catch (NoSuchFileException | NotDirectoryException removed) {
      return List.of();
    }
  }
}

package org.cubetiler.testing;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A local folder that behaves as the sources of the ABFS and Google connectors say. On both, a
 * rename fails if its name is taken. On abfs a file is visible while it is written, and on gs only
 * once it is closed.
 */
public final class ModelStore extends RawLocalFileSystem {
  /** Is called after each change that others could see. */
  public static volatile Runnable afterChange = () -> {};

  /** Is called with the path of each file that is opened for reading. */
  public static volatile Consumer<String> beforeOpen = path -> {};

  private URI uri = URI.create("abfs://store");

  public static Map<String, String> settings(String scheme) {
    return Map.of("fs." + scheme + ".impl", ModelStore.class.getName());
  }

  @Override
  public void initialize(URI name, Configuration configuration) throws IOException {
    uri = name.resolve("/");
    super.initialize(name, configuration);
  }

  @Override
  public URI getUri() {
    return uri == null ? URI.create("abfs://store") : uri;
  }

  @Override
  public String getScheme() {
    return getUri().getScheme();
  }

  @Override
  public File pathToFile(Path path) {
    return new File(path.toUri().getPath());
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    try {
      BasicFileAttributes file =
          Files.readAttributes(pathToFile(path).toPath(), BasicFileAttributes.class);
      return new FileStatus(
          file.size(), file.isDirectory(), 1, 1 << 20, file.lastModifiedTime().toMillis(), path);
    } catch (NoSuchFileException e) {
      throw new FileNotFoundException(path.toString());
    }
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    File file = pathToFile(path);
    if (!overwrite && file.exists()) {
      throw new FileAlreadyExistsException(path.toString());
    }
    Files.createDirectories(file.toPath().getParent());
    boolean atOnce = getScheme().equals("gs");
    File written = atOnce ? File.createTempFile("upload", "") : file;
    OutputStream out =
        new FileOutputStream(written) {
          @Override
          public void close() throws IOException {
            super.close();
            if (atOnce && written.exists()) {
              Files.move(written.toPath(), file.toPath(), StandardCopyOption.ATOMIC_MOVE);
            }
            afterChange.run();
          }
        };
    afterChange.run();
    return new FSDataOutputStream(out, null);
  }

  @Override
  public FSDataOutputStream create(
      Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    return create(path, null, overwrite, buffer, copies, block, progress);
  }

  @Override
  public boolean rename(Path from, Path to) {
    boolean renamed;
    synchronized (ModelStore.class) {
      renamed = !pathToFile(to).exists() && pathToFile(from).renameTo(pathToFile(to));
    }
    afterChange.run();
    return renamed;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    boolean deleted = super.delete(path, recursive);
    afterChange.run();
    return deleted;
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    beforeOpen.accept(path.toString());
    return super.open(path, buffer);
  }
}

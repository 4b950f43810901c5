package org.cubetiler.base.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Object stores and HDFS, through Hadoop. */
final class HadoopFiles implements FileStore {
  final HadoopSettings settings;
  private final HadoopSwaps swaps = new HadoopSwaps();

  HadoopFiles(Map<String, String> given) {
    settings = new HadoopSettings(given);
  }

  HadoopClient client(String location) throws IOException {
    return new HadoopClient(settings, location);
  }

  @Override
  public Optional<FileInfo> find(String location) throws IOException {
    try (HadoopClient client = client(location)) {
      return Optional.of(HadoopListing.info(location, client.system.getFileStatus(client.path)));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public void list(Scope scope, Visitor visitor) throws IOException {
    try (HadoopClient client = client(scope.folder())) {
      HadoopListing.list(client.system, scope, visitor);
    }
  }

  @Override
  public boolean listsByPrefix(String folder) throws IOException {
    try (HadoopClient client = client(folder)) {
      return HadoopListing.listsByPrefix(client.system);
    }
  }

  @Override
  public OpenFile open(FileInfo file) {
    return new PooledFile(file.length(), () -> new HadoopHandle(settings, file));
  }

  @Override
  public void write(String location, long maxBytes, Content content) throws IOException {
    try (HadoopClient client =
        new HadoopClient(
            Locations.isS3(location) ? settings.forObjectOf(maxBytes) : settings, location)) {
      HadoopWrites.write(client.system, client.path, content);
    }
  }

  @Override
  public void write(String location, byte[] bytes) throws IOException {
    try (HadoopClient client = client(location)) {
      if (HadoopClient.hasOurSdk(client.system) && S3Puts.suits(client.system, bytes.length)) {
        S3Puts.put(client.system, location, bytes, null);
        return;
      }
    }
    FileStore.super.write(location, bytes);
  }

  @Override
  public boolean copy(String from, String to) throws IOException {
    try (HadoopClient client = client(to)) {
      return HadoopClient.hasOurSdk(client.system) && S3Puts.copy(client.system, from, to);
    }
  }

  @Override
  public void publish(String location, byte[] bytes, WebType type) throws IOException {
    try (HadoopClient client = client(location)) {
      if (!HadoopClient.isS3a(client.system)) {
        HadoopWrites.write(client.system, client.path, out -> out.write(bytes));
      } else if (HadoopClient.hasOurSdk(client.system)) {
        S3Puts.put(client.system, location, bytes, type);
      } else {
        OldS3Puts.put(client.system, location, bytes, type);
      }
    }
  }

  @Override
  public void deleteAll(List<String> files) throws IOException {
    try (HadoopClient client = client(files.get(0));
        TransferQueue deletes = new TransferQueue()) {
      if (deletesInBulk(client)) {
        BulkDeletes.deleteAll(client.system, files);
        return;
      }
      for (String file : files) {
        deletes.add(file, () -> client.system.delete(HadoopClient.path(file), false));
      }
    }
  }

  /** Other stores have the call too, but delete one file at a time behind it. */
  private static boolean deletesInBulk(HadoopClient client) throws IOException {
    return Locations.isS3(client.path.toString())
        && client.system.hasPathCapability(client.path, "fs.capability.bulk.delete");
  }

  @Override
  public void deleteIfEmpty(String folder) throws IOException {
    try (HadoopClient client = client(folder)) {
      if (!deletesInBulk(client) && !client.system.listStatusIterator(client.path).hasNext()) {
        client.system.delete(client.path, false);
      }
    } catch (FileNotFoundException gone) {
      // On an object store it went with its last file.
    }
  }

  @Override
  public Optional<Snapshot> snapshot(String location) throws IOException {
    try (HadoopClient client = client(location)) {
      return HadoopSwaps.snapshot(client.system, client.path);
    }
  }

  @Override
  public Optional<Snapshot> fetch(String location) throws IOException {
    try (HadoopClient client = client(location);
        InputStream in = HadoopSwaps.openUnseen(client.system, client.path)) {
      return Optional.of(Snapshot.read(location, in, ""));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public boolean swap(String location, @Nullable Snapshot expected, byte[] content)
      throws IOException {
    try (HadoopClient client = client(location)) {
      return swaps.swap(client.system, client.path, expected, content);
    }
  }

  @Override
  public void deleteSwapped(String location) throws IOException {
    try (HadoopClient client = client(location)) {
      HadoopSwaps.deleteStandby(client.system, client.path);
    }
    deleteAll(List.of(location));
  }

  @Override
  public Atomicity atomicity(String existing, byte[] content) throws IOException {
    try (HadoopClient client = client(existing)) {
      return swaps.atomicity(client.system, client.path, content);
    }
  }
}

package org.cubetiler.base.files;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.cubetiler.base.codec.ByteSourceStream;

/**
 * Joins in one task: HDFS moves the files' blocks to one file, and elsewhere the bytes are copied.
 */
record HadoopJoining(String location, Concatenation bytes) implements Joining {
  static Joining begin(String location, Concatenation bytes) throws IOException {
    HadoopFiles files = bytes.storage.hadoop();
    int parts = Joining.partsOf(bytes, files.settings.maxParts());
    try (HadoopClient client = files.client(location)) {
      return parts > 1
              && Locations.isS3(location)
              && client.system.hasPathCapability(client.path, "fs.capability.multipart.uploader")
          ? S3Joining.begin(client, location, bytes, parts)
          : new HadoopJoining(location, bytes);
    }
  }

  @Override
  public int parts() {
    return 1;
  }

  @Override
  public byte[] writePart(int part) throws IOException {
    if (!concatenate()) {
      bytes.storage.write(
          location,
          bytes.length(),
          out -> new ByteSourceStream(bytes, 0, bytes.length()).transferTo(out));
    }
    return new byte[0];
  }

  /** HDFS joins only whole files, and not in an encrypted zone or with erasure coding. */
  private boolean concatenate() throws IOException {
    if (!location.startsWith("hdfs:")
        || !bytes.ranges.stream().allMatch(range -> range.length() == range.file().length())) {
      return false;
    }
    try (HadoopClient client = bytes.storage.hadoop().client(location)) {
      Path[] files =
          bytes.ranges.stream()
              .map(range -> HadoopClient.path(range.file().location()))
              .toArray(Path[]::new);
      Path joined = HadoopWrites.writeBeside(client.system, files[0], out -> out.write(bytes.head));
      try {
        client.system.concat(joined, files);
      } catch (IOException | UnsupportedOperationException refused) {
        return false;
      }
      HadoopWrites.replace(client.system, joined, client.path);
      return true;
    }
  }

  @Override
  public void finish(List<byte[]> receipts) {}

  @Override
  public void abandon() {}
}

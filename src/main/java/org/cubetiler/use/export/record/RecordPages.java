package org.cubetiler.use.export.record;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.codec.Deflate;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.pyramid.ownership.StoppedExport;
import org.cubetiler.use.export.request.ExportRequest;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the tree of {@link NodeRecord}s in small files, so that an update reads only those on the
 * way to a change. A page is named after its content, and so the old tree stays whole until the new
 * one is committed. An instance serves one thread.
 */
public final class RecordPages {
  /** The children of a record go to a page when they have more than about this many characters. */
  private static final int MOST_INLINE = 8192;

  private final ExportRequest request;
  private final RecentlyUsed<String, List<NodeRecord>> pages = RecentlyUsed.holding(64);

  /** Takes a page that is to be written. */
  public interface Writer {
    void write(String path, byte[] content) throws IOException;
  }

  public RecordPages(ExportRequest request) {
    this.request = request;
  }

  /** The record as it is kept: with its children on a page, if they are large. */
  public NodeRecord store(NodeRecord record, Writer writer) throws IOException {
    if (record.children().stream().mapToInt(NodeRecord::size).sum() <= MOST_INLINE) {
      return record;
    }
    byte[] json = NodeRecord.toJson(record.children()).toString().getBytes(StandardCharsets.UTF_8);
    String path =
        StoppedExport.RECORDS
            + "/"
            + request.form()
            + "/pages/"
            + record.name().replace('/', '-')
            + "."
            + new Digest().add(json).shortHex()
            + ".gz";
    writer.write(path, Deflate.gzip(json));
    return record.onPage(path);
  }

  /** None if there is no record, or if its page is lost, so that those children are made again. */
  public List<NodeRecord> childrenOf(@Nullable NodeRecord record) throws IOException {
    if (record == null) {
      return List.of();
    }
    return record.page().isEmpty()
        ? record.children()
        : pages.get(record.page(), () -> read(record.page()));
  }

  private List<NodeRecord> read(String path) throws IOException {
    Optional<Snapshot> file = request.storage().fetch(request.locate(path));
    try {
      return file.isEmpty()
          ? List.of()
          : NodeRecord.allOf(
              new ObjectMapper()
                  .readTree(new GZIPInputStream(new ByteArrayInputStream(file.get().bytes()))));
    } catch (IOException damaged) {
      return List.of();
    }
  }

  /** Whether the tree under some roots gives a node a file or a page of this path. */
  public boolean names(List<NodeRecord> roots, String node, String path) throws IOException {
    NodeRecord record = find(roots, node);
    return record != null && (record.paths().contains(path) || record.page().equals(path));
  }

  private @Nullable NodeRecord find(List<NodeRecord> roots, String node) throws IOException {
    Optional<String> parent = NodeRecord.parentOf(node);
    return among(parent.isEmpty() ? roots : childrenOf(find(roots, parent.get())), node);
  }

  public static @Nullable NodeRecord among(List<NodeRecord> records, String node) {
    return records.stream().filter(record -> record.name().equals(node)).findFirst().orElse(null);
  }
}

package org.cubetiler.use.export.job;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cubetiler.base.files.ForeignFiles;
import org.cubetiler.base.files.Snapshot;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.use.export.record.Journal;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * Takes the files of one piece of a tiled export, and stores them in batches: it leaves out those
 * that are there already, notes the others in the {@link Journal}, and sends them while the next
 * are made.
 */
public final class TileFiles implements Closeable {
  private static final int BATCH_FILES = 512;
  private static final int BATCH_BYTES = 8 << 20;
  private static final int BATCH_DROPS = 10_000;

  /** A file of the batch. With {@code ours} it may replace another that has its path. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Waiting(Journal.Line line, byte[] content, boolean ours) {}

  private final ExportRequest request;
  private final Journal journal;
  private final boolean compare;
  private final TransferQueue uploads = new TransferQueue();
  private final List<Waiting> waiting = new ArrayList<>();
  private final List<Journal.Line> dropped = new ArrayList<>();
  private long waitingBytes;

  private String node = "";
  private Predicate<String> isOurs = path -> true;

  /** The paths that the node has been given, and their bytes. */
  final List<String> paths = new ArrayList<>();

  long bytes;

  /** Without {@code compare} the output is known to have held no file. */
  TileFiles(Journal journal, boolean compare) {
    this.request = journal.request();
    this.journal = journal;
    this.compare = compare;
  }

  /** Begins the files of a node, which may replace those that {@code replaceable} accepts. */
  void begin(String name, Predicate<String> replaceable) {
    node = name;
    isOurs = replaceable;
    paths.clear();
    bytes = 0;
  }

  public void write(String path, byte[] content) throws IOException {
    paths.add(path);
    bytes += content.length;
    add(new Waiting(new Journal.Line(node, path), content, isOurs.test(path)));
  }

  void writePage(String name, String path, byte[] content) throws IOException {
    add(new Waiting(new Journal.Line(name, path), content, true));
  }

  private void add(Waiting file) throws IOException {
    waiting.add(file);
    waitingBytes += file.content.length;
    if (waiting.size() == BATCH_FILES || waitingBytes >= BATCH_BYTES) {
      flush();
    }
  }

  /** Notes a file that is to go once the export is whole. */
  void drop(String name, String path) throws IOException {
    dropped.add(new Journal.Line(name, path));
    if (dropped.size() == BATCH_DROPS) {
      flush();
    }
  }

  /** Starts to store what is waiting. {@link #close} waits for that, but stores nothing more. */
  void flush() throws IOException {
    boolean[] there = new boolean[waiting.size()];
    try (TransferQueue reads = new TransferQueue()) {
      for (int i = 0; compare && i < there.length; i++) {
        int index = i;
        reads.add(request.output(), () -> there[index] = isThere(waiting.get(index)));
      }
    }
    List<Waiting> changed =
        IntStream.range(0, there.length).filter(i -> !there[i]).mapToObj(waiting::get).toList();
    journal.willWrite(changed.stream().map(Waiting::line).toList());
    journal.willDrop(dropped);
    for (Waiting file : changed) {
      uploads.add(request.output(), () -> request.writeFile(file.line.path(), file.content));
    }
    waiting.clear();
    dropped.clear();
    waitingBytes = 0;
  }

  private boolean isThere(Waiting file) throws IOException {
    String location = request.locate(file.line.path());
    Optional<Snapshot> found = request.storage().fetch(location);
    if (found.isEmpty() || found.get().holds(file.content)) {
      return found.isPresent();
    }
    if (!file.ours && !found.get().holds(new byte[0])) {
      throw ForeignFiles.refusal(location, "--output");
    }
    return false;
  }

  @Override
  public void close() throws IOException {
    uploads.close();
  }
}

package org.cubetiler.tiling.output;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.FileStore;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;

/**
 * Lists all files of an output folder: on the driver if they are few, and else on the executors.
 *
 * @param maxHere how many files the driver lists by itself
 */
public record OutputLister(PyramidFolder folder, long maxHere, Workers workers) {
  /** A column of tiles, as tiles/px/10/17, is a request or two. */
  private static final int SHARD_DEPTH = 4;

  /** Takes the files of one part of the folder, on one thread, and gives a result. */
  interface FileSink<R> extends FileStore.Visitor {
    R finish() throws IOException;
  }

  /** Starts a sink for each part of the folder. It is sent to the executors. */
  interface FileSinks<R> extends Serializable {
    FileSink<R> start();
  }

  /** Lists on the driver; empty if the folder has more than {@code limit} files. */
  <R> Optional<R> tryHere(FileSinks<R> sinks, long limit) throws IOException {
    FileSink<R> sink = sinks.start();
    return folder.storage().listUpTo(Scope.under(folder.location()), limit, sink)
        ? Optional.of(sink.finish())
        : Optional.empty();
  }

  /**
   * {@code withRecords} says whether the blocks' records are needed, which are most of the state.
   */
  <R> List<R> onExecutors(String stage, FileSinks<R> sinks, boolean withRecords)
      throws IOException {
    workers.stage(stage, "folders");
    Queue<FileInfo> shallowFiles = new ConcurrentLinkedQueue<>();
    List<Scope> shards = new ArrayList<>();
    List<String> above = List.of(folder.location());
    for (int depth = 1; depth <= SHARD_DEPTH; depth++) {
      List<String> next = new ArrayList<>();
      for (String child : childrenOf(above, shallowFiles)) {
        boolean isTree =
            Stream.of(PyramidPaths.TILES, PyramidPaths.ARCHIVES)
                .anyMatch(tree -> (child + "/").startsWith(folder.locate(tree + "/")));
        if ((isTree && depth < SHARD_DEPTH) || child.equals(folder.locate(PyramidPaths.STATE))) {
          next.add(child);
        } else if (!child.equals(folder.locate(PyramidPaths.BLOCKS))) {
          shards.add(Scope.under(child));
        } else if (withRecords) {
          Arrays.stream(Face.values())
              .forEach(face -> shards.add(new Scope(child, face.label(), true)));
        }
      }
      above = next;
    }
    List<R> results =
        workers.collect(Load.ofRequests(shards.size(), 4), job(folder.storage(), shards, sinks));
    FileSink<R> rest = sinks.start();
    for (FileInfo file : shallowFiles) {
      rest.visit(file);
    }
    results.add(rest.finish());
    return results;
  }

  private List<String> childrenOf(List<String> folders, Queue<FileInfo> files) throws IOException {
    Set<String> children = new ConcurrentSkipListSet<>();
    FileStore.Visitor collector =
        new FileStore.Visitor() {
          @Override
          public void visit(FileInfo file) {
            files.add(file);
          }

          @Override
          public void visitFolder(String location) {
            children.add(location);
          }
        };
    try (TransferQueue listings = new TransferQueue()) {
      for (String each : folders) {
        listings.add(each, () -> folder.storage().list(Scope.in(each), collector));
      }
    }
    return List.copyOf(children);
  }

  private static <R> Workers.Job<R> job(Storage storage, List<Scope> shards, FileSinks<R> sinks) {
    return () ->
        shard -> {
          FileSink<R> sink = sinks.start();
          storage.list(shards.get(shard), sink);
          return sink.finish();
        };
  }
}

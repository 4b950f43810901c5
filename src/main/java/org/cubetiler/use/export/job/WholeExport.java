package org.cubetiler.use.export.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.use.export.record.ExportState;
import org.cubetiler.use.export.record.Journal;
import org.cubetiler.use.export.request.ExportRequest;

/** An export of a few files, which are all made again when the pyramid has changed. */
public interface WholeExport extends Export {
  /** The paths of the export's files, as {@link ExportRequest#locate} takes them. */
  List<String> paths();

  /** About how many texels it reads or writes, to decide where it runs. */
  double texels();

  void writeFiles(Workers workers) throws IOException;

  @Override
  default Outcome write(ExportRun run) throws IOException {
    ExportRequest request = run.request;
    writeFiles(run.workers.forTexels(texels()));
    request.requireUnmixed();
    List<String> unused = new ArrayList<>();
    for (Map.Entry<String, Long> old : run.earlier.lengths().entrySet()) {
      String path = old.getKey();
      if (!paths().contains(path)
          && PyramidPaths.staysInside(path)
          && request
              .storage()
              .find(request.locate(path))
              .map(FileInfo::length)
              .equals(Optional.of(old.getValue()))) {
        unused.add(path);
      }
    }
    request.storage().deleteAll(unused.stream().map(request::locate).toList());
    run.finish(ExportState.of(run.lengthsOf(paths())));
    return new Outcome(Optional.empty(), Journal.Changes.of(paths(), unused));
  }
}

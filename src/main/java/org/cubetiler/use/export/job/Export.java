package org.cubetiler.use.export.job;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.use.export.record.Journal;

/** Another form of a pyramid, which has been found possible and is ready to be written. */
public interface Export {
  /** The files of a form that has many, and their bytes. */
  record Size(double files, double bytes) {}

  /** What a run has done. A form of many files has a size, which counts those that it kept too. */
  record Outcome(Optional<Size> size, Journal.Changes changes) {}

  /** What it is, for people. */
  String describe();

  /** What a form of many files comes to on typical data. */
  default Optional<Size> estimate(Workers workers) throws IOException {
    return Optional.empty();
  }

  /** What the user should hear before it is written. */
  default List<String> warnings() throws IOException {
    return List.of();
  }

  /**
   * What the user needs in order to use it once it is written, such as what a web server must do.
   */
  default List<String> advice() {
    return List.of();
  }

  Outcome write(ExportRun run) throws IOException;
}

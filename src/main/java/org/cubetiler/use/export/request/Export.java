package org.cubetiler.use.export.request;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.parallel.Workers;

/** Another form of a pyramid, which has been found possible and is ready to be written. */
public interface Export {
  /** The files of a form that has many, and their bytes. */
  record Size(double files, double bytes) {}

  /** About how many texels it reads or writes, to decide where it runs. */
  double texels();

  /** What it is, for people. */
  String describe();

  /** What a form of many files comes to on typical data. */
  default Optional<Size> estimate() {
    return Optional.empty();
  }

  /** What the user should hear before it is written. */
  default List<String> warnings() {
    return List.of();
  }

  /** A form of many files returns what it wrote, also in the runs that this one resumes. */
  Optional<Size> write(Workers workers) throws IOException;
}

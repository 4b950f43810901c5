package org.cubetiler.use.export.job;

import java.io.IOException;
import org.cubetiler.base.files.Cleanup;
import org.cubetiler.base.files.Concatenation;
import org.cubetiler.base.files.Joining;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Workers;

/** Has the executors make one file of many. */
public final class Joins {
  private Joins() {}

  public static void run(Workers workers, String location, Concatenation bytes) throws IOException {
    Joining joining = Joining.begin(location, bytes);
    Cleanup.onFailure(
        () -> {
          joining.finish(
              workers.collect(
                  new Load(joining.parts(), (double) bytes.length()), () -> joining::writePart));
          return location;
        },
        joining::abandon);
  }
}

package org.cubetiler.tiling.option;

import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to read the inputs. */
public final class InputOptions {
  @Mixin FileOptions files = new FileOptions();

  @Option(
      names = "--body",
      paramLabel = "NAME|RADIUS",
      description = "earth, moon, mars and others, or a radius in metres. Default: from the file.")
  @Nullable Body body;

  public ReadOptions toReadOptions() {
    BadInputException.require(files.variables.size() <= 1, FileOptions.ONE_VARIABLE);
    return files.toReadOptions(0, body, null, null);
  }
}

package org.cubetiler.api;

import java.io.IOException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileCall;
import org.cubetiler.base.files.Secrets;
import org.cubetiler.tiling.output.OutputHeldException;

/**
 * Turns internal failures, which Spark may have wrapped, into the exceptions that the API names.
 */
final class ApiFailures {

  private ApiFailures() {}

  static void checking(Runnable setting) {
    try {
      setting.run();
    } catch (BadInputException bad) {
      throw new IllegalArgumentException(Secrets.hide(bad.getMessage()), bad);
    }
  }

  static <T> T translating(FileCall<T> call) throws IOException {
    try {
      return call.run();
    } catch (Exception thrown) {
      for (Throwable cause : ExceptionUtils.getThrowableList(thrown)) {
        if (cause instanceof BadInputException bad) {
          throw new IllegalArgumentException(Secrets.hide(bad.getMessage()), thrown);
        }
        if (cause instanceof OutputHeldException) {
          throw new OutputInUseException(String.valueOf(cause.getMessage()));
        }
        if (cause instanceof IOException io) {
          throw io;
        }
      }
      throw thrown;
    }
  }
}

package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Secrets;
import org.cubetiler.tiling.output.OutputHeldException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Turns what went wrong into one message and an exit code. */
final class Failures {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int HELD = 3;

  /** An exit code, and a message of one line without credentials. */
  record Failure(int code, String message) {}

  private Failures() {}

  static int reportUsage(ParameterException e, PrintWriter err) {
    err.println("cubetiler: " + Secrets.hide(String.valueOf(e.getMessage())));
    CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  static int report(Throwable thrown, PrintWriter err) {
    if (System.getenv("CUBETILER_DEBUG") != null) {
      StringWriter trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      err.print(Secrets.hide(trace.toString()));
    }
    Failure failure = of(thrown);
    err.println("cubetiler: " + failure.message);
    return failure.code;
  }

  static Failure of(Throwable thrown) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(thrown);
    for (Throwable cause : causes) {
      if (cause instanceof BadInputException || cause instanceof OutputHeldException) {
        return new Failure(cause instanceof BadInputException ? BAD_INPUT : HELD, oneLine(cause));
      }
    }
    return new Failure(
        FAILED,
        describe(
            causes.stream()
                .filter(cause -> cause instanceof IOException)
                .findFirst()
                .orElse(causes.get(causes.size() - 1))));
  }

  private static String describe(Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      return "out of memory; give Java a larger heap, or use fewer cores or a smaller --tile-size";
    }
    if (cause instanceof AccessDeniedException) {
      return "access denied: " + oneLine(cause);
    }
    if (cause.getClass().getSimpleName().equals("UnknownStoreException")) {
      return "the bucket does not exist: " + oneLine(cause);
    }
    if (cause instanceof FileAlreadyExistsException) {
      return oneLine(cause) + ": a file is in the way of a folder";
    }
    return cause instanceof IOException
        ? oneLine(cause)
        : cause.getClass().getSimpleName()
            + ": "
            + oneLine(cause)
            + " (set CUBETILER_DEBUG=1 for the stack trace)";
  }

  /** A message may quote a damaged file, whose bytes must not steer the terminal. */
  private static String oneLine(Throwable cause) {
    String message =
        Secrets.hide(
            Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName()));
    return Text.printable(message.length() > 1500 ? message.substring(0, 1500) + "…" : message);
  }
}

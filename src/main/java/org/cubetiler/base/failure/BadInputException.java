package org.cubetiler.base.failure;

import java.util.Objects;

/** A fault in a user's file or option. Its message is all that the user sees of it. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private final boolean located;

  public BadInputException(String message) {
    this(message, false);
  }

  private BadInputException(String message, boolean located) {
    super(Queries.hide(message), null, true, false);
    this.located = located;
  }

  public static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new BadInputException(otherwise);
    }
  }

  /** The same fault with the file named in front, unless it names one already. */
  public BadInputException in(Object file) {
    return located
        ? this
        : new BadInputException(
            String.valueOf(file).replaceFirst("(?is)^(https?://[^?]*)\\?.*", "$1")
                + ": "
                + getMessage(),
            true);
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNull(super.getMessage());
  }
}

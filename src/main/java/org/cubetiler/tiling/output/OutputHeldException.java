package org.cubetiler.tiling.output;

import java.io.IOException;

/** Another run holds the output folder, or has taken it from this one. */
public final class OutputHeldException extends IOException {
  private static final long serialVersionUID = 1;

  OutputHeldException(String message) {
    super(message);
  }
}

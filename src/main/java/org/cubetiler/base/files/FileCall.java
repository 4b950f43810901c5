package org.cubetiler.base.files;

import java.io.IOException;

/** Work on files that gives a result. */
public interface FileCall<T> {
  T run() throws IOException;
}

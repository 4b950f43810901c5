package org.cubetiler.input.archive;

import org.cubetiler.base.files.FileInfo;

/**
 * A file in an archive. Its {@link FileInfo} holds all of this as its version, so that any task can
 * open it.
 *
 * @param method ZIP's number for its compression, or {@link #GZIP}
 * @param start where its packed bytes lie in the archive
 */
record PackedFile(FileInfo archive, int method, long start, long packedLength, long crc) {
  static final int STORED = 0;
  static final int DEFLATE = 8;
  static final int DEFLATE64 = 9;
  static final int GZIP = -1;
  static final String MARK = "packed ";

  FileInfo named(String path, long length) {
    return new FileInfo(
        archive.location() + Archives.SEPARATOR + path,
        false,
        length,
        MARK
            + method
            + " "
            + start
            + " "
            + packedLength
            + " "
            + crc
            + " "
            + path.length()
            + " "
            + archive.length()
            + " "
            + archive.version(),
        archive.query());
  }

  static PackedFile of(FileInfo file) {
    String[] parts = file.version().split(" ", 8);
    String archive =
        file.location()
            .substring(
                0,
                file.location().length()
                    - Integer.parseInt(parts[5])
                    - Archives.SEPARATOR.length());
    return new PackedFile(
        new FileInfo(archive, false, Long.parseLong(parts[6]), parts[7], file.query()),
        Integer.parseInt(parts[1]),
        Long.parseLong(parts[2]),
        Long.parseLong(parts[3]),
        Long.parseLong(parts[4]));
  }
}

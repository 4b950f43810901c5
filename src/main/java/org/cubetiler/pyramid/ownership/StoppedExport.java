package org.cubetiler.pyramid.ownership;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;

/**
 * The mark that a tiled export leaves in its output from its first file to its last.
 *
 * @param records the folder of the mark and of the export's other records
 * @param identity the digest of the export's pyramids and options, which is the mark's content
 */
public record StoppedExport(String records, String identity) {
  public static final String RECORDS = ".cubetiler";
  public static final String MARK = "unfinished";

  /** Earlier releases kept their records under this name, which a user's folder may have too. */
  private static final String EARLIER_RECORDS = "_export";

  public static Optional<StoppedExport> in(Storage storage, String output) throws IOException {
    for (String name : List.of(RECORDS, EARLIER_RECORDS)) {
      String records = Locations.child(output, name);
      Optional<FileInfo> mark =
          storage
              .find(Locations.child(records, MARK))
              .filter(file -> !file.folder() && file.length() == 16);
      String text =
          mark.isEmpty() ? "" : new String(storage.read(mark.get(), 16), StandardCharsets.US_ASCII);
      if (text.matches("[0-9a-f]{16}")) {
        return Optional.of(new StoppedExport(records, text));
      }
    }
    return Optional.empty();
  }
}

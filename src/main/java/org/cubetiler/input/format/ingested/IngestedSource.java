package org.cubetiler.input.format.ingested;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cubetiler.base.codec.RasterJson;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.ForeignFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.input.reader.Opening;

/**
 * The folder that {@code ingest} writes: a {@link TiledCopy} of each input under a new folder for
 * each run, and {@code source.json}, which is written last and names that folder.
 */
public final class IngestedSource {
  public static final String MANIFEST = "source.json";

  /** The files of the tiled copies under a folder, as a pattern. */
  public static final String COPIES = "\\d{6,}/(raster\\.json|(part|mask)-\\d+\\.tif)";

  public static final String MARK = "cubetilerSource";
  private static final int VERSION = 1;
  private static final String RUN = "rasters-[0-9a-f]{8}";

  /** A pattern for the path of every file that {@code ingest} writes. */
  public static final String NAMES = "source\\.json|" + RUN + "/" + COPIES;

  private static final Pattern OWN = Pattern.compile("(" + NAMES + ")" + Storage.MAYBE_PARTIAL);

  private final Storage storage;
  private final String folder;
  private final String run = "rasters-" + UUID.randomUUID().toString().substring(0, 8);
  private final List<String> earlierFiles = new ArrayList<>();

  /** Refuses a folder that holds other files or a finished source, unless it may be overwritten. */
  public IngestedSource(Storage storage, String folder, boolean overwrite) throws IOException {
    this.storage = storage;
    this.folder = folder;
    int prefix = Locations.child(folder, "").length();
    if (!storage.hasOutput(folder)) {
      return;
    }
    storage.list(
        Scope.under(folder),
        file -> {
          String relative = file.location().substring(prefix);
          boolean unfinished = OWN.matcher(relative).matches() && !relative.equals(MANIFEST);
          if (unfinished) {
            earlierFiles.add(file.location());
          } else if (!overwrite) {
            throw new BadInputException(
                    "already holds " + relative + "; choose another --output, or add --overwrite")
                .in(folder);
          }
        });
    ForeignFiles.requireReplaceable(
        storage,
        Locations.child(folder, MANIFEST),
        "--output",
        head -> startsLike(new String(head, StandardCharsets.ISO_8859_1)));
  }

  /** The folder for this run's copies. */
  public String copies() {
    return Locations.child(folder, run);
  }

  public static String folderOf(String copies, long raster) {
    return Locations.child(copies, String.format(Locale.ROOT, "%06d", raster));
  }

  /** Makes this run's copies the source, and only then removes those of earlier runs. */
  public void commit(int rasters) throws IOException {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put(MARK, VERSION)
            .put("folder", run)
            .put("rasters", rasters);
    storage.write(Locations.child(folder, MANIFEST), IngestedJson.toBytes(json));
    storage.deleteAll(earlierFiles);
  }

  public static boolean startsLike(String head) {
    return IngestedJson.startsWith(head, MARK);
  }

  public static List<String> members(Opening opening) throws IOException {
    JsonNode json = IngestedJson.read(opening, MARK, VERSION);
    RasterJson.require(json.path("folder").asText().matches(RUN), "folder");
    String copies = Locations.beside(opening.location(), json.path("folder").asText());
    int rasters = RasterJson.integer(json, "rasters", 1, Integer.MAX_VALUE);
    opening.storage().file(Locations.child(folderOf(copies, rasters - 1), TiledCopy.DESCRIPTION));
    return IntStream.range(0, rasters)
        .mapToObj(raster -> Locations.child(folderOf(copies, raster), TiledCopy.DESCRIPTION))
        .toList();
  }
}

package org.cubetiler.input.find;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipFile;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * The descriptions that an earlier run kept, so that an unchanged file's header is not read again.
 * They are only a short cut: damaged ones, and those of another jar, are ignored.
 */
public final class KeptDescriptions {
  private static final UUID NO_ID = new UUID(0, 0);

  private record Content(String program, SortedMap<String, Description> descriptions) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Grid.class, name = "degrees"),
    @JsonSubTypes.Type(value = ProjectedGrid.class, name = "projected")
  })
  private interface KindsOfGrid {}

  private final Storage storage;
  private final @Nullable String location;
  private @Nullable Map<String, Description> earlier;
  private final SortedMap<String, Description> current = new TreeMap<>();

  /** Reads the descriptions from a file when they are first needed. With null there are none. */
  public KeptDescriptions(Storage storage, @Nullable String location) {
    this.storage = storage;
    this.location = location;
  }

  private static String keyOf(Candidate candidate, ReadOptions options) {
    return new Digest()
        .add(candidate.location() + "\n" + candidate.member() + options)
        .hex()
        .substring(0, 32);
  }

  Optional<Description> recall(KnownFiles known, Candidate candidate, ReadOptions options)
      throws IOException {
    Description kept = earlier().get(keyOf(candidate, options));
    return kept != null && kept.stillHolds(known)
        ? Optional.of(kept.withId(UUID.randomUUID()))
        : Optional.empty();
  }

  /**
   * Of the lists of files only an archive's is kept, as the entries of others may depend on the
   * working folder.
   */
  void keep(Candidate candidate, ReadOptions options, Description description) {
    if (description.raster() != null
        || description.members().stream().anyMatch(member -> member.listed() != null)) {
      current.put(keyOf(candidate, options), description.withId(NO_ID));
    }
  }

  private Map<String, Description> earlier() {
    if (earlier == null) {
      earlier = Map.of();
      try {
        Optional<FileInfo> file = location == null ? Optional.empty() : storage.find(location);
        if (file.isPresent()) {
          byte[] json =
              new GZIPInputStream(new ByteArrayInputStream(storage.read(file.get(), 1 << 28)))
                  .readAllBytes();
          Content content = mapper().readValue(json, Content.class);
          earlier = program().equals(content.program) ? content.descriptions : Map.of();
        }
      } catch (IOException | BadInputException unusable) {
        // The headers are read again. If the store is at fault, the build says so.
      }
    }
    return earlier;
  }

  /** Writes this run's descriptions, unless the file has them. */
  public void storeAt(String file) throws IOException {
    if (!current.isEmpty() && !current.equals(earlier)) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      mapper().writeValue(new GZIPOutputStream(bytes, 1 << 16), new Content(program(), current));
      storage.write(file, bytes.toByteArray());
      earlier = current;
    }
  }

  private static ObjectMapper mapper() {
    return new ObjectMapper()
        .addMixIn(PixelGrid.class, KindsOfGrid.class)
        .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE);
  }

  /** Changes with any of our classes, so that a mended reader never meets its old mistakes. */
  private static String program() throws IOException {
    Digest digest = new Digest();
    URL own = KeptDescriptions.class.getResource("KeptDescriptions.class");
    if (own != null && own.openConnection() instanceof JarURLConnection connection) {
      connection.setUseCaches(false);
      try (ZipFile jar = connection.getJarFile()) {
        jar.stream()
            .filter(entry -> entry.getName().startsWith("org/cubetiler/"))
            .forEach(entry -> digest.add(entry.getName() + entry.getCrc()));
      }
    }
    return digest.shortHex();
  }
}

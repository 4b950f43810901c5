package org.cubetiler.input.archive;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.ByteSourceChannel;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.OpenFile;
import org.cubetiler.base.files.Storage;

/**
 * Lists and opens what is in a .zip or .gz. An entry's name never becomes that of a file on disk.
 */
public final class Archives {
  /** Stands between an archive's location and a path inside it. */
  public static final String SEPARATOR = "!/";

  /** A small archive may hold this much, as a tile of flat ground packs to almost nothing. */
  private static final long ALWAYS_ALLOWED = 256 << 20;

  private static final long MAX_RATIO = 100;
  private static final int MAX_ENTRIES = 65_535;

  /** Each file of an archive looks for its side files, and would otherwise list them all again. */
  private static final RecentlyUsed<FileInfo, Map<String, FileInfo>> CONTENTS =
      new RecentlyUsed<>(files -> (files.size() + 1.0) / (2 * MAX_ENTRIES + 2), files -> {});

  private Archives() {}

  /** All files of the archive that a packed file is in, by their locations. */
  public static Map<String, FileInfo> filesBeside(Storage storage, FileInfo packed)
      throws IOException {
    return filesIn(storage, archiveOf(packed));
  }

  /** The file at a path in an archive. An empty path stands for the content of a .gz. */
  public static FileInfo fileIn(Storage storage, FileInfo archive, String path) throws IOException {
    Map<String, FileInfo> files = filesIn(storage, archive);
    FileInfo file =
        path.isEmpty() && files.size() == 1
            ? files.values().iterator().next()
            : files.get(archive.location() + SEPARATOR + path);
    if (file == null) {
      throw new BadInputException("holds no file " + path).in(archive.location());
    }
    return file;
  }

  private static Map<String, FileInfo> filesIn(Storage storage, FileInfo archive)
      throws IOException {
    return CONTENTS.get(
        archive,
        () -> {
          try (OpenFile bytes = storage.open(archive)) {
            return list(archive, bytes).stream()
                .collect(
                    Collectors.toMap(FileInfo::location, file -> file, (first, next) -> first));
          }
        });
  }

  /** A raw grid may begin with gzip's bytes by chance, so that needs its name too. */
  public static boolean isArchive(FileInfo file, String head) {
    return head.startsWith("PK\u0003\u0004")
        || (head.startsWith("\u001f\u008b\u0008") && file.name().matches("(?i).*\\.gz"));
  }

  public static boolean isPacked(FileInfo file) {
    return file.version().startsWith(PackedFile.MARK);
  }

  /** The files in an archive, in the order of their paths. */
  public static List<FileInfo> list(FileInfo archive, ByteSource bytes) throws IOException {
    if (isPacked(archive)) {
      throw new BadInputException(
          "is an archive inside an archive, which is not read; unpack the outer one");
    }
    try {
      return bytes.length() == 0 || bytes.head(1)[0] == 'P'
          ? listZip(archive, bytes)
          : List.of(measureGzip(archive, bytes));
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(e);
    }
  }

  @SuppressWarnings("deprecation") // The builder is newer than the library of Spark 3.5.
  private static List<FileInfo> listZip(FileInfo archive, ByteSource bytes) throws IOException {
    List<FileInfo> files = new ArrayList<>();
    double total = 0;
    try (ZipFile zip = new ZipFile(new ByteSourceChannel(bytes), "the archive", "UTF8", true)) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        total += Math.max(0, entry.getSize());
        requireWithinLimit(total, archive);
        String path = entry.getName().replace('\\', '/');
        if (entry.getGeneralPurposeBit().usesEncryption()
            || !List.of(PackedFile.STORED, PackedFile.DEFLATE, PackedFile.DEFLATE64)
                .contains(entry.getMethod())) {
          throw new BadInputException(
              "has " + path + " encrypted, or packed otherwise than with Deflate; unpack it first");
        }
        if (path.matches("(?s)(/|(.*/)?\\.\\./).*") || files.size() == MAX_ENTRIES) {
          throw new BadInputException(
              files.size() == MAX_ENTRIES
                  ? "has more than the limit of 65,535 files"
                  : "has an entry that leads out of it: " + path);
        }
        if (!entry.isDirectory()) {
          bytes.require(entry.getDataOffset(), entry.getCompressedSize(), path);
          files.add(
              new PackedFile(
                      archive,
                      entry.getMethod(),
                      entry.getDataOffset(),
                      entry.getCompressedSize(),
                      entry.getCrc())
                  .named(path.replaceFirst("^\\./", ""), Math.max(0, entry.getSize())));
        }
      }
    }
    files.sort(Comparator.comparing(FileInfo::location));
    return files;
  }

  /**
   * Its trailer has the length only up to 4 GiB, and only of its last part, so it is unpacked to be
   * measured.
   */
  private static FileInfo measureGzip(FileInfo archive, ByteSource bytes) throws IOException {
    PackedFile packed = new PackedFile(archive, PackedFile.GZIP, 0, archive.length(), 0);
    long length = 0;
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = unpack(packed, bytes)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        length += count;
        requireWithinLimit((double) length, archive);
      }
    }
    return packed.named(archive.name().replaceFirst("(?i)\\.gz$", ""), length);
  }

  private static void requireWithinLimit(double unpacked, FileInfo archive) {
    if (unpacked > Math.max(ALWAYS_ALLOWED, MAX_RATIO * archive.length())) {
      throw new BadInputException(
          "unpacks to more than the limit of 256 MiB or 100 times its own size; if it is sound,"
              + " unpack it first");
    }
  }

  @SuppressWarnings("deprecation") // The builders are newer than the library of Spark 3.5.
  static InputStream unpack(PackedFile packed, ByteSource archive) throws IOException {
    InputStream stored =
        new ByteSourceStream(archive, packed.start(), packed.start() + packed.packedLength());
    return switch (packed.method()) {
      case PackedFile.GZIP -> new GzipCompressorInputStream(stored, true);
      // Zlib may want one byte beyond the stream's end.
      case PackedFile.DEFLATE ->
          new InflaterInputStream(
              new SequenceInputStream(stored, new ByteArrayInputStream(new byte[1])),
              new Inflater(true),
              1 << 16);
      case PackedFile.DEFLATE64 -> new Deflate64CompressorInputStream(stored);
      default -> stored;
    };
  }

  /**
   * The source's stream reports a failed read unchecked, so what is left is the archive's own
   * fault.
   */
  static BadInputException damaged(Exception cause) {
    return new BadInputException("is a truncated or damaged archive (" + cause.getMessage() + ")");
  }

  /** Opens any file, in an archive or not. */
  public static OpenFile open(Storage storage, FileInfo file) throws IOException {
    if (!isPacked(file)) {
      return storage.open(file);
    }
    PackedFile packed = PackedFile.of(file);
    return new UnpackedFile(packed, storage.open(packed.archive()), file.length());
  }

  /** The archive that a packed file is in. */
  public static FileInfo archiveOf(FileInfo file) {
    return PackedFile.of(file).archive();
  }

  /** Whether a packed file is alone in its archive, so that its side files lie outside. */
  public static boolean isAlone(FileInfo file) {
    return PackedFile.of(file).method() == PackedFile.GZIP;
  }
}

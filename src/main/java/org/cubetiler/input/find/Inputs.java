package org.cubetiler.input.find;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.TextFiles;
import org.cubetiler.base.files.WebAddresses;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.format.OtherFormats;
import org.cubetiler.input.format.ingested.IngestedSource;

/**
 * Turns what users name as inputs into files: a file, a web address, a folder, a glob, or
 * {@code @list}.
 */
public final class Inputs {
  private static final Pattern PADDING = Pattern.compile("^\\h+|\\h+$");
  private static final Pattern QUOTED = Pattern.compile("^\"(.*)\"$");
  private static final Pattern IN_HIDDEN_FOLDER = Pattern.compile("(.*/)?[._][^/]*/.*");
  private static final Set<String> ZARR = Set.of(".zarray", ".zgroup", "zarr.json");

  private static final Pattern IN_ARCHIVE = Pattern.compile("(?is)(.*?\\.zip)!/(.+)");

  private final KnownFiles known;
  private final Storage storage;
  private final List<List<Candidate>> files = new ArrayList<>();
  private final Set<String> fromWeb;
  private final OwnOutputs outputs;
  private final FileLimit limit;

  private Inputs(KnownFiles known, FileLimit limit, Set<String> fromWeb, Consumer<String> notes) {
    this.fromWeb = fromWeb;
    this.limit = limit;
    this.outputs = new OwnOutputs(known.storage(), notes);
    this.known = known;
    this.storage = known.storage();
  }

  /**
   * The files in their order: a list for each one that is named, and for each folder or glob, whose
   * files are in the order of their names.
   *
   * @param fromWeb gets the files on S3 that a list from the web names
   */
  static List<List<Candidate>> expand(
      KnownFiles known,
      List<String> inputs,
      FileLimit limit,
      Set<String> fromWeb,
      Consumer<String> notes)
      throws IOException {
    Inputs found = new Inputs(known, limit, fromWeb, notes);
    known.learn(
        inputs.stream()
            .filter(input -> !input.startsWith("@") && !Glob.isPattern(input))
            .map(Locations::of)
            .toList());
    for (String input : inputs) {
      if (input.startsWith("@")) {
        found.addList(Locations.of(input.substring(1)));
      } else {
        found.add(Locations.of(input));
      }
    }
    return found.files;
  }

  /** The rasters among an archive's files. */
  static List<Candidate> inArchive(List<FileInfo> files) {
    List<Candidate> rasters =
        files.stream().filter(file -> !Companions.isOne(file)).map(Candidate::listed).toList();
    if (rasters.isEmpty()) {
      throw new BadInputException("holds no raster");
    }
    return rasters;
  }

  /** The rasters of an archive that match the user's glob, or all if there is no glob. */
  static List<Candidate> wantedIn(Candidate archive, List<Candidate> rasters) {
    String glob = archive.inside();
    if (glob == null) {
      return Companions.rastersAmong(rasters);
    }
    Predicate<String> matches = Glob.matcher(glob, archive.location());
    int start = archive.location().length() + Archives.SEPARATOR.length();
    return Companions.rastersAmong(
        rasters.stream()
            .filter(
                file ->
                    file.location().substring(start).equals(glob)
                        || matches.test(file.location().substring(start)))
            .toList());
  }

  /** An input that a file names: relative to the working folder, or else to that file. */
  public static String inWorkingFolderOrBeside(Storage storage, String input, String file)
      throws IOException {
    String mark = input.startsWith("@") ? "@" : "";
    String beside = Locations.beside(file, input.substring(mark.length()));
    String here = Locations.isWeb(file) ? beside : Locations.of(input.substring(mark.length()));
    // A remote file is not asked for yet, as there may be thousands.
    boolean isHere =
        here.equals(beside)
            || exists(storage, here)
            || (Locations.isLocal(beside) && !exists(storage, beside));
    return mark + (isHere ? here : beside);
  }

  private static boolean exists(Storage storage, String input) throws IOException {
    String location = IN_ARCHIVE.matcher(input).replaceFirst("$1");
    return storage.find(location).isPresent()
        || !new Inputs(new KnownFiles(storage), new FileLimit(), new HashSet<>(), note -> {})
            .matches(location)
            .isEmpty();
  }

  private void addList(String list) throws IOException {
    int before = files.size();
    try {
      TextFiles.forEachLine(storage, storage.file(list), line -> addLine(line, list));
    } catch (BadInputException e) {
      throw e.in(list);
    }
    if (files.size() == before) {
      throw new BadInputException("lists no input").in(list);
    }
    if (Locations.isWeb(list)) {
      files.subList(before, files.size()).stream()
          .flatMap(List::stream)
          .map(Candidate::location)
          .filter(Locations::isS3)
          .forEach(fromWeb::add);
    }
  }

  private void addLine(String line, String list) throws IOException {
    String entry = QUOTED.matcher(PADDING.matcher(line).replaceAll("")).replaceFirst("$1");
    if (entry.isEmpty() || entry.startsWith("#")) {
      return;
    }
    String location = inWorkingFolderOrBeside(storage, entry, list);
    if (Locations.isLocal(location)
        || Glob.isPattern(location)
        || entry.endsWith("/")
        || Locations.isWeb(location)
        || location.contains(Archives.SEPARATOR)) {
      add(location);
    } else {
      // Remote files are looked up later, all together.
      addNamed(location);
    }
  }

  private void addNamed(String location) {
    limit.add(1, location);
    files.add(List.of(Candidate.named(location)));
  }

  private void add(String location) throws IOException {
    String bare = WebAddresses.withoutQuery(location);
    Matcher packed = IN_ARCHIVE.matcher(bare);
    if (bare.contains(Archives.SEPARATOR) && packed.matches()) {
      add(packed.group(1) + WebAddresses.queryOf(location));
      files.add(
          files.remove(files.size() - 1).stream()
              .map(archive -> archive.only(packed.group(2)))
              .toList());
    } else if (!Locations.isWeb(location)) {
      addFromStore(location);
    } else if (bare.contains("*")) {
      throw new BadInputException(
              "has a wildcard, but a web server cannot be listed; name its files in a list, a VRT"
                  + " or a STAC catalog")
          .in(location);
    } else {
      addNamed(location);
    }
  }

  private void addFromStore(String location) throws IOException {
    Optional<FileInfo> found = known.knows(location) ? known.file(location) : Optional.empty();
    if (found.isEmpty()) {
      found = storage.find(location);
    }
    if (found.isPresent() && !found.get().folder()) {
      addNamed(location);
      return;
    }
    String ingested = Locations.child(location, IngestedSource.MANIFEST);
    if (found.isPresent() && storage.find(ingested).isPresent()) {
      addNamed(ingested);
      return;
    }
    List<FileInfo> listed = found.isPresent() ? under(location) : matches(location);
    if (listed.isEmpty()) {
      String problem =
          found.isPresent()
              ? "holds no raster"
              : Glob.isPattern(location) ? "matches no file" : "no such file";
      throw new BadInputException(problem).in(location);
    }
    files.add(
        Companions.rastersAmong(
            listed.stream()
                .sorted(Comparator.comparing(FileInfo::location))
                .map(Candidate::listed)
                .toList()));
  }

  private List<FileInfo> under(String folder) throws IOException {
    List<FileInfo> rasters = new ArrayList<>();
    int start = Locations.child(folder, "").length();
    known.list(
        Scope.under(folder),
        Long.MAX_VALUE,
        file -> {
          if (!IN_HIDDEN_FOLDER.matcher(file.location().substring(start)).matches()) {
            addIfRaster(file, folder, rasters);
          }
        });
    return rasters;
  }

  private List<FileInfo> matches(String glob) throws IOException {
    List<FileInfo> rasters = new ArrayList<>();
    Glob.visit(known, glob, file -> addIfRaster(file, Glob.folderOf(glob), rasters));
    return rasters;
  }

  private void addIfRaster(FileInfo file, String searched, List<FileInfo> rasters)
      throws IOException {
    if (ZARR.contains(file.name())) {
      throw OtherFormats.zarr(
          file.location().contains(".zarr/")
              ? file.location().replaceFirst("(?<=\\.zarr)/.*", "")
              : Locations.parent(file.location()));
    }
    if (Companions.isOne(file) || outputs.hold(file, searched)) {
      return;
    }
    if (file.folder()) {
      throw new BadInputException(
              "is a link to a folder, which is not followed; name it as an input of its own")
          .in(file.location());
    }
    limit.add(1, searched);
    rasters.add(file);
  }
}

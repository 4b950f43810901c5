package org.cubetiler.input.find;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.FileStore;
import org.cubetiler.base.files.KnownFiles;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;

/** Finds the files that a pattern matches, and lists no more than its fixed parts leave open. */
final class Glob {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  /** Beyond this many folders, an object store lists all under them faster than each alone. */
  private static final int MAX_FOLDERS = 32;

  private final KnownFiles known;
  private final FileStore.Visitor matching;

  private Glob(KnownFiles known, FileStore.Visitor matching) {
    this.known = known;
    this.matching = matching;
  }

  static boolean isPattern(String location) {
    return WILDCARD.matcher(location).find();
  }

  /** The deepest folder that holds all that a pattern can match. */
  static String folderOf(String glob) {
    return Locations.parent(WILDCARD.split(glob, 2)[0]);
  }

  static void visit(KnownFiles known, String glob, FileStore.Visitor visitor) throws IOException {
    Matcher wildcard = WILDCARD.matcher(glob);
    if (!wildcard.find()) {
      return;
    }
    int start = glob.lastIndexOf('/', wildcard.start()) + 1;
    if (glob.substring(0, start).endsWith("://")) {
      throw new BadInputException("has a wildcard in the name of its bucket or host").in(glob);
    }
    Predicate<String> matches = matcher(glob.substring(start), glob);
    new Glob(
            known,
            file -> {
              if (matches.test(file.location().substring(start))) {
                visitor.visit(file);
              }
            })
        .search(folderOf(glob), glob.substring(start));
  }

  /** A test of relative paths. {@code input} is what a refusal names. */
  static Predicate<String> matcher(String pattern, String input) {
    try {
      PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + pattern);
      return relative -> relative.indexOf(0) < 0 && matcher.matches(Path.of(relative));
    } catch (PatternSyntaxException e) {
      throw new BadInputException("is neither a file nor a valid glob: " + e.getDescription())
          .in(input);
    }
  }

  private void search(String folder, String pattern) throws IOException {
    String[] names = pattern.split("/", 2);
    // The prefix ends at a dot, so that the listing shows side files too.
    String prefix = names[0].split("[*?\\[{\\\\.]", 2)[0];
    boolean spansFolders = names[0].contains("**") || names[0].matches(".*\\{[^}]*");
    if (names.length == 1 || spansFolders) {
      known.list(new Scope(folder, prefix, spansFolders), Long.MAX_VALUE, matching);
      return;
    }
    Optional<List<String>> folders = foldersMatching(new Scope(folder, prefix, false), names[0]);
    if (folders.isEmpty()) {
      known.list(new Scope(folder, prefix, true), Long.MAX_VALUE, matching);
    }
    for (String child : folders.orElse(List.of())) {
      search(child, names[1]);
    }
  }

  /** The folders that match a name; empty if they are so many that one deep listing is better. */
  private Optional<List<String>> foldersMatching(Scope scope, String name) throws IOException {
    Predicate<String> matches = matcher(name, Locations.child(scope.folder(), name));
    boolean flat = Locations.isS3(scope.folder());
    List<String> folders = new ArrayList<>();
    FileStore.Visitor collector =
        new FileStore.Visitor() {
          @Override
          public void visit(FileInfo file) {}

          @Override
          public void visitFolder(String location) {
            if (matches.test(Locations.name(location))) {
              folders.add(location);
            }
          }
        };
    // If most of a first page matches, the rest need not be seen.
    boolean whole = known.list(scope, flat ? 999 : Long.MAX_VALUE, collector);
    if (!whole && folders.size() <= MAX_FOLDERS) {
      folders.clear();
      known.list(scope, Long.MAX_VALUE, collector);
    }
    return flat && folders.size() > MAX_FOLDERS ? Optional.empty() : Optional.of(folders);
  }
}

package org.cubetiler.pyramid.store;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.files.Storage;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.input.format.ingested.IngestedSource;
import org.jspecify.annotations.Nullable;

/** The names of a pyramid's files, relative to its folder. */
public final class PyramidPaths {
  public static final String MANIFEST = "pyramid.json";
  public static final String PREVIEW = "preview.png";
  public static final String INDEX = "index";
  public static final String SOLID_ANGLES = "solid-angles";
  public static final String CATALOG = "catalog";

  public static final String LOOKUP = "lookup";
  public static final String TILES = "tiles";
  public static final String ARCHIVES = "archives";
  public static final String STATE = "_state";
  public static final String BLOCKS = "_state/blocks";
  public static final String COPIES = "_state/copies";
  public static final String LEASE = "_state/lease.json";
  public static final String RETIRED = "_state/retired.json";

  /** The fingerprint of the sources of the last build that began. */
  public static final String SOURCES = "_state/sources.sha256";

  /** The folder of what the inputs' headers said. */
  public static final String DESCRIPTIONS = "_state/inputs";

  /** The one file in which earlier releases kept the descriptions. */
  public static final String OLD_DESCRIPTIONS = "_state/inputs.json.gz";

  /** Is there from a build's first change to its last. */
  public static final String UNFINISHED = "_state/unfinished";

  private static final String DIGEST = "-[0-9a-f]{16}";
  private static final Pattern VERSIONED = Pattern.compile(DIGEST + "[./]");
  private static final Pattern TILE =
      Pattern.compile(TILES + "/(" + TileAddress.PATTERN + ")" + "\\.(tif|png|jpg|webp)");

  /** A pattern for the path of every file that a build writes. */
  public static final String NAMES =
      String.join(
          "|",
          "pyramid\\.json|preview\\.png",
          "_state/(sources\\.sha256|unfinished|lease\\.json|retired\\.json|inputs\\.json\\.gz)",
          "(pyramid|_state/lease)\\.json" + Pattern.quote(Storage.STANDBY_SUFFIX),
          DESCRIPTIONS + "/[0-9a-f]{16}\\.json\\.gz",
          TILE.pattern(),
          "archives/" + TileAddress.PATTERN + DIGEST + "\\.pmtiles",
          "(index|solid-angles)(" + DIGEST + ")?/part-\\d+\\.parquet",
          LOOKUP + "(" + DIGEST + ")?/(pages|solid-angles|[pn][xyz](-\\d+){3})\\.json",
          CATALOG + DIGEST + "/[pn][xyz]\\.json",
          BLOCKS + "/[pn][xyz](-\\d+){3}" + DIGEST + "\\.(root|bundle|[0-9a-f]+\\.rows)",
          COPIES + "/" + IngestedSource.COPIES);

  private static final Pattern OWN = Pattern.compile("(" + NAMES + ")" + Storage.MAYBE_PARTIAL);

  private PyramidPaths() {}

  public static String tile(TileAddress tile, TileFormat format) {
    return TILES + "/" + tile + "." + format.extension();
  }

  /** The tile that a path of the files layout holds, if it is such a path. */
  public static @Nullable TileAddress tileAt(String relative) {
    Matcher path = TILE.matcher(relative);
    return path.matches() ? TileAddress.parse(path.group(1)) : null;
  }

  public static String archive(TileAddress root, String digest) {
    return archivesOf(root) + digest + ".pmtiles";
  }

  /** What the paths of all versions of a block's archive begin with. */
  public static String archivesOf(TileAddress root) {
    return ARCHIVES + "/" + root + "-";
  }

  public static boolean isVersioned(String relative) {
    return VERSIONED.matcher(relative).find();
  }

  /** Whether a build could have made this folder. */
  public static boolean isOwnFolder(String relative) {
    return relative.matches(
        "(tiles|archives)(/[pn][xyz](/\\d+){0,2})?|(index|solid-angles|catalog|lookup)("
            + DIGEST
            + ")?|_state(/blocks|/inputs|/copies(/\\d+)?)?");
  }

  /** A folder that is never rewritten with other content. */
  public static String versioned(String folder, String digest) {
    return folder + "-" + digest;
  }

  public static String part(String table, int part) {
    return table + "/" + partName(part);
  }

  public static String partName(int part) {
    return String.format(Locale.ROOT, "part-%05d.parquet", part);
  }

  /** The list of the files of a table of solid angles that is cut by place. */
  public static String solidAngleFiles(String lookup) {
    return page(lookup, SOLID_ANGLES);
  }

  public static String page(String lookup, String name) {
    return lookup + "/" + name + ".json";
  }

  public static String pageNames(String lookup) {
    return page(lookup, "pages");
  }

  public static String catalog(String folder, Face face) {
    return folder + "/" + face.label() + ".json";
  }

  /** Whether a path that a pyramid's own files give cannot lead out of its folder. */
  public static boolean staysInside(String relative) {
    return relative.matches("[\\w./-]+") && !relative.startsWith("/") && !relative.contains("..");
  }

  /** Whether a build could have written this file, whole or in part. */
  public static boolean isOwn(String relative) {
    return OWN.matcher(relative).matches();
  }
}

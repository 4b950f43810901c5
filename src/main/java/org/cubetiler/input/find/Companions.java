package org.cubetiler.input.find;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;

/**
 * Knows the files that come with rasters in a folder or an archive, but are no input themselves.
 */
final class Companions {
  /** Notes and papers, side files, indexes of tiles, and data behind labels. */
  private static final Pattern BY_NAME =
      Pattern.compile(
          "(?i)[._].*|Thumbs\\.db|(README|LICEN[SC]E).*|.*\\.("
              + "txt|md|pdf|html?|xml|json|ya?ml|csv|log|docx?|odt|rtf|xlsx?|ods|ini|met|url"
              + "|prj|ovr|aux|rrd|msk|stx|tfw|tifw|pgw|pngw|jgw|jpgw|jpw|wld|blw|md5|sha\\d*|crc|clr"
              + "|km[lz]|gml|gfs|xsd|geojson|shp|shx|dbf|cpg|sb[nx]|qix|qpj|qml|lyrx?"
              + "|num|swb|lblx|(num|swb)\\.zip)");

  private static final Pattern PREVIEW =
      Pattern.compile(
          "(?i)(.*[^a-z])?(thumb(nail)?|preview|browse|quicklook|ql|overview|legend|logo)([^a-z].*)?(?<=\\.(jpg|png|gif)|\\.jpeg)");

  /** Beside a TIFF of the same name, such a file only describes it or shows it. */
  private static final Pattern ABOUT_A_TIFF = Pattern.compile("(?i).*\\.(hdr|jpe?g|png|gif)");

  private Companions() {}

  /** Whether a name alone shows it. */
  static boolean isOne(FileInfo file) {
    return BY_NAME.matcher(file.name()).matches() || file.location().contains("/__MACOSX/");
  }

  /** Leaves out the previews and descriptions of other files among them. */
  static List<Candidate> rastersAmong(List<Candidate> files) {
    Predicate<Candidate> doubtful = file -> ABOUT_A_TIFF.matcher(file.location()).matches();
    if (files.stream().noneMatch(doubtful)) {
      return files;
    }
    Set<String> tiffs =
        files.stream()
            .map(Candidate::location)
            .filter(location -> location.matches("(?is).*\\.tiff?"))
            .map(Companions::stemOf)
            .collect(Collectors.toSet());
    List<Candidate> rasters =
        files.stream()
            .filter(
                file ->
                    !doubtful.test(file)
                        || !(tiffs.contains(stemOf(file.location()))
                            || PREVIEW.matcher(Locations.name(file.location())).matches()))
            .toList();
    return rasters.isEmpty() ? files : rasters;
  }

  private static String stemOf(String location) {
    return location.substring(0, location.lastIndexOf('.'));
  }
}

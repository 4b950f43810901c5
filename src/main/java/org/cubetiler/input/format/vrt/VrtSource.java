package org.cubetiler.input.format.vrt;

import java.io.Serializable;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.WebAddresses;
import org.jspecify.annotations.Nullable;

/**
 * The file that a VRT's SourceFilename stands for.
 *
 * @param inside its path in the archive at {@code location}: empty in a .gz, and null if it is not
 *     packed
 * @param variable that of a netCDF file, if one is named
 */
public record VrtSource(String location, @Nullable String inside, @Nullable String variable)
    implements Serializable {
  private static final Pattern NETCDF = Pattern.compile("(?i)NETCDF:\"?([^\"]+)\"?:([^:]+)");
  private static final Pattern ZIPPED =
      Pattern.compile("(?is)/vsizip/(?:\\{(.+)}|(.+?\\.zip))[/\\\\](.+)");
  private static final String GZIPPED = "/vsigzip/";

  /** Without {@code relative}, a relative name starts at the working folder, as in GDAL. */
  static VrtSource of(String name, boolean relative, FileInfo vrt) {
    Matcher netCdf = NETCDF.matcher(name);
    String path = netCdf.matches() ? netCdf.group(1) : name;
    String inside = null;
    Matcher zipped = ZIPPED.matcher(path);
    if (zipped.matches()) {
      path =
          Objects.requireNonNullElse(zipped.group(1), zipped.group(2)).replaceFirst("^vsi", "/vsi");
      inside = zipped.group(3).replace('\\', '/');
    } else if (path.startsWith(GZIPPED)) {
      path = path.substring(GZIPPED.length());
      inside = "";
    }
    path = path.replaceFirst("^/vsis3/", "s3a://");
    if (!WebAddresses.isAddress(path) && path.matches("(?s)/vsi.*|ftp://.*|[A-Z0-9_]{2,}:.*|<.*")) {
      throw VrtFile.unsupported("the source " + name);
    }
    return new VrtSource(
        relative ? Locations.beside(vrt.location() + vrt.query(), path) : Locations.of(path),
        inside,
        netCdf.matches() ? netCdf.group(2) : null);
  }
}

package org.cubetiler.use.export.request;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.text.Choices;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.pyramid.store.Precision;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.option.Converters;
import org.cubetiler.tiling.option.OptionKeys;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * An export as the user asks for it. Each long option is also a key of a job's export, and of the
 * Java API. What is null takes its default.
 */
public final class ExportOptions implements Serializable {
  private static final long serialVersionUID = 1;

  static final class FormName implements CommandLine.ITypeConverter<ExportForm> {
    @Override
    public ExportForm convert(String text) {
      return Converters.convert(text, name -> Choices.parse(ExportForm.class, name));
    }
  }

  static final class Metres implements CommandLine.ITypeConverter<MaxError> {
    @Override
    public MaxError convert(String text) {
      return Converters.convert(text, MaxError::parse);
    }
  }

  static final class WebAddress implements CommandLine.ITypeConverter<String> {
    @Override
    public String convert(String text) {
      return Converters.convert(text, WebAddress::checked);
    }

    private static String checked(String text) {
      String wanted = "give the folder's whole address, as in https://tiles.example.org/alps";
      try {
        URI address = new URI(text).parseServerAuthority();
        if (!text.matches("(?i)https?://[^?#]+")
            || address.getHost() == null
            || address.getUserInfo() != null) {
          throw new IllegalArgumentException(wanted);
        }
        return address.toASCIIString().replaceFirst("/+$", "");
      } catch (URISyntaxException e) {
        throw new IllegalArgumentException(wanted, e);
      }
    }
  }

  @Option(
      names = "--as",
      paramLabel = "FORM",
      converter = FormName.class,
      description = "${COMPLETION-CANDIDATES}.")
  @Nullable ExportForm form;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PATH",
      description =
          "A file for equirect, cross and ktx2; a folder or a .pmtiles file for xyz; a folder for"
              + " the rest.")
  public @Nullable String output;

  @Option(
      names = "--bounds",
      paramLabel = "W,S,E,N",
      description =
          "For 3d-tiles, quantized-mesh, xyz and equirect: only this region, in degrees. It may"
              + " cross 180°.")
  public @Nullable LonLatBox bounds;

  @Option(
      names = "--level",
      paramLabel = "L",
      description =
          "The finest level to use. Default: the deepest with no leaf above it; for 3d-tiles,"
              + " quantized-mesh and xyz, or with --bounds, the deepest.")
  @Nullable Integer level;

  @Option(
      names = "--width",
      paramLabel = "W",
      description = "For equirect: the image's width in pixels. Default: the level's texels.")
  @Nullable Integer width;

  @Option(
      names = "--imagery",
      paramLabel = "PYRAMID",
      description = "For 3d-tiles: a pyramid to drape over the terrain.")
  @Nullable String imagery;

  @Option(
      names = "--max-error",
      paramLabel = "METRES|auto",
      converter = Metres.class,
      description =
          "For 3d-tiles and quantized-mesh: use as few triangles as keep every texel this near."
              + " auto is 1/100 of a texel, and the default for quantized-mesh.")
  @Nullable MaxError maxError;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "For xyz: terrarium, terrain-rgb or their -webp forms for heights; png, jpeg or webp for"
              + " colour. Default: like the pyramid's.")
  @Nullable TileFormat format;

  @Option(
      names = "--precision",
      paramLabel = "STEP|auto",
      description = "For xyz: round heights to multiples of so many metres. Default: auto.")
  @Nullable Precision precision;

  @Option(
      names = "--quality",
      paramLabel = "Q",
      description =
          "For xyz as jpeg or webp: from 1 to 100. Default: " + TileFormat.DEFAULT_QUALITY + ".")
  @Nullable Integer quality;

  @Option(
      names = "--url",
      paramLabel = "ADDRESS",
      converter = WebAddress.class,
      description = "For xyz: where it will be served, so that tiles.json has absolute addresses.")
  public @Nullable String url;

  @Option(
      names = "--no-gzip",
      description =
          "For quantized-mesh: leave the tiles uncompressed, for a host whose headers cannot be"
              + " set.")
  public boolean noGzip;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write a JSON report, with the paths that were written and removed.")
  public @Nullable String report;

  @Option(
      names = "--overwrite",
      description =
          "Write although other files are there, or an export with other options, and compute every"
              + " tile. Tiles replace only those of an export of cubetiler's.")
  public boolean overwrite;

  public OptionKeys keys() {
    return new OptionKeys(this, ExportOptions::new, List.of());
  }

  public ExportForm form() {
    if (form == null) {
      throw new BadInputException(
          "--as is missing: name one of "
              + Arrays.stream(ExportForm.values())
                  .map(ExportForm::toString)
                  .collect(Collectors.joining(", ")));
    }
    return form;
  }

  public String outputLocation() {
    if (output == null) {
      throw new BadInputException("--output is missing: name the export's file or folder");
    }
    return Locations.ofOutput(output);
  }

  public ImageOptions images() {
    return new ImageOptions(format, precision, quality);
  }

  /** Refuses the options that its form does not take. */
  public void check() {
    ExportForm as = form();
    String location = outputLocation();
    require(
        width == null || as == ExportForm.EQUIRECT,
        "takes no --width; choose its size with --level");
    require(imagery == null || as == ExportForm.TILES_3D, "takes no --imagery");
    require(
        maxError == null || as == ExportForm.TILES_3D || as == ExportForm.QUANTIZED_MESH,
        "takes no --max-error");
    require(
        images().equals(ImageOptions.DEFAULTS) || as == ExportForm.XYZ,
        "takes no --format, --precision or --quality");
    require(bounds == null || as.followsTree() || as == ExportForm.EQUIRECT, "takes no --bounds");
    require(url == null || as == ExportForm.XYZ, "takes no --url");
    require(!noGzip || as == ExportForm.QUANTIZED_MESH, "takes no --no-gzip");
    require(format != TileFormat.TIFF, "writes images for browsers, and no TIFF");
    require(
        as != ExportForm.EQUIRECT || !location.matches("(?is).*\\.(png|jpe?g)"),
        "writes a GeoTIFF, so --output should end in .tif");
    require(
        as != ExportForm.CROSS || location.matches("(?is).*\\.(png|tiff?)"),
        "writes PNG or TIFF, so --output must end in .png or .tif");
  }

  void require(boolean possible, String otherwise) {
    if (!possible) {
      throw new BadInputException("--as " + form() + " " + otherwise);
    }
  }

  /**
   * A digest of the options that shape the files. A number counts by its bits, as its digits differ
   * between versions of Java.
   */
  public String identity() {
    Stream<Object> numbers =
        Stream.<Object>of(
                maxError == null ? "" : maxError.metres(),
                precision == null ? "" : precision.auto() ? "auto" : precision.step(),
                bounds == null ? "" : bounds.west(),
                bounds == null ? "" : bounds.south(),
                bounds == null ? "" : bounds.east(),
                bounds == null ? "" : bounds.north())
            .map(value -> value instanceof Double number ? Double.toHexString(number) : value);
    return new Digest()
        .add(
            Arrays.asList(
                    form,
                    level,
                    width,
                    imagery != null,
                    format,
                    quality,
                    url,
                    noGzip,
                    numbers.toList())
                .toString())
        .shortHex();
  }

  /** Opens what it reads beside a pyramid. */
  public ExportRequest of(Pyramid pyramid) throws IOException {
    check();
    if (level != null) {
      pyramid.settings().requireLevel(level);
    }
    return new ExportRequest(
        this,
        pyramid,
        imagery == null ? null : Pyramid.open(pyramid.folder().storage(), Locations.of(imagery)),
        outputLocation(),
        form().followsTree() ? pyramid.settings().maxLevel() : pyramid.manifest().evenLevel());
  }
}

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

  private static final int MAX_FILTERED_SIDE = 4096;

  static final class FormName implements CommandLine.ITypeConverter<ExportForm> {
    @Override
    public ExportForm convert(String text) {
      return Converters.convert(text, name -> Choices.parse(ExportForm.class, name));
    }
  }

  /** Reads a {@link TileFormat} or a {@link TextureFormat}. */
  static final class FormatName implements CommandLine.ITypeConverter<Enum<?>> {
    @Override
    public Enum<?> convert(String text) {
      return Converters.convert(
          text,
          name ->
              Choices.parse(
                  Stream.<Enum<?>>concat(
                          Arrays.stream(TileFormat.values()), Arrays.stream(TextureFormat.values()))
                      .toList(),
                  name));
    }
  }

  static final class FilterName implements CommandLine.ITypeConverter<LightFilter> {
    @Override
    public LightFilter convert(String text) {
      return Converters.convert(text, name -> Choices.parse(LightFilter.class, name));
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
      description =
          "For equirect: the image's width in pixels. Default: the level's texels. With --filter:"
              + " the faces' side, a power of two.")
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
      converter = FormatName.class,
      description =
          "For xyz: terrarium, terrain-rgb or their -webp forms for heights; png, jpeg or webp for"
              + " colour. For ktx2: r16, f16 or uastc. For faces: r16. Default: like the"
              + " pyramid's.")
  @Nullable Enum<?> format;

  @Option(
      names = "--normals",
      description = "For ktx2 and faces: the terrain's unit normals, in place of its heights.")
  public boolean normals;

  @Option(
      names = "--filter",
      paramLabel = "irradiance|specular",
      converter = FilterName.class,
      description =
          "For ktx2: the light of a sky, as matte or as glossy surfaces reflect it. It is a plain"
              + " cube map.")
  public @Nullable LightFilter filter;

  @Option(
      names = "--mirror",
      description =
          "For ktx2 and faces: turn x round, for a client that would show the cube's mirror image,"
              + " as Cesium's lighting does.")
  public boolean mirror;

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
    return new ImageOptions(format instanceof TileFormat tiles ? tiles : null, precision, quality);
  }

  public @Nullable TextureFormat textureFormat() {
    return format instanceof TextureFormat texels ? texels : null;
  }

  /** Refuses the options that its form does not take. */
  public void check() {
    ExportForm as = form();
    String location = outputLocation();
    require(
        width == null || as == ExportForm.EQUIRECT || filter != null,
        "takes no --width; choose its size with --level");
    require(imagery == null || as == ExportForm.TILES_3D, "takes no --imagery");
    require(
        maxError == null || as == ExportForm.TILES_3D || as == ExportForm.QUANTIZED_MESH,
        "takes no --max-error");
    checkTexture();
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

  private void checkTexture() {
    boolean ktx = form == ExportForm.KTX2;
    boolean cube = ktx || form == ExportForm.FACES;
    require(
        format == null
            || (cube
                ? format == TextureFormat.R16 || (ktx && textureFormat() != null)
                : textureFormat() == null),
        "takes no --format "
            + format
            + (ktx ? "; choose from r16, f16, uastc" : cube ? ", only r16" : ""));
    require(cube || !normals, "takes no --normals");
    require(cube || !mirror, "takes no --mirror");
    require(
        !normals || format != TextureFormat.R16,
        "--format r16 holds one band, and normals have three; leave it out, or use --as ktx2"
            + " --format f16");
    if (filter != null) {
      require(ktx, "takes no --filter");
      require(!normals, "takes --filter or --normals, but not both");
      require(
          format == null || format == TextureFormat.F16, "--filter writes f16, and no " + format);
      require(
          width == null
              || (Integer.bitCount(width) == 1 && width >= 2 && width <= MAX_FILTERED_SIDE),
          "--filter needs a --width that is a power of two from 2 to "
              + MAX_FILTERED_SIDE
              + ", not "
              + width);
    }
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
                    .toString()
                // An unset option adds nothing, so earlier exports stay up to date.
                + (normals ? " normals" : "")
                + (mirror ? " mirror" : "")
                + (filter == null ? "" : " " + filter))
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

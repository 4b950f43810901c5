package org.cubetiler.input.format.vrt;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.reader.BandMap;
import org.cubetiler.input.reader.GdalXml;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Locating;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.Systems;
import org.cubetiler.input.reader.XmlElement;
import org.jspecify.annotations.Nullable;

/** A GDAL VRT that places files, as gdalbuildvrt and gdal_translate write it. */
public final class VrtFile {
  private static final int MAX_BYTES = 128 << 20;
  private static final int MAX_DEPTH = 8;
  private static final Set<String> IN_DATASET =
      Set.of("SRS", "GeoTransform", "Metadata", "VRTRasterBand", "OverviewList", "MaskBand");
  private static final Set<String> SOURCES = Set.of("SimpleSource", "ComplexSource");
  private static final Set<String> IN_BAND =
      Set.of(
          "SimpleSource",
          "ComplexSource",
          "NoDataValue",
          "HideNoDataValue",
          "Scale",
          "Offset",
          "ColorInterp",
          "ColorTable",
          "CategoryNames",
          "Metadata",
          "Description",
          "UnitType",
          "Histograms",
          "Overview");
  private static final Set<String> IN_SOURCE =
      Set.of(
          "SourceFilename",
          "SourceBand",
          "SourceProperties",
          "SrcRect",
          "DstRect",
          "NODATA",
          "ScaleOffset",
          "ScaleRatio",
          "UseMaskBand");
  private static final Pattern START = Pattern.compile("(?is).{0,3}\\s*(<[?!].*)?<VRTDataset\\b");

  private final Opening opening;
  private final int width;
  private final int height;
  private final Georeference place;
  private final Bands bands;
  private final @Nullable VrtMember outer;

  /** Its pixels that are read. */
  private final PixelBox used;

  public static boolean startsLike(String head) {
    return START.matcher(head).lookingAt();
  }

  /** {@code outer} is what another VRT says of this one, if it is inside one. */
  public static List<VrtMember> members(Opening opening, @Nullable VrtMember outer)
      throws IOException {
    if (Archives.isPacked(opening.named())) {
      throw new BadInputException("is a VRT inside an archive, which is not read; unpack it");
    }
    if (outer != null
        && (outer.vrts().contains(opening.location()) || outer.vrts().size() == MAX_DEPTH)) {
      throw new BadInputException(
          outer.vrts().size() == MAX_DEPTH
              ? "lies in more than the limit of " + MAX_DEPTH + " VRTs"
              : "is a VRT that includes itself");
    }
    XmlElement dataset = XmlElement.parse(opening.storage().read(opening.named(), MAX_BYTES));
    allowOnly(dataset, IN_DATASET);
    List<XmlElement> bands = dataset.children("VRTRasterBand");
    VrtFile vrt = new VrtFile(opening, dataset, bands, outer);
    List<List<XmlElement>> sources = bands.stream().map(VrtFile::sourcesOf).toList();
    List<VrtMember> members = new ArrayList<>();
    for (int i = 0; i < sources.get(0).size(); i++) {
      XmlElement first = sources.get(0).get(i);
      List<BandMap.Pick> picks = new ArrayList<>();
      for (int band = 0; band < bands.size(); band++) {
        if (sources.get(band).size() != sources.get(0).size()
            || !vrt.isSamePart(sources.get(band).get(i), first)) {
          throw unsupported("bands that come from different files (-separate)");
        }
        picks.add(VrtBands.pick(bands.get(band), sources.get(band).get(i)));
      }
      vrt.member(first, vrt.rectangle(first, "SrcRect"), vrt.rectangle(first, "DstRect"), picks)
          .ifPresent(members::add);
    }
    if (members.isEmpty() && outer == null) {
      throw new BadInputException("is a VRT without a source inside its extent");
    }
    if (!members.isEmpty()
        && VrtBands.hidesNoData(bands.get(0))
        && vrt.showsBackground(sources.get(0))) {
      // One pixel of any file, stretched over the whole and multiplied by 0.
      vrt.member(
              sources.get(0).get(0),
              new double[] {0, 0, 1, 1},
              new double[] {0, 0, vrt.width, vrt.height},
              bands.stream().map(VrtBands::background).toList())
          .ifPresent(background -> members.add(0, background));
    }
    return members;
  }

  /** False only if its sources, without any missing value, add up to all of it. */
  private boolean showsBackground(List<XmlElement> sources) {
    double covered =
        sources.stream()
            .filter(VrtFile::hasRectangles)
            .map(source -> rectangle(source, "DstRect"))
            .mapToDouble(to -> to[2] * to[3])
            .sum();
    return Math.abs(covered - (double) width * height) > 0.5
        || sources.stream().anyMatch(source -> source.child("NODATA").isPresent());
  }

  private VrtFile(
      Opening opening, XmlElement dataset, List<XmlElement> elements, @Nullable VrtMember outer)
      throws IOException {
    this.opening = opening;
    this.outer = outer;
    width = Header.side(attribute(dataset, "rasterXSize"), "width");
    height = Header.side(attribute(dataset, "rasterYSize"), "height");
    used = outer == null ? new PixelBox(0, 0, width, height) : outer.window();
    place =
        outer == null
            ? Locating.locate(opening, () -> ownPlace(dataset, opening), width, height)
            : outer.georeference().from((double) -used.x(), (double) -used.y());
    bands = VrtBands.of(elements, opening);
    // A mask is fine where it is the files' own, which they bring themselves.
    for (XmlElement mask : dataset.children("MaskBand")) {
      if (mask.children().stream()
          .flatMap(band -> sourcesOf(band).stream())
          .anyMatch(
              source -> !text(source, "SourceBand").toLowerCase(Locale.ROOT).startsWith("mask"))) {
        throw unsupported("a MaskBand that is made from a band");
      }
    }
  }

  private static @Nullable Georeference ownPlace(XmlElement dataset, Opening opening) {
    // GDAL writes "2,1" for a system whose first axis is the latitude.
    if (dataset
        .child("SRS")
        .filter(
            srs ->
                srs.attribute("dataAxisToSRSAxisMapping").startsWith("1,2")
                    && srs.text().matches("(?s)GEOGCS.*AXIS\\[\"Latitude\",NORTH],AXIS.*"))
        .isPresent()) {
      throw unsupported("latitude along its rows");
    }
    return GdalXml.transform(dataset)
        .map(transform -> Systems.named(text(dataset, "SRS"), opening).place(transform, false))
        .orElse(null);
  }

  private static List<XmlElement> sourcesOf(XmlElement band) {
    allowOnly(band, IN_BAND);
    List<XmlElement> sources =
        band.children().stream().filter(child -> child.isOneOf(SOURCES)).toList();
    sources.forEach(source -> allowOnly(source, IN_SOURCE));
    return sources;
  }

  private boolean isSamePart(XmlElement source, XmlElement first) {
    return text(source, "SourceFilename").equals(text(first, "SourceFilename"))
        && Stream.of("SrcRect", "DstRect")
            .allMatch(name -> Arrays.equals(rectangle(source, name), rectangle(first, name)));
  }

  /** The file keeps its own resolution: the rectangles only place it and cut it. */
  private Optional<VrtMember> member(
      XmlElement source, double[] from, double[] to, List<BandMap.Pick> picks) {
    double scaleX = to[2] / from[2];
    double scaleY = to[3] / from[3];
    double originX = to[0] - from[0] * scaleX;
    double originY = to[1] - from[1] * scaleY;
    PixelBox window =
        PixelBox.covering(
            Math.max(from[0], (used.x() - originX) / scaleX) + Grid.SAME_POSITION,
            Math.max(from[1], (used.y() - originY) / scaleY) + Grid.SAME_POSITION,
            Math.min(from[0] + from[2], (Math.min(width, used.endX()) - originX) / scaleX)
                - Grid.SAME_POSITION,
            Math.min(from[1] + from[3], (Math.min(height, used.endY()) - originY) / scaleY)
                - Grid.SAME_POSITION);
    if (window.width() < 1 || window.height() < 1) {
      return Optional.empty();
    }
    Georeference where =
        place
            .from(originX, originY)
            .scaled(scaleX, scaleY)
            .from((double) window.x(), (double) window.y());
    boolean relative =
        source
            .child("SourceFilename")
            .map(name -> name.attribute("relativeToVRT").equals("1"))
            .orElse(false);
    VrtSource file = VrtSource.of(text(source, "SourceFilename"), relative, opening.named());
    BandMap own = new BandMap(picks, bands.type(), null);
    if (outer != null) {
      List<String> vrts =
          Stream.concat(outer.vrts().stream(), Stream.of(opening.location())).toList();
      return Optional.of(
          new VrtMember(
              file,
              vrts,
              window,
              where,
              outer.picks().after(own),
              outer.bands(),
              outer.vertical().or(opening.vertical()),
              outer.notes()));
    }
    BandMap asked = opening.options().bands();
    return Optional.of(
        new VrtMember(
            file,
            List.of(opening.location()),
            window,
            where,
            asked == null ? own : asked.after(own),
            asked == null ? bands : asked.apply(bands),
            opening.vertical(),
            opening.notes()));
  }

  /** A source without both rectangles lies pixel on pixel, from the VRT's corner. */
  private double[] rectangle(XmlElement source, String name) {
    if (!hasRectangles(source)) {
      return new double[] {0, 0, width, height};
    }
    XmlElement element =
        source
            .child(name)
            .orElseThrow(() -> unsupported("a source that has only one of SrcRect and DstRect"));
    double[] numbers =
        Stream.of("xOff", "yOff", "xSize", "ySize")
            .mapToDouble(key -> attribute(element, key))
            .toArray();
    if (!(numbers[2] > 1e-9
        && numbers[3] > 1e-9
        && Arrays.stream(numbers).allMatch(number -> Math.abs(number) < 1e10))) {
      throw new BadInputException(
          "has a " + name + " of " + Arrays.toString(numbers) + ", which is not a rectangle");
    }
    return numbers;
  }

  private static boolean hasRectangles(XmlElement source) {
    return source.child("SrcRect").or(() -> source.child("DstRect")).isPresent();
  }

  private static double attribute(XmlElement element, String name) {
    return Numbers.parse(element.attribute(name), "its " + name);
  }

  private static String text(XmlElement parent, String name) {
    return parent.child(name).map(XmlElement::text).orElse("");
  }

  private static void allowOnly(XmlElement element, Set<String> children) {
    String kind = element.attribute("subClass");
    if (!kind.isEmpty() && !kind.equalsIgnoreCase("VRTSourcedRasterBand")) {
      throw unsupported(kind);
    }
    for (XmlElement child : element.children()) {
      if (!child.isOneOf(children)) {
        throw unsupported(child.name());
      }
    }
  }

  static BadInputException unsupported(String feature) {
    return new BadInputException(
        "is a VRT with "
            + feature
            + ", which is not read; make a GeoTIFF of it with gdal_translate");
  }
}

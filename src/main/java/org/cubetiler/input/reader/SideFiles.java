package org.cubetiler.input.reader;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.TextFiles;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.crs.Crs;
import org.cubetiler.input.crs.Georeference;
import org.jspecify.annotations.Nullable;

/** What the files beside a raster say: GDAL's .aux.xml, a world file, a .prj and a .clr. */
public final class SideFiles {
  private final Opening opening;
  private final Optional<XmlElement> auxiliary;

  /** A picture has no place of its own, so its .aux.xml is worth a request even on the web. */
  public SideFiles(Opening opening, boolean isPicture) throws IOException {
    this.opening = opening;
    String name = opening.named().name() + ".aux.xml";
    Optional<FileInfo> file =
        isPicture ? opening.exactSibling(name) : opening.optionalSibling(name);
    try {
      auxiliary =
          file.isEmpty()
              ? Optional.empty()
              : Optional.of(XmlElement.parse(opening.readSideFile(file.get())));
    } catch (BadInputException e) {
      throw e.in(file.orElseThrow().location());
    }
  }

  /** Applies what they say of the bands: of all of the file's, as --band has not picked any yet. */
  public Bands apply(Bands bands) throws IOException {
    Optional<FileInfo> colours =
        bands.count() == 1
                && !bands.type().isFloat()
                && bands.palette().isEmpty()
                && opening.seesSideFiles()
            ? opening.sibling(opening.stem() + ".clr")
            : Optional.empty();
    Bands coloured =
        colours.isEmpty()
            ? bands
            : Palettes.apply(TextFiles.decode(opening.readSideFile(colours.get())), bands, opening);
    List<XmlElement> elements =
        auxiliary.map(xml -> xml.children("PAMRasterBand")).orElse(List.of());
    if (elements.isEmpty()) {
      return coloured;
    }
    elements.get(0).child("UnitType").ifPresent(unit -> opening.declareUnit(unit.text()));
    return Palettes.apply(elements.get(0), GdalXml.applyBands(elements, coloured), opening);
  }

  /** In GDAL's order: the .aux.xml, then the file itself, then a world file. */
  public @Nullable Georeference georeference(RasterReader reader) throws IOException {
    // GDAL puts a system here that the file's own format cannot name.
    Optional<String> system = auxiliary.flatMap(xml -> xml.child("SRS")).map(XmlElement::text);
    if (system.isPresent()) {
      opening.settleSystem(Systems.named(system.get(), opening));
    }
    Optional<double[]> transform = auxiliary.flatMap(GdalXml::transform);
    if (transform.isEmpty()) {
      Georeference own = reader.georeference();
      if (own != null) {
        return own;
      }
      transform = worldFile();
    }
    if (transform.isEmpty() && auxiliary.flatMap(xml -> xml.child("GCPList")).isPresent()) {
      throw Crs.unsupported("ground control points", opening.location(), null);
    }
    if (transform.isEmpty()) {
      return null;
    }
    return Systems.beside(opening).place(transform.get(), false);
  }

  /** Six numbers: the steps of x and y by column, those by row, and the first pixel's centre. */
  private Optional<double[]> worldFile() throws IOException {
    String name = opening.named().name();
    String extension =
        name.substring(Math.min(name.length(), opening.stem().length() + 1))
            .toLowerCase(Locale.ROOT);
    String shortForm =
        extension.isEmpty()
            ? ""
            : extension.charAt(0) + extension.substring(extension.length() - 1);
    Optional<FileInfo> file =
        opening.sibling(
            opening.stem() + "." + shortForm + "w", name + "w", opening.stem() + ".wld");
    if (file.isEmpty()) {
      return Optional.empty();
    }
    try {
      double[] n =
          Arrays.stream(TextFiles.decode(opening.readSideFile(file.get())).strip().split("\\s+"))
              .mapToDouble(number -> Numbers.parse(number, "a line"))
              .toArray();
      if (n.length != 6) {
        throw new BadInputException("has " + n.length + " numbers, where a world file has six");
      }
      return Optional.of(
          new double[] {
            n[4] - (n[0] + n[2]) / 2, n[0], n[2], n[5] - (n[1] + n[3]) / 2, n[1], n[3]
          });
    } catch (BadInputException e) {
      throw e.in(file.get().location());
    }
  }
}

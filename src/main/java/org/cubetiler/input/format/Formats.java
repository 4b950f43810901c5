package org.cubetiler.input.format;

import java.io.IOException;
import java.util.List;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.format.geotiff.GeoTiffReader;
import org.cubetiler.input.format.image.JpegFileReader;
import org.cubetiler.input.format.image.PngFileReader;
import org.cubetiler.input.format.image.RadianceReader;
import org.cubetiler.input.format.ingested.TiledCopy;
import org.cubetiler.input.format.netcdf.NetCdfReader;
import org.cubetiler.input.format.planetary.Pds4Product;
import org.cubetiler.input.format.planetary.PlanetaryLabels;
import org.cubetiler.input.format.raw.GtxGrid;
import org.cubetiler.input.format.raw.RawHeaders;
import org.cubetiler.input.format.raw.SrtmTile;
import org.cubetiler.input.format.text.AsciiGrid;
import org.cubetiler.input.format.text.XyzGrid;
import org.cubetiler.input.reader.BandMap;
import org.cubetiler.input.reader.DerivedReader;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.RasterReader;
import org.jspecify.annotations.Nullable;

/** The input formats. Each knows its files by their content, or by a label beside them. */
public final class Formats {
  /** Returns null for a file of another format. */
  private interface Format {
    @Nullable RasterReader open(Opening opening) throws IOException;
  }

  /** Raw heights can begin like a JPEG, so that is tried after the labels. */
  private static final List<Format> ALL =
      List.of(
          GeoTiffReader::open,
          NetCdfReader::open,
          PngFileReader::open,
          RadianceReader::open,
          TiledCopy::open,
          PlanetaryLabels::openLabel,
          Pds4Product::openLabel,
          RawHeaders::openHeader,
          SrtmTile::open,
          GtxGrid::open,
          AsciiGrid::open,
          XyzGrid::open,
          PlanetaryLabels::openData,
          RawHeaders::openData,
          Pds4Product::openData,
          JpegFileReader::open);

  private Formats() {}

  /** The raster as the options pick it, with any mask that lies beside it. */
  public static RasterReader open(Opening opening) throws IOException {
    return picked(openWhole(opening), opening);
  }

  /** With all of its bands. */
  public static RasterReader openWhole(Opening opening) throws IOException {
    if (opening.file().length() == 0) {
      throw new BadInputException("is empty");
    }
    // On the web, a picture is not worth the requests for the labels that it might have.
    boolean picture = !opening.seesSideFiles() && opening.named().name().matches("(?i).*\\.jpe?g");
    for (Format format :
        picture ? List.<Format>of(PngFileReader::open, JpegFileReader::open) : ALL) {
      RasterReader reader = format.open(opening);
      if (reader != null) {
        return MaskFile.apply(opening, reader);
      }
    }
    throw OtherFormats.refusal(opening);
  }

  public static RasterReader picked(RasterReader whole, Opening opening) {
    BandMap bands = opening.options().bands();
    RasterReader reader = bands == null ? whole : bands.apply(whole);
    // Each task that opened it would unpack all of it.
    boolean costly =
        opening.files().stream().anyMatch(Archives::isPacked)
            && reader.header().bytes() > Header.SMALL_FILE_BYTES;
    return costly ? DerivedReader.inOnePass(reader) : reader;
  }
}

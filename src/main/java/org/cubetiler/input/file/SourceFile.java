package org.cubetiler.input.file;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.IntStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.Heights;
import org.cubetiler.base.raster.LengthUnit;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.base.raster.Positive;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.RasterReader;
import org.cubetiler.input.reader.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * A raster file as it was understood, small enough to send to every executor.
 *
 * @param id tells this reading of the file from any other in a cache
 * @param files the named file first, then any that it leads to
 * @param bands the header's, with side files and the user's options applied
 * @param data the part of the placement's grid that may hold data, if any
 * @param exclusions null if no pixel is left out; otherwise the header is masked
 */
public record SourceFile(
    UUID id,
    List<FileInfo> files,
    ReadOptions options,
    Header header,
    Bands bands,
    Vertical vertical,
    Georeference georeference,
    Placement placement,
    @Nullable PixelBox data,
    @Nullable Exclusions exclusions,
    List<String> notes)
    implements Serializable {

  /** Something to do with the open file. */
  public interface Reading {
    void accept(RasterReader reader) throws IOException;
  }

  public String location() {
    return files.get(0).location();
  }

  public PixelGrid grid() {
    return placement.grid();
  }

  /** The outer edges of the part that may hold data, if there is one. */
  public @Nullable LonLatBox extent() {
    return data == null ? null : grid().extent(data);
  }

  /** Where it can bear on a texel: a kernel reaches a few pixels past its edge. */
  public @Nullable LonLatBox influence() {
    LonLatBox extent = extent();
    return extent == null ? null : extent.widened(margin());
  }

  /** False only if the file's outline does not reach into an area that meets its extent. */
  public boolean mayReach(LonLatBox area) {
    return data != null && grid().mayReach(data, area);
  }

  /** How far a kernel reaches past the file's edge, in degrees. */
  public double margin() {
    return 5 * grid().widestStep();
  }

  /** Pixels per 360°, along the finer axis. */
  public double resolution() {
    return 360 / grid().finestStep();
  }

  public OpenSource open(Storage storage) {
    return new FilePixels(storage, this);
  }

  /** Opens the file as its format stores it. */
  public void read(Storage storage, Reading reading) throws IOException {
    try (FilePixels pixels = new FilePixels(storage, this)) {
      reading.accept(pixels.reader());
    } catch (BadInputException e) {
      throw e.in(location());
    }
  }

  /** Whether pixels within the file's extent can be missing. */
  public boolean hasGaps() {
    return bands.nodata() != null || header.masked();
  }

  /** A copy of this file with another id, and with another query for its web address. */
  public SourceFile with(UUID other, String query) {
    return readAs(other, files.stream().map(file -> file.withQuery(query)).toList(), options);
  }

  /** A copy of this netCDF variable at other steps of its further dimensions. */
  public SourceFile at(Map<String, Integer> steps) {
    return readAs(UUID.randomUUID(), files, options.selecting(steps));
  }

  private SourceFile readAs(UUID other, List<FileInfo> from, ReadOptions how) {
    return new SourceFile(
        other,
        from,
        how,
        header,
        bands,
        vertical,
        georeference,
        placement,
        data,
        exclusions,
        notes);
  }

  /** A copy of this file in which the sea's surface counts as missing. */
  public SourceFile without(Sea sea) {
    Exclusions own = Objects.requireNonNullElse(exclusions, Exclusions.NONE);
    return new SourceFile(
        UUID.randomUUID(),
        files,
        options,
        header.with(header.bands(), true),
        bands,
        vertical,
        georeference,
        placement,
        data,
        new Exclusions(own.valid(), own.offMap(), sea),
        notes);
  }

  /**
   * The same file with heights in metres as its physical values, taking them to be in some unit.
   */
  public SourceFile inMetres(LengthUnit unit) {
    double factor = vertical.depths() ? -unit.metres : unit.metres;
    Bands scaled = bands.withScale(times(bands.scale(), factor), times(bands.offset(), factor));
    return new SourceFile(
        id,
        files,
        options,
        header,
        scaled,
        vertical.stated(LengthUnit.M).counted(Positive.UP),
        georeference,
        placement,
        data,
        exclusions,
        notes);
  }

  private List<Double> times(List<Double> perBand, double factor) {
    return IntStream.range(0, bands.count())
        .mapToObj(band -> perBand.get(band) * (band < bands.colours() ? factor : 1) + 0.0)
        .toList();
  }

  /** Heights that are not known to be ellipsoidal are taken as above the geoid. */
  public boolean isEllipsoidal() {
    return vertical.heights() == Heights.ELLIPSOID;
  }

  /** False only if no kernel reaches the file from an area that meets its {@link #influence}. */
  public boolean mayBearOn(LonLatBox area) {
    return grid() instanceof Grid || mayReach(area.widened(margin()));
  }
}

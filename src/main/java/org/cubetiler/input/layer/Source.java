package org.cubetiler.input.layer;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.geometry.cube.BoxIndex;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.file.SourceFile;
import org.jspecify.annotations.Nullable;

/**
 * The files of one layer: a mosaic of any grids and types, in which the later file wins. It sorts
 * them into {@link Sheet}s, and finds those near an area.
 */
public final class Source implements Serializable {
  private static final long serialVersionUID = 1;

  private final ArrayList<SourceFile> files;
  private final ArrayList<Sheet> sheets = new ArrayList<>();
  private final int[] sheetOf;
  private final Bands bands;
  private final Figure figure;
  private final String name;
  private transient volatile @Nullable BoxIndex influences;

  /** Refuses files that cannot be parts of one raster. */
  public Source(List<SourceFile> files) {
    this(
        files,
        files.get(0).location() + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : ""));
  }

  private Source(List<SourceFile> given, String name) {
    List<SourceFile> files = Units.agreed(given, false);
    this.files = new ArrayList<>(files);
    this.name = name;
    this.figure = Figure.of(files, SourceFile::location);
    Bands common = CommonBands.of(files, false, SourceFile::location);
    this.bands = common.withNodata(CommonBands.nodataOf(files, common));
    this.sheetOf = Lattice.sort(files, sheets);
  }

  public List<SourceFile> files() {
    return Collections.unmodifiableList(files);
  }

  /** The sheets, from the bottom up. */
  public List<Sheet> sheets() {
    return Collections.unmodifiableList(sheets);
  }

  /** The position in {@link #sheets} of the file at a position in {@link #files}. */
  public int sheetOf(int file) {
    return sheetOf[file];
  }

  /** The name by which messages call the inputs. */
  public String name() {
    return name;
  }

  /** This source, read from tiled copies of some of its files. */
  public Source withCopies(UnaryOperator<SourceFile> copyOf) {
    return new Source(files.stream().map(copyOf).toList(), name);
  }

  /** The same source, with its lengths in metres. */
  Source inMetres() {
    return new Source(Units.agreed(files, true), name);
  }

  /** What its files agree on. */
  public Vertical vertical() {
    return Units.common(files);
  }

  public Bands bands() {
    return bands;
  }

  public Body body() {
    return figure.body();
  }

  public Latitude latitude() {
    return figure.latitude();
  }

  public LonLatBox extent() {
    return sheets.size() == 1
        ? sheets.get(0).span().extent(sheets.get(0).span().box())
        : Extents.around(files);
  }

  /** The pixels per 360° of its finest file. */
  public double resolution() {
    return files.stream().mapToDouble(SourceFile::resolution).max().orElseThrow();
  }

  /** Whether the files that have no missing pixel cover the sphere. */
  public boolean isWhole() {
    return Extents.cover(files.stream().filter(file -> !file.hasGaps()).toList(), LonLatBox.SPHERE);
  }

  /** The positions of the files that can bear on the texels of an area, in rising order. */
  public IntStream filesNear(LonLatBox area) {
    BoxIndex known =
        Objects.requireNonNullElseGet(
            influences, () -> new BoxIndex(files.size(), file -> files.get(file).influence()));
    influences = known;
    return known.under(area).filter(file -> files.get(file).mayBearOn(area));
  }

  /** The sheets that can bear on the texels of an area, from the top down. */
  public List<Sheet> sheetsNear(LonLatBox area) {
    return filesNear(area)
        .map(file -> -sheetOf[file])
        .distinct()
        .sorted()
        .mapToObj(sheet -> sheets.get(-sheet))
        .toList();
  }
}

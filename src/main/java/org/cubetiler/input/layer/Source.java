package org.cubetiler.input.layer;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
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
  private final double resolution;
  private final boolean oneSheet;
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
    this.resolution = files.stream().mapToDouble(SourceFile::resolution).max().orElseThrow();
    this.oneSheet = sheets.size() == 1;
  }

  private Source(Source whole, int[] kept) {
    this.files = new ArrayList<>(Arrays.stream(kept).mapToObj(whole.files::get).toList());
    this.name = whole.name;
    this.figure = whole.figure;
    this.bands = whole.bands;
    this.resolution = whole.resolution;
    this.oneSheet = whole.oneSheet;
    SortedMap<Integer, List<SourceFile>> bySheet = new TreeMap<>();
    if (oneSheet) {
      // An only sheet also supplies the fill, far from its files.
      bySheet.put(0, new ArrayList<>());
    }
    for (int file : kept) {
      bySheet
          .computeIfAbsent(whole.sheetOf[file], sheet -> new ArrayList<>())
          .add(whole.files.get(file));
    }
    bySheet.forEach((sheet, own) -> sheets.add(whole.sheets.get(sheet).keeping(own)));
    List<Integer> order = List.copyOf(bySheet.keySet());
    this.sheetOf =
        Arrays.stream(kept)
            .map(file -> Collections.binarySearch(order, whole.sheetOf[file]))
            .toArray();
  }

  /** The same source for a task that reads only some areas. It has only the files near those. */
  Source near(List<ReadArea> areas) {
    return new Source(
        this, areas.stream().flatMapToInt(this::filesNear).sorted().distinct().toArray());
  }

  /** The one sheet, if there is no other. */
  Optional<Sheet> onlySheet() {
    return oneSheet ? Optional.of(sheets.get(0)) : Optional.empty();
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

  /** This source with each file replaced, as by its tiled copy. */
  public Source withFiles(UnaryOperator<SourceFile> change) {
    return new Source(files.stream().map(change).toList(), name);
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
    return resolution;
  }

  /** Whether the files that have no missing pixel cover the sphere. */
  public boolean isWhole() {
    return Extents.cover(files.stream().filter(file -> !file.hasGaps()).toList(), LonLatBox.SPHERE);
  }

  /** The positions of the files that can bear on the texels of an area, in rising order. */
  public IntStream filesNear(ReadArea area) {
    return influences()
        .under(area.box(), file -> area.takes(files.get(file).grid()))
        .filter(file -> files.get(file).mayBearOn(area.box()));
  }

  /** Whether the boxes of more than so many files meet an area. */
  public boolean hasMoreNear(ReadArea area, int most) {
    int[] found = {0};
    return files.size() > most
        && influences()
            .anyUnder(area.box(), file -> area.takes(files.get(file).grid()) && ++found[0] > most);
  }

  /** Whether any file can bear on the texels of an area. */
  public boolean isNear(LonLatBox area) {
    return influences().anyUnder(area, file -> files.get(file).mayBearOn(area));
  }

  private BoxIndex influences() {
    BoxIndex known =
        Objects.requireNonNullElseGet(
            influences, () -> new BoxIndex(files.size(), file -> files.get(file).influence()));
    influences = known;
    return known;
  }

  /** The sheets that can bear on the texels of an area, from the top down. */
  public List<Sheet> sheetsNear(LonLatBox area) {
    SortedSet<Integer> near = new TreeSet<>(Comparator.reverseOrder());
    influences()
        .anyUnder(
            area,
            file -> {
              if (!near.contains(sheetOf[file]) && files.get(file).mayBearOn(area)) {
                near.add(sheetOf[file]);
              }
              return near.size() == sheets.size();
            });
    return near.stream().map(sheets::get).toList();
  }
}

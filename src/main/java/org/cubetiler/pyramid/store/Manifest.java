package org.cubetiler.pyramid.store;

import java.io.Serializable;
import java.util.List;
import org.cubetiler.base.raster.Resampling;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.geometry.cube.LonLatBox;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code pyramid.json}.
 *
 * @param index the index table's folder, which has {@code indexParts} files
 * @param solidAngles the solid angle table's folder, if there is one
 * @param solidAngleFiles the list of that table's files, if it is cut by place
 * @param catalog the folder of the {@link ArchiveCatalog}, in the packed layout
 * @param lookup the folder of the {@link LookupTable}, if there is one
 * @param layers from the bottom up; none for plain inputs
 */
public record Manifest(
    PyramidSettings settings,
    String index,
    int indexParts,
    @Nullable String solidAngles,
    @Nullable String solidAngleFiles,
    @Nullable String catalog,
    @Nullable String lookup,
    List<LevelSummary> levels,
    List<LayerSummary> layers,
    Vertical vertical)
    implements Serializable {
  /** The latest version. */
  public static final int FORMAT_VERSION = 3;

  /** That of a pyramid whose tiles can be read, but that has no tables yet. */
  public static Manifest ofTiles(PyramidSettings settings, Vertical vertical) {
    return new Manifest(
        settings, PyramidPaths.INDEX, 1, null, null, null, null, List.of(), List.of(), vertical);
  }

  /** Whether each file of the index has a file of solid angles with the same positions. */
  public boolean pairsSolidAngles() {
    return solidAngles != null && solidAngleFiles == null;
  }

  public boolean isAdaptive() {
    return settings.depth() == Depth.ADAPTIVE;
  }

  /** The deepest level with no leaf above it, on which every place with data has a tile. */
  public int evenLevel() {
    return levels.stream()
        .filter(level -> level.leaves() > 0)
        .findFirst()
        .map(LevelSummary::level)
        .orElse(settings.maxLevel());
  }

  public long tiles() {
    return levels.stream().mapToLong(LevelSummary::tiles).sum();
  }

  /** How many tiles a level has, with the leaves above it. */
  public long tilesOfCut(int level) {
    return levels.get(level).tiles()
        + levels.stream().limit(level).mapToLong(LevelSummary::leaves).sum();
  }

  public long bytes() {
    return levels.stream().mapToLong(LevelSummary::bytes).sum();
  }

  /** How many tiles of a level have no children, if the tree is cut off at level {@code last}. */
  public long leavesAt(int level, int last) {
    return level == last ? levels.get(level).tiles() : levels.get(level).leaves();
  }

  /** The deepest level that the layers near a range ask for. A blend may reach beyond its layer. */
  public int likelyLevel(LonLatBox range) {
    return isAdaptive()
        ? layers.stream()
            .filter(layer -> layer.bounds().intersects(range))
            .mapToInt(LayerSummary::maxLevel)
            .max()
            .orElse(0)
        : settings.maxLevel();
  }

  public boolean holdsClasses() {
    return !settings.encoding().bands().palette().isEmpty()
        || vertical.classes()
        || settings.resampling() == Resampling.MODE;
  }

  public boolean mayHoldHeights() {
    return settings.resampling() != Resampling.MODE
        && vertical.mayBeHeights(settings.encoding().bands());
  }
}

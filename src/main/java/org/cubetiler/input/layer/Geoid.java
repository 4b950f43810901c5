package org.cubetiler.input.layer;

import java.io.Serializable;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.file.Egm96;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.file.Sea;
import org.cubetiler.input.file.SourceFile;
import org.jspecify.annotations.Nullable;

/**
 * The height of the geoid above the ellipsoid.
 *
 * @param source null for EGM96, which is in the jar
 */
public record Geoid(@Nullable Source source) implements Serializable {
  public static final String BUILT_IN = "egm96";

  /** Refuses a source that is not one raster of heights. */
  public Geoid {
    if (source != null
        && (source.sheets().size() > 1
            || source.bands().count() > 1
            || source.files().stream()
                .anyMatch(file -> file.header().sequential() && file.header().needsPartition()))) {
      throw new BadInputException(
              "must be one band of heights on one grid, in a form that is read by tile or row")
          .in("--geoid " + source.name());
    }
  }

  public String name() {
    return source == null ? "EGM96" : Locations.name(source.files().get(0).location());
  }

  /** Whether its extent holds a file's. Its voids show only when they are read. */
  public boolean covers(SourceFile file) {
    LonLatBox extent = file.extent();
    return source == null
        || extent == null
        || source
            .extent()
            .padded(1e-6, 1e-6)
            .contains(
                new LonLatBox(
                    extent.west(),
                    Math.max(-90, extent.south()),
                    extent.east(),
                    Math.min(90, extent.north())));
  }

  /** Opens the geoid's pixels for one thread. Their physical values are metres. */
  public OpenSource open(Storage storage) {
    if (source == null) {
      return new Egm96();
    }
    Source metres = source.inMetres();
    Sheet sheet = metres.sheets().get(0);
    return sheet.open(storage, sheet.grid(), metres.bands());
  }

  /** A source in which the heights within some metres of this geoid are missing. */
  public Source withoutSea(Source heights, double metres) {
    SourceFile own = source == null ? null : source.files().get(0);
    BadInputException.require(
        source == null
            || (source.files().size() == 1 && source.files().get(0).grid() instanceof Grid),
        "--sea needs a --geoid that is one equirectangular file");
    for (SourceFile file : heights.files()) {
      BadInputException.require(
          file.vertical().mayBeHeights(file.bands()),
          file.location()
              + ": --sea needs one band of heights, not classes, colours or another unit");
      BadInputException.require(
          !file.isEllipsoidal()
              || (source == null ? heights.body().isSameAs(Body.EARTH) : covers(file)),
          file.location()
              + ": --sea needs a geoid that covers it, and only the Earth's is built in; give"
              + " --body earth, or --geoid FILE");
    }
    Sea sea = new Sea(metres, own);
    return heights.withFiles(file -> file.without(sea));
  }
}

package org.cubetiler.input.file;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.input.crs.Affine;
import org.cubetiler.input.crs.Georeference;
import org.cubetiler.input.crs.Placement;
import org.cubetiler.input.crs.ProjectedGrid;
import org.cubetiler.input.crs.Projection;
import org.jspecify.annotations.Nullable;

/**
 * Lets files share the parts of their descriptions that are equal. The files of a survey differ
 * only in name and place, so each then takes about 600 bytes, and not 3,000.
 */
public final class SharedParts {
  private final Map<Object, Object> known = new HashMap<>();

  /**
   * An equal file, made of the parts of earlier ones where it can be.
   *
   * @param listed the file's entry in a listing, which is shared too
   */
  public SourceFile of(SourceFile file, @Nullable FileInfo listed) {
    Georeference where = file.georeference();
    Placement placement = file.placement();
    Projection projection = where.projection();
    Body body = where.body();
    PixelBox data = file.data();
    Exclusions exclusions = file.exclusions();
    return new SourceFile(
        file.id(),
        listed != null && file.files().equals(List.of(listed)) ? List.of(listed) : file.files(),
        shared(file.options()),
        shared(file.header()),
        shared(file.bands()),
        shared(file.vertical()),
        new Georeference(
            where.transform(),
            projection == null ? null : shared(projection),
            where.point(),
            body == null ? null : shared(body),
            where.latitude(),
            shared(where.rows())),
        new Placement(
            gridOf(placement.grid(), where.transform()),
            shared(placement.window()),
            placement.flipColumns(),
            placement.flipRows()),
        data == null ? null : shared(data),
        exclusions == null ? null : shared(exclusions),
        shared(file.notes()));
  }

  private PixelGrid gridOf(PixelGrid grid, Affine stated) {
    return grid instanceof ProjectedGrid own
        ? new ProjectedGrid(
            own.width(),
            own.height(),
            shared(own.projection()),
            own.transform().equals(stated) ? stated : own.transform(),
            own.middleLon(),
            own.bounds(),
            own.finestStep(),
            own.widestStep(),
            own.leastStep())
        : grid;
  }

  @SuppressWarnings("unchecked") // Each value is its own key.
  private <T> T shared(T part) {
    return (T) known.computeIfAbsent(part, first -> first);
  }
}

package org.cubetiler.use.export.request;

import java.io.Serializable;
import org.cubetiler.base.codec.tile.TileFormat;
import org.cubetiler.pyramid.store.Precision;
import org.jspecify.annotations.Nullable;

/** How the images of a map are encoded. What is null takes its default. */
public record ImageOptions(
    @Nullable TileFormat format, @Nullable Precision precision, @Nullable Integer quality)
    implements Serializable {
  public static final ImageOptions DEFAULTS = new ImageOptions(null, null, null);
}

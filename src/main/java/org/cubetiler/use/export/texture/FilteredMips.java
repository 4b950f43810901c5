package org.cubetiler.use.export.texture;

import java.io.IOException;
import java.io.Reader;
import java.util.Objects;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.LightFilter;
import org.jspecify.annotations.Nullable;

/** A sky's light as surfaces reflect it, as a plain cube map of red, green and blue. */
final class FilteredMips implements CubeMips {
  private static final long serialVersionUID = 1;
  private static final int IRRADIANCE_SIDE = 32;
  private static final int MAX_DEFAULT_SIDE = 2048;

  /** The lamps are summed from faces of about this side, as no lobe tells finer ones apart. */
  private static final int LAMPS_FROM_SIDE = 1024;

  private final Pyramid pyramid;
  private final int finestLevel;
  private final LightFilter filter;
  private final int side;

  /** The lamps are made anew in each JVM, and not sent. */
  private transient @Nullable LightTree lamps;

  FilteredMips(ExportRequest request, LightFilter filter) {
    this.pyramid = request.pyramid();
    this.finestLevel = request.levelOrFinest();
    this.filter = filter;
    // Cesium needs a power of two.
    this.side =
        Objects.requireNonNullElse(
            request.width(),
            filter == LightFilter.IRRADIANCE
                ? IRRADIANCE_SIDE
                : (int) Long.highestOneBit(Math.min(MAX_DEFAULT_SIDE, request.side())));
  }

  @Override
  public int side() {
    return side;
  }

  @Override
  public int squareSide() {
    return 32;
  }

  @Override
  public double cost() {
    return 100;
  }

  private int levelOf(int texelsPerSide) {
    return Math.min(finestLevel, pyramid.settings().grid().levelFor(4.0 * texelsPerSide));
  }

  synchronized LightTree lamps() throws IOException {
    if (lamps == null) {
      lamps = new LightTree(pyramid, levelOf(LAMPS_FROM_SIDE));
    }
    return lamps;
  }

  @Override
  public Reader open() throws IOException {
    GgxLobe lobe = new GgxLobe(lamps());
    PlainFaces sharp = new PlainFaces(pyramid, levelOf(2 * side), side);
    return box -> {
      double roughness = filter == LightFilter.IRRADIANCE ? 1 : box.level() / (mips() - 1.0);
      return roughness == 0
          ? sharp.read(box)
          : lobe.blur(box, sideOf(box.level()), roughness * roughness);
    };
  }
}

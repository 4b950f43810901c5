package org.cubetiler.tiling.resample;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelSource;
import org.cubetiler.geometry.cube.CubeGrid;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.tiling.texel.Texels;
import org.cubetiler.tiling.texel.WarpSettings;
import org.jspecify.annotations.Nullable;

/**
 * Resamples one sheet: computes the texels of one level from its pixels. It cuts a tile into {@link
 * Patch}es, reads the {@link Window} of pixels under each, and lets a {@link Kernel} weigh them.
 */
public final class Warper {
  /** Pixels held at once: 1 MB a band. Larger areas are read in parts. */
  private static final int MAX_WINDOW_PIXELS = 1 << 17;

  /** A window of so many samples stays in a core's cache. */
  private static final int CACHED_SAMPLES = 1 << 15;

  private static final int SMALL_PART = 64 * 64;

  private static final int PIECE_SIDE = 256;

  private final CubeGrid cube;
  private final Kernel kernel;
  private final Probe probe;
  private final WindowReader reader;
  private final boolean remote;

  /** A part of up to so many texels is not split for the sake of the cache. */
  private final int smallPart;

  private final double[] background;
  private final double[] min = new double[Probe.MAX_FIELDS];
  private final double[] max = new double[Probe.MAX_FIELDS];

  public Warper(WarpSettings settings, PixelSource source, int level) {
    this(settings, source, level, kernelOf(settings), SMALL_PART);
  }

  /** A warper whose results go to the summaries that the kernel has begun. */
  public Warper(WarpSettings settings, PixelSource source, int level, SummaryKernel kernel) {
    this(settings, source, level, kernel, 1);
  }

  private Warper(
      WarpSettings settings, PixelSource source, int level, Kernel kernel, int smallPart) {
    this.cube = settings.grid();
    this.kernel = kernel;
    this.smallPart = smallPart;
    this.probe = Probe.of(cube, level, source.grid(), kernel.detail());
    this.reader = new WindowReader(source, settings);
    this.remote = source.isRemote();
    this.background = settings.workingBackground();
  }

  private static Kernel kernelOf(WarpSettings settings) {
    int planes = settings.space().planes();
    return switch (settings.resampling()) {
      case AUTO -> new TentKernel(planes, true);
      case BILINEAR -> new TentKernel(planes, false);
      case NEAREST -> new NearestKernel();
      case CUBIC -> new CubicKernel(settings);
      case AVERAGE -> new AverageKernel(planes);
      case MODE -> new ModeKernel(planes);
    };
  }

  /** Starts to fetch what the wanted parts of a box will need. */
  public void expect(TexelBox box, Predicate<TexelBox> wanted) {
    if (remote) {
      forEachPatch(box, wanted, patch -> reader.prefetch(reach(patch, patch.box)));
    }
  }

  /** Sets the texels of every patch that is wanted, and leaves the others as they are. */
  public void fill(Texels texels, Predicate<TexelBox> wanted) {
    forEachPatch(texels.box, wanted, patch -> fillFrom(patch, texels));
  }

  private void fillFrom(Patch patch, Texels texels) {
    TexelBox wanted = Objects.requireNonNull(patch.box.intersection(texels.box));
    if (reader.mayHaveData(reach(patch, patch.box))
        || (reader.hasFill() && texels.classes.length > 0)) {
      resample(patch, kernel.dependsOnWindow() ? patch.box : wanted, texels);
    } else {
      for (int plane = 0; plane < background.length; plane++) {
        texels.fill(wanted, plane, background[plane]);
      }
    }
  }

  /** Patches are always cut from whole tiles, so a texel meets the same patch in any request. */
  private void forEachPatch(TexelBox asked, Predicate<TexelBox> wanted, Consumer<Patch> action) {
    Deque<TexelBox> boxes = new ArrayDeque<>();
    cube.tilesUnder(asked).forEach(tile -> boxes.addAll(cube.box(tile).quarters()));
    while (!boxes.isEmpty()) {
      TexelBox box = boxes.removeFirst();
      TexelBox shared = box.intersection(asked);
      if (shared == null || !wanted.test(shared)) {
        continue;
      }
      Patch patch = box.area() > 1 && probe.crossesCut(box) ? null : patchFor(box);
      if (patch != null
          && (box.area() == 1
              || reader.turnsAreAligned()
              || !reader.reachesAnotherTurn(reach(patch, box)))) {
        action.accept(patch);
        // A summary adds up what it is given, so a texel on the cut can have both edges of the map.
        if (kernel instanceof SummaryKernel && probe.crossesCut(box)) {
          action.accept(new ExactPatch(probe, box, probe.lonBeyondCut(probe.referenceLon(box))));
        }
      } else {
        box.quarters().forEach(boxes::addFirst);
      }
    }
  }

  private @Nullable Patch patchFor(TexelBox box) {
    if (box.area() <= ExactPatch.MAX_TEXELS) {
      return new ExactPatch(probe, box);
    }
    return Math.max(box.width(), box.height()) > Patch.MAX_SIDE ? null : FittedPatch.of(probe, box);
  }

  private PixelBox reach(Patch patch, TexelBox part) {
    patch.range(part, min, max);
    return kernel.reach(min, max);
  }

  private void resample(Patch patch, TexelBox part, Texels texels) {
    TexelBox wanted = part.intersection(texels.box);
    if (wanted == null) {
      return;
    }
    PixelBox reach = reach(patch, part);
    if (!reader.hasFill() && !reader.mayHaveData(reach)) {
      texels.markMissing(wanted);
    } else if (reach.area()
            > (part.area() > smallPart ? CACHED_SAMPLES / background.length : MAX_WINDOW_PIXELS)
        && part.area() > 1) {
      for (TexelBox quarter : part.quarters()) {
        resample(patch, quarter, texels);
      }
    } else if (reach.area() > MAX_WINDOW_PIXELS && kernel instanceof WideKernel wide) {
      wide.begin(patch, part.column(), part.row());
      addInPieces(wide, reach);
      wide.finish(texels, texels.box.indexOf(part.column(), part.row()));
    } else {
      kernel.resample(patch, wanted, reader.read(reach), texels);
    }
  }

  private void addInPieces(WideKernel wide, PixelBox reach) {
    long height = Math.min(reach.height(), PIECE_SIDE);
    addPieces(wide, reach, PIECE_SIDE * PIECE_SIDE / height, height);
  }

  /**
   * Adds a box in pieces. It is halved, so that a wide kernel over a small file costs only the
   * file.
   */
  private void addPieces(WideKernel wide, PixelBox box, long width, long height) {
    if (!reader.hasFill() && !reader.mayHaveData(box)) {
      return;
    }
    if (box.width() <= width && box.height() <= height) {
      wide.add(reader.read(box));
      return;
    }
    for (PixelBox half :
        box.height() > height
            ? box.cut(box.width(), half(box.height(), height))
            : box.cut(half(box.width(), width), height)) {
      addPieces(wide, half, width, height);
    }
  }

  private static long half(long length, long piece) {
    return ((length + piece - 1) / piece + 1) / 2 * piece;
  }
}
